/** `jar:` URIs, such as `jar:file:///books/a.epub!/OEBPS/toc.ncx`, which name the entries of zip files. */
import type { Limits } from "../../../../mod.ts";
import { escapePath, fileUrl, statOf, unescaped } from "../../../host/paths.ts";
import { ZipArchive } from "./zip.ts";

/** The zip file and the path in it that a URI names. Undefined unless it is a `jar:` URI of a local file. */
export function archiveEntryOf(uri: string | undefined): { file: URL; path: string } | undefined {
  const [, archive, path = ""] = /^jar:(.*?)!(?:\/+(.*))?$/is.exec(uri ?? "") ?? [];
  const file = archive === undefined ? undefined : fileUrl(archive);
  return file && { file, path: unescaped(path).replace(/\/{2,}/g, "/") };
}

/** The zip files that a command has opened. The directory of each is read once. */
export class Archives {
  private readonly opened = new Map<string, ZipArchive | undefined>();

  /** @param onUse Is told of each zip file that is asked for. */
  constructor(private readonly limits: Limits, private readonly onUse: (uri: string) => void) {}

  /** The content of the entry at a `jar:` URI, or undefined if there is none. */
  read(uri: string): Uint8Array | undefined {
    const entry = archiveEntryOf(uri);
    if (!entry) throw new Error("expected the form jar:file:///archive.zip!/entry, with a local file");
    return this.open(entry.file)?.read(entry.path, uri);
  }

  /** The URIs of the files under a folder of a zip file, in order. Undefined if there is no such folder. */
  filesIn(file: URL, folder: string, recurse: boolean): string[] | undefined {
    const prefix = folder.replace(/(?<=[^/])$/, "/");
    const paths = this.open(file)?.paths().filter((path) => path.startsWith(prefix));
    if (!paths || (paths.length === 0 && prefix !== "")) return undefined;
    return paths.filter((path) => recurse || !path.includes("/", prefix.length)).sort()
      .map((path) => `jar:${file.href}!${escapePath(`/${path}`, false)}`);
  }

  private open(file: URL): ZipArchive | undefined {
    if (!this.opened.has(file.href)) {
      this.onUse(file.href);
      const status = statOf(file);
      this.opened.set(file.href, status?.isFile ? new ZipArchive(file, status.size, this.limits) : undefined);
    }
    return this.opened.get(file.href);
  }
}

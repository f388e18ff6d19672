/**
 * Converts between paths and URIs. Every file is named by its URI; `node:path` would add much to the start-up on Deno.
 */
import { isNotGranted } from "./errors.ts";
import { fileSystem } from "./host.ts";
import type { FileStatus } from "./interfaces.ts";

const IS_WINDOWS = fileSystem.isWindows;

/**
 * The URI of an argument: a path, in which `#`, `%` and `?` are ordinary characters, or a URI already. In
 * `jar:ARCHIVE!/ENTRY`, the archive may be either.
 */
export function uriOf(path: string): string {
  if (/^(file:|https?:\/\/)/i.test(path) && URL.canParse(path)) return new URL(path).href;
  const [, archive, entry] = /^jar:(.+?)!(\/.*)$/is.exec(path) ?? [];
  if (archive !== undefined) return `jar:${uriOf(archive)}!${entry}`;
  return uriFrom(path, fileSystem.currentFolder());
}

/** The URI of a path, from a current folder. */
export function uriFrom(path: string, folder: string, isWindows = IS_WINDOWS): string {
  const base = new URL(escapePath(folder, isWindows), "file:///").href;
  const reference = escapePath(path, isWindows);
  // A drive is on this machine, whatever host the current folder has.
  return new URL(reference, isWindows && /^\/[A-Za-z]:/.test(reference) ? "file:///" : folderUri(base)).href;
}

/** A path as a URI reference. */
export function escapePath(path: string, isWindows = IS_WINDOWS): string {
  if (isWindows) {
    // Windows gives real paths as \\?\C:\folder and \\?\UNC\host\share.
    path = path.replaceAll("\\", "/").replace(/^\/\/\?\/UNC/i, "/").replace(/^(?:\/\/\?\/)?([A-Za-z]:)/, "/$1");
  } else path = path.replace(/^\/+/, "/");
  const escaped = path.replace(/[%#?\\\s]/g, encodeURIComponent);
  return /^[^/]*:/.test(escaped) ? `./${escaped}` : escaped;
}

/** A URI with a final slash. */
export function folderUri(uri: string): string {
  return uri.endsWith("/") ? uri : `${uri}/`;
}

/** The folder that holds a file. */
export function parentOf(uri: string): string {
  return uri.startsWith("jar:") ? uri.replace(/[^/]*$/, "") : new URL(".", uri).href;
}

/** The same as `URL.parse`, which Node has only from 20.18. */
export function parseUrl(reference: string, base?: string): URL | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base) : undefined;
}

/** The URL of a local file, normalised. Undefined for any other URI, and for one that hides a slash in an escape. */
export function fileUrl(uri: string): URL | undefined {
  const url = parseUrl(uri);
  return url?.protocol === "file:" && !(IS_WINDOWS ? /%2f|%5c/i : /%2f/i).test(url.pathname) ? url : undefined;
}

/** A URI as the user would write it: a file by its path, relative if it is under the current folder. */
export function shown(uri: string): string {
  const url = fileUrl(uri);
  const here = folderUri(uriOf("."));
  if (!url) return uri.replace(/^jar:(file:.*?)!/s, (_, archive) => `jar:${shown(archive)}!`);
  return unescaped(url.href.startsWith(here) ? url.href.slice(here.length) || "." : pathOf(url));
}

/** The path of a file, still escaped, with the host of a UNC name. */
export function pathOf({ host, pathname }: URL, isWindows = IS_WINDOWS): string {
  return host ? `//${host}${pathname}` : isWindows ? pathname.replace(/^\/(?=[A-Za-z]:)/, "") : pathname;
}

/** The canonical spelling of a file's URI, however it was escaped. */
export function plainUri(uri: string): string {
  return uriOf(unescaped(pathOf(new URL(uri))).replace(/(?<=[^/])\/{2,}/g, "/"));
}

export function unescaped(path: string): string {
  return path.replace(/(%[0-9A-F]{2})+/gi, (escapes) => {
    return new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split("%"), (hex) => parseInt(hex, 16)));
  });
}

/** The status of a file, or undefined if there is no such file. A missing permission is still an error. */
export function statOf(file: string | URL): FileStatus | undefined {
  try {
    return fileSystem.status(file);
  } catch (error) {
    if (isNotGranted(error)) throw error;
    return undefined;
  }
}

/** The most links in a row that are followed, as on Linux. */
const MOST_LINKS = 40;

/** The URI of a file once symbolic links are followed, as far as it exists. A link may lead to what does not. */
export function realUri(url: URL, linksLeft = MOST_LINKS): string {
  if (statOf(url) || url.pathname === "/") return uriOf(fileSystem.realPath(url));
  const [, parent, name] = /^(.*\/)([^/]+)\/*$/.exec(url.pathname)!;
  const folder = folderUri(realUri(new URL(parent, url), linksLeft));
  const target = linksLeft > 0 ? linkAt(new URL(folder + name)) : undefined;
  return target === undefined ? folder + name : realUri(new URL(escapePath(target), folder), linksLeft - 1);
}

/** The path that a symbolic link holds, or undefined if there is no link. */
export function linkAt(file: URL): string | undefined {
  try {
    return fileSystem.readLink(file);
  } catch {
    return undefined;
  }
}

/** Whether a file is in a folder or below it. A symbolic link that leads out does not count. */
export function isWithin(file: URL, folder: string): boolean {
  const url = fileUrl(folder);
  return url !== undefined && realUri(file).startsWith(folderUri(realUri(url)));
}

/** The URIs of the files in a folder, in order, without hidden ones. */
export function filesIn(folder: string, recurse: boolean): string[] {
  const entries = fileSystem.entries(new URL(folder)).filter(({ name }) => !name.startsWith("."));
  return entries.sort((a, b) => a.name < b.name ? -1 : 1).flatMap(({ name, isDirectory }) => {
    const uri = new URL(escapePath(name), folder).href;
    return !isDirectory ? [uri] : recurse ? filesIn(folderUri(uri), true) : [];
  });
}

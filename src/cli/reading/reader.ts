import { type Limits, type Resolver, XsltError } from "../../../mod.ts";
import { isExport } from "../exports.ts";
import { EntityGuard } from "../../files/entity_guard.ts";
import { FileFinder, readIfPresent } from "../../files/file_finder.ts";
import { CommandError, Exit } from "../command_error.ts";
import { download } from "./download.ts";
import { type Flags, limitsFrom } from "../arguments/flags.ts";
import type { Streams } from "../process/streams.ts";
import { Input } from "./input.ts";
import { archiveEntryOf, Archives } from "./packed/archives.ts";
import { gunzip, isGzip, unpacked } from "./packed/gzip.ts";
import { fileUrl, parentOf, shown, statOf, uriOf } from "../../host/paths.ts";
import { isNotGranted, reasonOf } from "../../host/errors.ts";
import { fileSystem } from "../../host/host.ts";
import { LARGE_FILE } from "../../host/chunks.ts";

/** A file, or what has been downloaded. */
export interface Found {
  readonly uri: string;
  readonly content: Uint8Array;
}

/** What the command's resolvers return. It is a promise only for a resource that comes from the network. */
export type Answer = Found | undefined | Promise<Found | undefined>;
export type CommandResolver = (...request: Parameters<Resolver>) => Answer;

/** Standard input counts as a file named "-" in the current folder, which gives it a base URI. */
export function standardInputUri(): string {
  return uriOf("-");
}

/** A text that changes whenever the file does: its modification time and size. */
export function stampOf(uri: string): string {
  const info = statOf(new URL(uri));
  return `${info?.mtime?.getTime()} ${info?.size}`;
}

/** Reads every resource for the command, and enforces the rules on what may be read. */
export class ResourceReader {
  /** Under `--watch`, each file that was asked for, with its stamp. */
  readonly stamps = new Map<string, string>();
  readonly archives: Archives;
  private readonly limits: Limits;
  private readonly finder: FileFinder;
  private readonly guard: EntityGuard;
  /** The exports that have been read. An export is large, and is asked for twice: to see what it is, and to load it. */
  private readonly exports = new Map<string, Found>();
  /** The content of the stylesheet's modules, by URI. */
  private readonly modules = new Map<string, Uint8Array>();

  private readonly inputs = new Map<string, Input>();
  /** For each DTD and entity, the last document that asked for it. */
  private readonly referrers = new Map<string | undefined, string | undefined>();

  constructor(private readonly flags: Flags, private readonly streams: Streams) {
    this.limits = limitsFrom(flags);
    this.archives = new Archives(this.limits, (uri) => this.watch(uri));
    const catalogs = flags.catalog.map(uriOf);
    for (const uri of catalogs) {
      if (!this.file(uri)) throw new CommandError(Exit.INPUT, `The catalog ${shown(uri)} was not found`);
    }
    this.finder = new FileFinder({
      catalogs,
      searchPath: flags["search-path"].map(uriOf),
      read: (uri) => fileUrl(uri) && this.file(uri),
      onBrokenCatalog(uri, reason) {
        if (!flags.quiet) streams.log(`jute: warning: The catalog ${shown(uri)} is ignored. ${reason}\n`);
      },
    });
    this.guard = new EntityGuard(flags["allow-entities"].map(uriOf), (folder) => `Pass --allow-entities ${folder}`);
  }

  /** Reads a file that the command line names. */
  async named(uri: string, what: string): Promise<Found> {
    const known = this.exports.get(uri);
    if (known) return known;
    const input = await this.open(uri, what);
    const found = { uri: input.uri, content: this.whole(input, what) };
    this.close(uri);
    if (isExport(found.content)) this.exports.set(uri, found);
    else if (what === "stylesheet") this.modules.set(found.uri, found.content);
    return found;
  }

  /**
   * Opens a file that the command line names. Of a large file or a pipe it reads only the start, and the input stays
   * open until `close` is called.
   */
  async open(uri: string, what: string): Promise<Input> {
    try {
      const input = this.inputs.get(uri) ?? await this.openPacked(uri);
      if (!input) throw new CommandError(Exit.INPUT, `The ${what} ${shown(uri)} was not found`);
      const opened = this.inputs.has(uri) ? input : unpacked(input, this.limits);
      this.inputs.set(uri, opened);
      return opened;
    } catch (error) {
      throw unreadable(error, what, uri);
    }
  }

  /** Opens a file as it is, whether or not it is compressed. */
  private async openPacked(uri: string): Promise<Input | undefined> {
    if (uri === standardInputUri()) return this.streams.input();
    const actual = this.finder.mapped(uri) ?? uri;
    const large = this.large(actual);
    if (large) return large.open();
    const found = await this.readPacked(actual);
    return found && new Input(found.uri, found.content);
  }

  whole(input: Input, what = "source"): Uint8Array {
    try {
      return input.whole();
    } catch (error) {
      throw unreadable(error, what, input.uri);
    }
  }

  close(uri: string | undefined): void {
    if (uri === undefined) return;
    if (uri !== standardInputUri()) this.inputs.get(uri)?.close();
    this.inputs.delete(uri);
  }

  /** Whether an error is in a document or in its entities, or is a failure to read it. */
  isAbout(document: string, { module, code, description }: XsltError): boolean {
    const isBomb = code === "Q{urn:jute:errors}limit" && description.startsWith(`${shown(document)} unpacks`);
    return isBomb || module === document || this.referrers.get(module) === document ||
      code === "FODC0002" && [document, "the stream"].some((name) => description.startsWith(`Cannot read ${name}:`));
  }

  /** The URIs of the files that compiling has read. */
  moduleUris(): string[] {
    return [...this.modules.keys()];
  }

  /** Takes note of the modules that an export holds. */
  addModules(modules: Iterable<readonly [uri: string, content: Uint8Array]>): void {
    for (const [uri, content] of modules) this.modules.set(uri, content);
  }

  /** The resolver for compiling. A stylesheet is a program that the user chose to run, so it may read any file. */
  readonly forStylesheet: CommandResolver = (uri, _kind, publicId, referrer) => {
    const found = this.read(this.isOwnCopy(uri) ? uri : this.finder.mapped(uri, publicId, referrer) ?? uri);
    if (found && !(found instanceof Promise)) this.modules.set(found.uri, found.content);
    return found;
  };

  /**
   * The resolver for one run. A DTD or entity that a document names must be in its folder, in a catalog, or allowed by
   * a flag.
   * @param feed Makes the resolver's answer for a document that is large, or is a pipe.
   */
  forRun<Fed = never>(
    source: string | undefined,
    feed?: (open: () => Input, size: number | undefined) => Fed,
  ): (...request: Parameters<Resolver>) => Answer | Fed {
    const sourceFolder = source === undefined || source === standardInputUri() ? undefined : parentOf(source);
    /** The folder of each document and module that the stylesheet has loaded. Only that document may read from it. */
    const loaded = new Map<string | undefined, string>();
    return (uri, kind, publicId, referrer) => {
      if (kind === "dtd" && this.flags["no-dtd"]) return { uri, content: new Uint8Array() };
      const isEntity = kind === "dtd" || kind === "entity";
      const own = loaded.get(referrer);
      const isOwnCopy = this.isOwnCopy(uri) && (!isEntity || this.guard.allows(new URL(uri), [sourceFolder, own]));
      const mapped = isOwnCopy ? undefined : this.finder.mapped(uri, publicId, referrer);
      const archive = archiveEntryOf(mapped ?? uri)?.file;
      const file = archive ?? fileUrl(mapped ?? uri);
      if (!isEntity) {
        if (file && !archive && kind !== "text") {
          for (const name of [uri, mapped ?? uri]) loaded.set(name, parentOf(file.href));
        }
      } else if (file && mapped !== undefined) {
        if (!archive) this.guard.admit(file);
      } else if (file) {
        // An archive is the folder of the documents in it. A document that the stylesheet has loaded may also use the
        // stylesheet's own entity files.
        const isInSameArchive = archive !== undefined && archive.href === archiveEntryOf(referrer)?.file.href;
        const isOfStylesheet = own !== undefined && this.modules.has(file.href);
        if (!isInSameArchive && !isOfStylesheet) this.guard.check(file, [sourceFolder, own]);
      }
      if (isEntity) this.referrers.set(mapped ?? uri, referrer);
      const large = feed && kind === "document" && mapped === undefined ? this.large(uri) : undefined;
      if (feed && large) return feed(() => unpacked(large.open(), this.limits), large.size);
      return this.read(mapped ?? uri, kind === "text");
    };
  }

  /** Whether a URI is of a local file that exists, in a dialect that, like xsltproc, then asks no catalog. */
  private isOwnCopy(uri: string): boolean {
    const file = this.flags.dialect?.startsWith("libxslt") ? fileUrl(uri) : undefined;
    return file !== undefined && statOf(file)?.isFile === true;
  }

  /** The content of a file for an error message to quote, if it can be had and is not large. */
  quotable(uri: string): Uint8Array | undefined {
    try {
      const content = this.modules.get(uri) ?? this.smallContent(uri);
      return content && isGzip(content) ? gunzip(content, uri, { sourceBytes: LARGE_FILE }) : content;
    } catch {
      return undefined;
    }
  }

  private smallContent(uri: string): Uint8Array | undefined {
    if (uri === standardInputUri()) return this.streams.input().isWhole ? this.streams.input().head : undefined;
    if (archiveEntryOf(uri)) return this.archives.read(uri);
    const url = fileUrl(uri);
    const info = url && statOf(url);
    return url && info?.isFile && info.size <= LARGE_FILE ? fileSystem.readFile(url) : undefined;
  }

  /** Reads a resource whole, and unpacks it if it is gzip. */
  private read(uri: string, isText = false): Answer {
    const unpack = (found: Found | undefined): Found | undefined =>
      found && isGzip(found.content) ? { ...found, content: gunzip(found.content, uri, this.limits) } : found;
    const answer = this.readPacked(uri, isText);
    return answer instanceof Promise ? answer.then(unpack) : unpack(answer);
  }

  private readPacked(uri: string, isText = false): Answer {
    if (!/^https?:/i.test(uri)) {
      const content = /^jar:/i.test(uri) ? this.archives.read(uri) : fileUrl(uri) && this.file(uri);
      if (content) this.trace(uri);
      return content && { uri, content };
    }
    if (this.flags["allow-network"]) return download(uri, isText, Number(this.flags["max-source"] ?? Infinity));
    throw new Error("no catalog has it, and the network is off. Pass --catalog FILE or --allow-network");
  }

  /**
   * Returns a way to open a file that is too large to read whole, or a pipe or a `.gz` file, which may be. Undefined for
   * anything else.
   */
  private large(uri: string): { open(): Input; size: number | undefined } | undefined {
    const url = fileUrl(uri);
    const info = url && statOf(url);
    const size = info?.isFile ? info.size : undefined;
    if (!info || info.isDirectory || (size !== undefined && size <= LARGE_FILE && !/\.gz$/i.test(uri))) {
      return undefined;
    }
    this.watch(uri);
    this.trace(uri);
    return { open: () => new Input(uri, fileSystem.open(url, "read"), size), size };
  }

  private trace(uri: string): void {
    if (this.flags["trace-reads"]) this.streams.log(`Loaded URL="${shown(uri)}" ID="(null)"\n`);
  }

  private file(uri: string): Uint8Array | undefined {
    this.watch(uri);
    return readIfPresent(uri);
  }

  /** Under `--watch`, takes note of a file whose change is to start another run. */
  watch(uri: string): void {
    if (this.flags.watch) this.stamps.set(uri, stampOf(uri));
  }
}

function unreadable(error: unknown, what: string, uri: string): unknown {
  if (isNotGranted(error) || error instanceof CommandError) return error;
  if (error instanceof XsltError) return new CommandError(Exit.INPUT, "jute", error);
  return new CommandError(Exit.INPUT, `Cannot read the ${what} ${shown(uri)}: ${reasonOf(error)}`);
}

/** A resolver for the synchronous functions, which cannot wait for the network. */
export function localOnly(resolver: CommandResolver): Resolver {
  return (...request) => {
    const content = resolver(...request);
    if (!(content instanceof Promise)) return content;
    content.catch(() => {});
    throw new Error("only a stylesheet and its run can read from the network");
  };
}

import { type ChunkResolver, XsltError } from "../../mod.ts";
import { chunksOfFile, LARGE_FILE } from "../host/chunks.ts";
import { fileUrl, parentOf, shown, statOf, uriOf } from "../host/paths.ts";
import { EntityGuard } from "./entity_guard.ts";
import { FileFinder, readIfPresent } from "./file_finder.ts";

/** Where files are looked for, and which of them a document may read. Each is a path or a `file:` URL. */
export interface FileOptions {
  /** XML catalogs, asked before those in `XML_CATALOG_FILES` or, if that is not set, `/etc/xml/catalog`. */
  readonly catalogs?: readonly (string | URL)[];
  /** Folders in which to look, by the last segment of its URI, for what is not found. */
  readonly searchPath?: readonly (string | URL)[];
  /** Folders besides its own from which a document may take DTDs, entities and XIncludes. */
  readonly allowEntities?: readonly (string | URL)[];
  /** Called with each warning, such as that a catalog does not parse and is ignored. */
  readonly onWarning?: (warning: XsltError) => void;
}

/**
 * Makes a resolver that reads local files, by way of catalogs. What a stylesheet names may be any file. A DTD, entity or
 * XInclude that a document names must be in that document's folder, in a catalog, or under `allowEntities`. It never
 * uses the network. Make it once and share it: it reads each catalog only once.
 *
 * @example
 * ```ts
 * import { evaluate } from "@jute/xslt";
 * import { fileResolver } from "@jute/xslt/files";
 * import { assertEquals } from "@std/assert";
 *
 * const xpath = "string(doc('examples/invoice/invoice.xml')/invoice/@number)";
 * assertEquals(evaluate(xpath, null, { resolver: fileResolver() }), ["2026-017"]);
 * ```
 */
export function fileResolver(options: FileOptions = {}): ChunkResolver {
  return resolverWithTrust(options, () => false);
}

/** @param isTrusted Whether a document may have a DTD or entity wherever that is. It is given the URIs of both. */
export function resolverWithTrust(
  options: FileOptions,
  isTrusted: (entity: string, document: string | undefined) => boolean,
): ChunkResolver {
  const finder = finderFor(options);
  const guard = new EntityGuard(
    urisOf(options.allowEntities, "allowEntities"),
    (folder) => `Give the document's baseUri, or add ${folder} to the option allowEntities`,
  );
  return (reference, kind, publicId, referrer) => {
    const asked = absolute(reference);
    const document = referrer ? absolute(referrer) : undefined;
    const mapped = finder.mapped(asked, publicId, document);
    const uri = mapped ?? asked;
    const file = fileUrl(uri);
    if (!file && /^https?:/i.test(uri)) {
      throw new Error("no catalog has it, and fileResolver does not use the network. Add one to the option catalogs");
    }
    if (!file) return undefined;
    if (kind === "dtd" || kind === "entity") {
      if (mapped !== undefined) guard.admit(file);
      else if (!isTrusted(uri, document)) guard.check(file, [document && fileUrl(document) && parentOf(document)]);
    }
    if (kind === "document" && (statOf(file)?.size ?? 0) > LARGE_FILE) {
      return { uri, content: { [Symbol.iterator]: () => chunksOfFile(file) } };
    }
    const content = readIfPresent(uri);
    return content && { uri, content };
  };
}

function finderFor({ catalogs: given, searchPath, onWarning }: FileOptions): FileFinder {
  const catalogs = urisOf(given, "catalogs");
  const missing = catalogs.find((uri) => !statOf(fileUrl(uri) ?? "")?.isFile);
  if (missing) throw new XsltError("FODC0002", `The catalog ${shown(missing)} was not found`);
  return new FileFinder({
    catalogs,
    searchPath: urisOf(searchPath, "searchPath"),
    read: readIfPresent,
    onBrokenCatalog(uri, reason) {
      onWarning?.(new XsltError("FODC0002", `The catalog ${shown(uri)} is ignored. ${reason}`));
    },
  });
}

function urisOf(paths: readonly (string | URL)[] = [], option: string): string[] {
  if (!Array.isArray(paths)) throw new TypeError(`Expected the option ${option} to be an array of paths or URLs`);
  return paths.map((path) => uriOf(String(path)));
}

/**
 * The URI of what a resolver is asked for. Where `baseUri` is a path or is absent, that is a path, in which the part
 * that a stylesheet or document has written may still have escapes.
 */
function absolute(reference: string): string {
  // A single letter before the colon is a drive.
  if (/^[a-z][\w+.-]+:/i.test(reference)) return reference;
  const literal = uriOf(reference);
  return reference.includes("%") && !statOf(new URL(literal)) ? literal.replace(/%25(?=[0-9a-f]{2})/gi, "%") : literal;
}

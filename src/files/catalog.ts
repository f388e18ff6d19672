/** OASIS XML Catalogs 1.1, which map the identifiers of DTDs, entities and stylesheets to local files. */
import { parseXml, type XmlNode, XsltError } from "../../mod.ts";
import { parseUrl } from "../host/paths.ts";

const NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/** For each kind of entry, the attributes that hold what it matches and what it gives. */
const ATTRIBUTES: ReadonlyMap<string, readonly [key: string, target: string]> = new Map([
  ["public", ["publicId", "uri"]],
  ["delegatePublic", ["publicIdStartString", "catalog"]],
  ["system", ["systemId", "uri"]],
  ["rewriteSystem", ["systemIdStartString", "rewritePrefix"]],
  ["systemSuffix", ["systemIdSuffix", "uri"]],
  ["delegateSystem", ["systemIdStartString", "catalog"]],
  ["uri", ["name", "uri"]],
  ["rewriteURI", ["uriStartString", "rewritePrefix"]],
  ["uriSuffix", ["uriSuffix", "uri"]],
  ["delegateURI", ["uriStartString", "catalog"]],
  ["nextCatalog", ["", "catalog"]],
]);

/** The kinds of entry that serve each sort of identifier, in the order in which they are tried (section 7). */
const SEARCHES = {
  system: { exact: "system", rewrite: "rewriteSystem", suffix: "systemSuffix", delegate: "delegateSystem" },
  uri: { exact: "uri", rewrite: "rewriteURI", suffix: "uriSuffix", delegate: "delegateURI" },
  public: { exact: "public", rewrite: "", suffix: "", delegate: "delegatePublic" },
};

interface Entry {
  readonly kind: string;
  readonly key: string;
  readonly target: string;
  /** Whether `prefer="system"` is in force, so that a public identifier does not count beside a system one. */
  readonly prefersSystem: boolean;
}

/** The identifiers to look up in each catalog file, in the order in which they are tried. */
type Query = readonly (readonly [sort: keyof typeof SEARCHES, id: string])[];

/** A list of catalog files, each read when a look-up first reaches it. */
export class Catalogs {
  private readonly entries = new Map<string, Entry[]>();

  /**
   * @param read Gives the content of a catalog file; one that is not there counts as empty (section 8).
   * @param onBroken Called for a file that does not parse, which counts as empty too.
   */
  constructor(
    private readonly files: readonly string[],
    private readonly read: (uri: string) => Uint8Array | undefined,
    private readonly onBroken: (uri: string, reason: string) => void = () => {},
  ) {}

  /**
   * The URI to read instead, if any. As in libxml2, `system` and `uri` entries both serve any resource.
   * @param referrer The document that names it. The identifier has been made absolute, so a relative key must be too.
   */
  resolve(uri: string, publicId?: string, referrer?: string): string | undefined {
    // Normalising keeps ".." from leading out of the folder that a prefix is rewritten to.
    const normal = parseUrl(uri)?.href ?? uri;
    const external: Query = publicId ? [["system", normal], ["public", publicId]] : [["system", normal]];
    return this.searchAll(this.files, external, referrer, new Set()) ??
      this.searchAll(this.files, [["uri", normal]], referrer, new Set());
  }

  private searchAll(
    files: readonly string[],
    query: Query,
    referrer: string | undefined,
    visited: Set<string>,
  ): string | undefined {
    for (const file of files) {
      const found = this.search(file, query, referrer, visited);
      if (found !== undefined) return found;
    }
  }

  /** All of a file's own entries come before its next catalogs, and a delegation rules those out (section 7.1.2). */
  private search(file: string, query: Query, referrer: string | undefined, visited: Set<string>): string | undefined {
    const visit = `${query} ${file}`;
    if (visited.has(visit)) return undefined;
    visited.add(visit);
    const entries = this.entriesOf(file);
    let isDelegated = false;
    for (const [sort, id] of query) {
      const { exact, rewrite, suffix, delegate } = SEARCHES[sort];
      const matching = (kind: string, test: (key: string) => boolean): Entry[] =>
        entries.filter((entry) =>
          entry.kind === kind && !(entry.prefersSystem && query.length > 1 && sort === "public")
        )
          .map((entry) =>
            sort === "public" || test(entry.key)
              ? entry
              : { ...entry, key: parseUrl(entry.key, referrer)?.href ?? entry.key }
          )
          .filter(({ key }) => test(key)).sort((a, b) => b.key.length - a.key.length);
      // A relative key may be relative to a DTD or a module whose URI is not known here, so it also matches as a
      // suffix.
      const [same] = matching(
        exact,
        (key) => key === id || sort !== "public" && !key.includes(":") && id.endsWith(`/${key}`),
      );
      if (same) return same.target;
      const [prefix] = matching(rewrite, (key) => id.startsWith(key));
      if (prefix) return prefix.target + id.slice(prefix.key.length);
      const [ending] = matching(suffix, (key) => id.endsWith(key));
      if (ending) return ending.target;
      const delegates = matching(delegate, (key) => id.startsWith(key)).map(({ target }) => target);
      const found = this.searchAll(delegates, [[sort, id]], referrer, visited);
      if (found !== undefined) return found;
      isDelegated ||= delegates.length > 0;
    }
    const next = entries.filter(({ kind }) => kind === "nextCatalog").map(({ target }) => target);
    return isDelegated ? undefined : this.searchAll(next, query, referrer, visited);
  }

  private entriesOf(file: string): Entry[] {
    let entries = this.entries.get(file);
    if (!entries) {
      const content = this.read(file);
      entries = [];
      try {
        if (content) entries = entriesIn(parseXml(content, { baseUri: file }), false);
      } catch (error) {
        if (!(error instanceof XsltError)) throw error;
        this.onBroken(file, `Line ${error.line}: ${error.description}`);
      }
      this.entries.set(file, entries);
    }
    return entries;
  }
}

function entriesIn(parent: XmlNode, prefersSystem: boolean): Entry[] {
  return parent.children.filter(({ namespaceUri }) => namespaceUri === NAMESPACE).flatMap((element) => {
    const kind = element.localName;
    const attributes = ATTRIBUTES.get(kind);
    if (!attributes) {
      return entriesIn(element, (element.attribute("prefer") ?? (prefersSystem && "system")) === "system");
    }
    const key = (element.attribute(attributes[0]) ?? "").trim().replace(/\s+/g, " ");
    const reference = element.attribute(attributes[1]);
    const target = reference && parseUrl(reference, element.baseUri)?.href;
    // A key with a space or an accent must be escaped in the same way as the URI that it is compared with.
    const normal = /public/i.test(kind) || /^[!-~]*$/.test(key) ? key : key.replace(/[^!-~]+/gu, encodeURIComponent);
    return target && (key !== "" || kind === "nextCatalog") ? [{ kind, key: normal, target, prefersSystem }] : [];
  });
}

/** OASIS XML Catalogs 1.1, which map the identifiers of DTDs, entities and stylesheets to local files. */
import { parseXml, type XmlNode } from "../../mod.ts";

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
}

/** A list of catalog files, each read when a look-up first reaches it. */
export class Catalogs {
  private readonly entries = new Map<string, Entry[]>();

  /** @param read Gives the content of a catalog file; one that is not there counts as empty (section 8). */
  constructor(
    private readonly files: readonly string[],
    private readonly read: (uri: string) => Uint8Array | undefined,
  ) {}

  /** The URI to read instead, if any. As in libxml2, `system` and `uri` entries both serve any resource. */
  resolve(uri: string, publicId?: string): string | undefined {
    // Normalising keeps ".." from leading out of the folder that a prefix is rewritten to.
    const normal = URL.parse(uri)?.href ?? uri;
    for (const file of this.files) {
      const found = this.search(file, "system", normal) ??
        (publicId && this.search(file, "public", publicId) || undefined) ??
        this.search(file, "uri", normal);
      if (found !== undefined) return found;
    }
  }

  private search(
    file: string,
    sort: keyof typeof SEARCHES,
    id: string,
    visited = new Set<string>(),
  ): string | undefined {
    if (visited.has(file)) return undefined;
    visited.add(file);
    const entries = this.entriesOf(file), { exact, rewrite, suffix, delegate } = SEARCHES[sort];
    const matching = (kind: string, test: (key: string) => boolean): Entry[] =>
      entries.filter((entry) => entry.kind === kind && test(entry.key)).sort((a, b) => b.key.length - a.key.length);
    // A relative system identifier has been made absolute by the time that it gets here.
    const [same] = matching(
      exact,
      (key) => key === id || sort !== "public" && !key.includes(":") && id.endsWith(`/${key}`),
    );
    if (same) return same.target;
    const [prefix] = matching(rewrite, (key) => id.startsWith(key));
    if (prefix) return prefix.target + id.slice(prefix.key.length);
    const [ending] = matching(suffix, (key) => id.endsWith(key));
    if (ending) return ending.target;
    const delegates = matching(delegate, (key) => id.startsWith(key));
    for (const { target } of delegates.length > 0 ? delegates : matching("nextCatalog", () => true)) {
      const found = this.search(target, sort, id, visited);
      if (found !== undefined) return found;
    }
  }

  private entriesOf(file: string): Entry[] {
    if (!this.entries.has(file)) {
      const content = this.read(file);
      this.entries.set(file, content ? entriesIn(parseXml(content, { baseUri: file })) : []);
    }
    return this.entries.get(file)!;
  }
}

function entriesIn(parent: XmlNode): Entry[] {
  return parent.children.filter(({ namespaceUri }) => namespaceUri === NAMESPACE).flatMap((element) => {
    const kind = element.localName, attributes = ATTRIBUTES.get(kind);
    if (!attributes) return entriesIn(element);
    const key = (element.attribute(attributes[0]) ?? "").trim().replace(/\s+/g, " ");
    const reference = element.attribute(attributes[1]),
      target = reference && URL.parse(reference, element.baseUri)?.href;
    // A key with a space or an accent must be escaped as the URI that it is compared with is.
    const normal = /public/i.test(kind) || /^[!-~]*$/.test(key) ? key : key.replace(/[^!-~]+/gu, encodeURIComponent);
    return target && (key !== "" || kind === "nextCatalog") ? [{ kind, key: normal, target }] : [];
  });
}

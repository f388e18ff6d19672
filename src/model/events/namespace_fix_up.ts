import { XML_NAMESPACE } from "../names/namespace_uris.ts";
import type { Namespaces } from "../names/namespaces.ts";
import { QName } from "../names/qname.ts";

/** Namespace fix-up for one element (XSLT 5.7.3): binds the namespaces of its names, changing prefixes that clash. */
export class NamespaceFixUp {
  /** The namespace nodes that were added one by one, and then the bindings that names turn out to need. */
  declare private readonly added: Map<string, string>;
  /** A prefix for each namespace that has one. It is built on demand, since few elements need it. */
  private prefixes: Map<string, string> | undefined = undefined;
  private invented = 0;

  /**
   * @param own The namespace nodes that the element started with. Like the added ones, they cannot be rebound.
   * @param scope The element's own namespaces together with those that it inherits.
   */
  constructor(
    private readonly own: Namespaces,
    added: ReadonlyMap<string, string> | undefined,
    private scope: Namespaces,
  ) {
    this.added = new Map(added);
  }

  /** The name that the element gets. */
  element(name: QName): QName {
    if (name.uri !== "") return this.bind(name, true);
    this.scope = this.scope.with("", "");
    return name;
  }

  /** The name that an attribute gets. */
  attribute(name: QName): QName {
    return name.uri === "" ? name : this.bind(name, false);
  }

  /** The in-scope namespaces of the element. */
  finish(): Namespaces {
    const { scope } = this;
    const declared = [...this.added].filter(([prefix, uri]) => scope.uriFor(prefix) !== uri);
    return declared.length === 1 ? scope.with(...declared[0]) : scope.declare(new Map(declared));
  }

  private bind(name: QName, mayBeDefault: boolean): QName {
    const { uri } = name;
    const keepsPrefix = (name.prefix !== "" || mayBeDefault) && this.canBind(name.prefix, uri);
    const prefix = keepsPrefix ? name.prefix : this.existingPrefix(uri) ?? this.inventPrefix(name.prefix);
    this.added.set(prefix, uri);
    if (prefix !== "") this.prefixes?.set(uri, prefix);
    return keepsPrefix ? name : new QName(uri, name.local, prefix);
  }

  private canBind(prefix: string, uri: string): boolean {
    return (this.added.get(prefix) ?? (this.own.uriFor(prefix) || uri)) === uri;
  }

  private existingPrefix(uri: string): string | undefined {
    this.prefixes ??= new Map(
      [...this.scope.bindings, ...this.added, ["xml", XML_NAMESPACE]]
        .filter(([prefix, uri]) => prefix !== "" && this.canBind(prefix, uri)).map(([prefix, uri]) => [uri, prefix]),
    );
    const prefix = this.prefixes.get(uri);
    return prefix !== undefined && this.canBind(prefix, uri) ? prefix : undefined;
  }

  private inventPrefix(wanted: string): string {
    const stem = wanted === "" || wanted.startsWith("xml") ? "ns" : `${wanted}_`;
    for (;;) {
      const prefix = stem + this.invented++;
      if (!this.added.has(prefix) && this.scope.uriFor(prefix) === undefined) return prefix;
    }
  }
}

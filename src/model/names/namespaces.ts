import { XML_NAMESPACE } from "./namespace_uris.ts";
import { intern, type QName } from "./qname.ts";

type Bindings = ReadonlyMap<string, string>;

/**
 * An immutable set of in-scope namespaces: some declarations on top of an outer set. Elements that declare nothing
 * share their parent's object, so most comparisons are by identity. The `xml` prefix is implied and never listed.
 *
 * @internal
 */
export class Namespaces {
  /** The set that binds nothing. */
  static readonly NONE: Namespaces = new Namespaces(undefined, new Map());

  /** The default namespace, or "" for none. */
  declare readonly defaultUri: string;
  /** @internal The index at which a tree builder last listed this set. It is only a hint, and is checked before use. */
  hint = 0;
  private flattened: Bindings | undefined = undefined;
  private undefaulted: Namespaces | undefined = undefined;
  private lastExtended: Namespaces | undefined = undefined;
  private merges: WeakMap<Namespaces, Namespaces> | undefined = undefined;
  private lastBase: Namespaces | undefined = undefined;
  private lastMerged: Namespaces | undefined = undefined;

  private constructor(private readonly outer: Namespaces | undefined, private readonly declared: Bindings) {
    const declaredDefault = declared.get("");
    this.defaultUri = declaredDefault === undefined ? outer?.defaultUri ?? "" : intern(declaredDefault);
  }

  /** Adds declarations, without copying the map. The prefix "" is the default namespace; the URI "" undeclares. */
  declare(declarations: Bindings): Namespaces {
    return declarations.size === 0 ? this : new Namespaces(this, declarations);
  }

  /** Adds one declaration. */
  with(prefix: string, uri: string): Namespaces {
    if ((this.uriFor(prefix) ?? "") === uri) return this;
    if (prefix === "" && uri === "") return this.undefaulted ??= this.declare(new Map([["", ""]]));
    // Sibling elements tend to add the same declaration, so the last result is reused.
    if (this.lastExtended?.declared.get(prefix) === uri) return this.lastExtended;
    return this.lastExtended = new Namespaces(this, new Map([[prefix, uri]]));
  }

  /** The URI of a prefix, or undefined if it is unbound. The empty prefix gives {@linkcode Namespaces.defaultUri}. */
  uriFor(prefix: string): string | undefined {
    if (prefix === "") return this.defaultUri;
    let uri = this.declared.get(prefix);
    for (let scope = this.outer; uri === undefined && scope; scope = scope.outer) uri = scope.declared.get(prefix);
    return uri || (prefix === "xml" ? XML_NAMESPACE : undefined);
  }

  /** Whether the name's prefix is bound to its namespace. */
  binds(name: QName): boolean {
    if (name.prefix === "") return this.defaultUri === name.uri;
    if (name.boundIn === this) return true;
    if (this.uriFor(name.prefix) !== name.uri) return false;
    name.boundIn = this;
    return true;
  }

  /** Every prefix that is bound, with its URI, outermost first. */
  get bindings(): Bindings {
    if (this.flattened) return this.flattened;
    const layers = [this.declared];
    const all = new Map<string, string>();
    for (let scope = this.outer; scope; scope = scope.flattened ? undefined : scope.outer) {
      layers.push(scope.flattened ?? scope.declared);
    }
    for (const layer of layers.reverse()) {
      for (const [prefix, uri] of layer) {
        if (uri === "") all.delete(prefix);
        else if (prefix !== "xml") all.set(prefix, uri);
      }
    }
    return this.flattened = all;
  }

  /** Merges these bindings with the ones that they inherit from `base`. Returns `base` itself if they add nothing. */
  over(base: Namespaces): Namespaces {
    if (this === base || this === Namespaces.NONE) return base;
    if (base === Namespaces.NONE) return this;
    if (this.lastBase === base) return this.lastMerged!;
    // In a copied subtree, the descendants inherit the set that was merged for the top element, and add nothing to it.
    if (this.lastMerged === base) return base;
    const merges = this.merges ??= new WeakMap();
    let merged = merges.get(base);
    if (!merged) {
      merged = this.merge(base);
      merges.set(base, merged);
    }
    this.lastBase = base;
    return this.lastMerged = merged;
  }

  private merge(base: Namespaces): Namespaces {
    const bindings = this.outer === base ? this.declared : this.bindings;
    const added = [...bindings].filter(([prefix, uri]) => uri !== "" && base.uriFor(prefix) !== uri);
    // If this set only adds to the base, return the set itself, so that the sets built on it still extend the result.
    return this.outer === base && added.length === bindings.size ? this : base.declare(new Map(added));
  }

  /** The bindings that this set and `other` have in common. */
  sharedWith(other: Namespaces): Namespaces {
    if (this === other) return this;
    const lost = [...this.bindings].filter(([prefix, uri]) => other.uriFor(prefix) !== uri);
    return lost.reduce<Namespaces>((kept, [prefix]) => kept.with(prefix, ""), this);
  }

  /** The declarations that turn `parent` into this set, as prefix and URI. The URI "" undeclares. */
  declarationsSince(parent: Namespaces): [prefix: string, uri: string][] {
    if (this === parent) return [];
    const changed = ([prefix, uri]: [string, string]): boolean => (parent.uriFor(prefix) ?? "") !== uri;
    if (this.outer === parent) return [...this.declared].filter(changed);
    const declarations = [...this.bindings].filter(changed);
    for (const prefix of parent.bindings.keys()) if (!this.bindings.has(prefix)) declarations.push([prefix, ""]);
    return declarations;
  }
}

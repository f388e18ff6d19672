import { quote } from "../model/error.ts";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../model/names/namespace_uris.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import { intern } from "../model/names/qname.ts";
import type { Prefix, RawName } from "./name_table.ts";
import type { Scanner } from "./scanner.ts";

/**
 * A namespace declaration, linked to the one made before it. Each also caches the declarations that have followed it,
 * in the same tag or a nested one. So a million records that make the same declarations are checked once and share one
 * set.
 */
class Declaration {
  /** The declarations that have followed this one, by the name and the value of their attribute. */
  readonly followers = new Map<RawName, Map<string, Declaration>>();
  /** The namespaces of a tag whose last declaration this is. */
  namespaces: Namespaces | undefined = undefined;
  /** The URI that the prefix had before. */
  declare readonly shadowed: string;

  constructor(readonly previous: Declaration | undefined, readonly prefix: Prefix, readonly uri: string) {
    this.shadowed = prefix.uri;
  }
}

/** An open element that declares namespaces, with the state to restore at its end. */
interface DeclaringElement {
  readonly depth: number;
  readonly outer: Namespaces;
  readonly lastOuter: Declaration;
}

/** The namespaces in scope at the cursor. Each `Prefix` holds its own URI, so that expanding a name needs no search. */
export class NamespaceScope {
  current: Namespaces = Namespaces.NONE;
  /** How many declarations it remembers. */
  size = 0;
  declare private last: Declaration;
  private readonly declaringElements: DeclaringElement[] = [];
  /** The depth of the innermost open element that declares namespaces, or 0. */
  private innermost = 0;

  constructor(private readonly scanner: Scanner) {
    this.last = new Declaration(undefined, scanner.names.prefix(""), "");
  }

  /** Takes the declaration at `position`, on the element at `depth`. */
  declare(attribute: RawName, uri: string, depth: number, position: number): void {
    const declaration = this.last.followers.get(attribute)?.get(uri) ?? this.check(attribute, uri, position);
    if (declaration.shadowed === declaration.uri) return;
    if (this.innermost !== depth) this.declaringElements.push({ depth, outer: this.current, lastOuter: this.last });
    this.innermost = depth;
    this.last = declaration;
    declaration.prefix.uri = declaration.uri;
  }

  /** Updates `current`, once the element at `depth` has made all its declarations. */
  open(depth: number): void {
    if (this.innermost === depth) this.current = this.last.namespaces ??= this.declared();
  }

  /** Ends the scope of the declarations of the element at `depth`. */
  close(depth: number): void {
    if (this.innermost === depth) this.restore();
  }

  /** Forgets the declarations that are out of scope, and returns the prefixes of the others. */
  forget(): Prefix[] {
    const prefixes: Prefix[] = [];
    for (let each: Declaration | undefined = this.last; each; each = each.previous) {
      each.followers.clear();
      prefixes.push(each.prefix);
    }
    this.size = 0;
    return prefixes;
  }

  private check(attribute: RawName, uri: string, position: number): Declaration {
    const text = attribute.isPrefixed ? attribute.written.local : "";
    const fault = faultOf(attribute, text, uri, this.scanner.version);
    if (fault) this.scanner.fail(fault, position);
    const { followers } = this.last;
    const declaration = new Declaration(this.last, this.scanner.names.prefix(text), intern(uri));
    followers.set(attribute, (followers.get(attribute) ?? new Map()).set(uri, declaration));
    this.size++;
    return declaration;
  }

  private declared(): Namespaces {
    const { outer, lastOuter } = this.declaringElements.at(-1)!;
    const bindings: [string, string][] = [];
    for (let each = this.last; each !== lastOuter; each = each.previous!) bindings.push([each.prefix.text, each.uri]);
    return outer.declare(new Map(bindings.reverse()));
  }

  private restore(): void {
    const { outer, lastOuter } = this.declaringElements.pop()!;
    for (; this.last !== lastOuter; this.last = this.last.previous!) this.last.prefix.uri = this.last.shadowed;
    this.current = outer;
    this.innermost = this.declaringElements.at(-1)?.depth ?? 0;
  }
}

/** What is wrong with a declaration, if anything (Namespaces in XML 1.0, section 3). */
function faultOf(attribute: RawName, prefix: string, uri: string, version: string): string | undefined {
  if (!attribute.written.isQName) return `${quote(attribute.text)} does not declare a valid prefix`;
  if (prefix === "xmlns" || uri === XMLNS_NAMESPACE) return 'The prefix "xmlns" and its namespace cannot be declared';
  if ((prefix === "xml") !== (uri === XML_NAMESPACE)) {
    return `The prefix "xml" and the namespace ${XML_NAMESPACE} can be bound only to each other`;
  }
  return prefix !== "" && uri === "" && version !== "1.1"
    ? `The prefix ${quote(prefix)} cannot be undeclared in XML 1.0`
    : undefined;
}

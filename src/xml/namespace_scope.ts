import { quote } from "../model/error.ts";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../model/namespace_uris.ts";
import { Namespaces } from "../model/namespaces.ts";
import { intern } from "../model/qname.ts";
import type { Prefix, RawName } from "./name_table.ts";
import type { Scanner } from "./scanner.ts";

/** An open element that declares namespaces, and what its end restores. */
interface Declarer {
  readonly depth: number;
  readonly outer: Namespaces;
  readonly shadowed: Map<Prefix, string>;
}

/** The namespaces in scope at the cursor. Each `Prefix` holds its own URI, so that expanding a name needs no search. */
export class NamespaceScope {
  current: Namespaces = Namespaces.NONE;
  private readonly declarers: Declarer[] = [];
  /** The depth of the innermost declarer, or 0. */
  private innermost = 0;
  /** The sets made so far, by outer set and declarations: a million records that declare the same share one. */
  private readonly made = new Map<Namespaces, Map<string, Namespaces>>();
  private readonly uris = new Map<string, string>();

  constructor(private readonly scanner: Scanner) {}

  /** Takes the declaration at `position`, on the element at `depth`. */
  declare(attribute: RawName, uri: string, depth: number, position: number): void {
    const text = attribute.prefix.text === "" ? "" : attribute.local, fault = faultOf(attribute, text, uri);
    if (fault) this.scanner.fail(fault, position);
    const prefix = this.scanner.names.prefix(text);
    if (prefix.uri === uri) return;
    if (this.innermost !== depth) this.declarers.push({ depth, outer: this.current, shadowed: new Map() });
    this.innermost = depth;
    this.declarers.at(-1)!.shadowed.set(prefix, prefix.uri);
    if (!this.uris.has(uri)) this.uris.set(uri, intern(uri));
    prefix.uri = this.uris.get(uri)!;
  }

  /** Updates `current`, once the element at `depth` has made all its declarations. */
  open(depth: number): void {
    if (this.innermost !== depth) return;
    const { outer, shadowed } = this.declarers.at(-1)!;
    const bindings = Array.from(shadowed.keys(), ({ text, uri }) => [text, uri] as const), key = bindings.join("\0");
    const made = this.made.get(outer) ?? new Map<string, Namespaces>();
    this.current = made.get(key) ?? outer.declare(new Map(bindings));
    this.made.set(outer, made.set(key, this.current));
  }

  /** Ends the scope of the declarations of the element at `depth`. */
  close(depth: number): void {
    if (this.innermost === depth) this.restore();
  }

  private restore(): void {
    const { outer, shadowed } = this.declarers.pop()!;
    for (const [prefix, uri] of shadowed) prefix.uri = uri;
    this.current = outer;
    this.innermost = this.declarers.at(-1)?.depth ?? 0;
  }
}

/** What is wrong with a declaration, if anything (Namespaces in XML 1.0, section 3). */
function faultOf(attribute: RawName, prefix: string, uri: string): string | undefined {
  if (!attribute.isQName) return `${quote(attribute.text)} does not declare a valid prefix`;
  if (prefix === "xmlns" || uri === XMLNS_NAMESPACE) return 'The prefix "xmlns" and its namespace cannot be declared';
  if ((prefix === "xml") !== (uri === XML_NAMESPACE)) {
    return `The prefix "xml" and the namespace ${XML_NAMESPACE} can be bound only to each other`;
  }
  return prefix !== "" && uri === "" ? `The prefix ${quote(prefix)} cannot be undeclared in XML 1.0` : undefined;
}

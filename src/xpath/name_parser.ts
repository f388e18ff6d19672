import type { StaticContext } from "../expressions/static_context.ts";
import { limitError } from "../model/limits.ts";
import { XMLNS_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { didYouMean } from "../model/suggestion.ts";
import { NameTest } from "../model/types/node_type.ts";
import { collapse } from "../model/whitespace.ts";
import { Lexer, type Locator, type Token } from "./lexer.ts";

/** How deep expressions and types may nest. Each operator of a chain counts, except `,`, `or`, `and`, `|` and `||`. */
export const NESTING_LIMIT = 500;

/** Names by their spelling. A stylesheet calls the same few functions throughout, and making a name is not free. */
const recentNames = new Map<string, QName>();
const MOST_RECENT_NAMES = 2048;

/** The bottom layer of the parser: names, resolved in a static context, and the guard on nesting. */
export class NameParser extends Lexer {
  /** How many constructs enclose the one being parsed. */
  protected depth = 0;
  /** The depth of the deepest part of the chain being parsed. */
  private peak = 0;

  constructor(text: string, readonly site: StaticContext, locate?: Locator, start?: number) {
    super(text, locate, start, site.dialect.xpath1Grammar);
  }

  /** Counts one more enclosing construct. The caller restores `depth` when it has finished it. */
  protected deepen(): void {
    this.reach(Math.max(this.peak, ++this.depth));
  }

  /** Starts a chain such as `a + b + c`, whose tree grows upwards. Returns what `endChain` needs. */
  protected beginChain(): number {
    const outer = this.peak;
    this.peak = this.depth;
    return outer;
  }

  /** Counts one more operator of a chain, which puts all that came before it one level deeper. */
  protected lengthenChain(): void {
    this.reach(this.peak + 1);
  }

  protected endChain(outer: number): void {
    this.peak = Math.max(this.peak, outer);
  }

  private reach(peak: number): void {
    const limit = this.site.limits?.nesting ?? NESTING_LIMIT;
    this.peak = peak;
    if (peak <= limit) return;
    throw limitError("nesting", `The expression is nested more than ${limit} deep`, this.locate(this.token.start));
  }

  /** Parses members separated by commas, perhaps none, and the symbol that closes them. */
  protected parseList<T>(close: string, parseMember: () => T): T[] {
    const members: T[] = [];
    if (this.accept(close)) return members;
    do members.push(parseMember()); while (this.accept(","));
    if (!this.accept(close)) throw this.unexpected(`"," or "${close}"`);
    return members;
  }

  /** Parses an EQName. `defaultUri` is the namespace of one with no prefix. */
  parseName(defaultUri: string, expected = "a name"): QName {
    if (this.token.kind !== "name") throw this.unexpected(expected);
    const token = this.next();
    let name = recentNames.get(token.text);
    if (name && name.lexical === token.text) {
      if (name.uri === (name.prefix === "" ? defaultUri : this.site.namespaces.uriFor(name.prefix))) return name;
    }
    const [uri, local, prefix] = this.resolve(token, defaultUri);
    if (recentNames.size >= MOST_RECENT_NAMES) recentNames.clear();
    name = new QName(uri!, local, prefix);
    recentNames.set(token.text, name);
    return name;
  }

  /** Parses an EQName or a wildcard. */
  parseNameTest(defaultUri: string): NameTest {
    if (this.accept("*")) return NameTest.ANY;
    if (this.token.kind === "name") return NameTest.of(this.parseName(defaultUri));
    if (this.token.kind !== "wildcard") throw this.unexpected("a name or a node test");
    const [uri, local] = this.resolve(this.next(), defaultUri);
    return new NameTest(uri, local === "*" ? undefined : local);
  }

  private resolve(
    { text, start }: Token,
    defaultUri: string,
  ): [uri: string | undefined, local: string, prefix: string] {
    if (text.startsWith("Q{")) {
      const close = text.indexOf("}");
      const uri = collapse(text.slice(2, close));
      if (uri === XMLNS_NAMESPACE) this.fault("XQST0070", () => `No name can be in the namespace ${uri}`, start);
      return [uri, text.slice(close + 1), ""];
    }
    const colon = text.indexOf(":");
    if (colon < 0) return [defaultUri, text, ""];
    const prefix = text.slice(0, colon);
    const local = text.slice(colon + 1);
    const { namespaces } = this.site;
    if (prefix === "*") return [undefined, local, ""];
    const uri = namespaces.uriFor(prefix);
    if (uri === undefined) {
      const describe = () => `The prefix "${prefix}" is not declared${didYouMean(prefix, namespaces.bindings.keys())}`;
      this.fault("XPST0081", describe, start);
    }
    return [uri ?? "", local, prefix];
  }

  /** The end of a message about an unknown name, with the nearest of some names as it would be written here. */
  protected suggest(name: QName, candidates: Iterable<QName>, defaultUri: string): string {
    const prefixes = new Map([...this.site.namespaces.bindings].map(([prefix, uri]) => [uri, prefix]));
    if (name.prefix !== "") prefixes.set(name.uri, name.prefix);
    if (name.prefix === "" || name.uri !== defaultUri) prefixes.set(defaultUri, "");
    const spell = ({ uri, local, key }: QName): string => {
      const prefix = prefixes.get(uri);
      return prefix ? `${prefix}:${local}` : uri === defaultUri ? local : key;
    };
    // A standard function does not stand in for an extension, whatever their names: `exists` is not `file:exists`.
    const isStandard = ({ uri }: QName): boolean => uri.startsWith("http://www.w3.org/");
    const all = [...candidates].filter((candidate) => isStandard(name) || !isStandard(candidate));
    const namesake = all.find(({ local, uri }) => local === name.local && uri !== name.uri);
    return namesake ? `. Did you mean "${spell(namesake)}"?` : didYouMean(spell(name), all.map(spell));
  }
}

import { ErrorExpression } from "../../expressions/error_expression.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import type { Pattern } from "../../instructions/rules/pattern.ts";
import { parseYesOrNo } from "../../instructions/yes_or_no.ts";
import { type Location, quote, XsltError } from "../../model/error.ts";
import { isNCName, splitQName, splitUriQualifiedName } from "../../model/names/name_syntax.ts";
import { QName } from "../../model/names/qname.ts";
import { isReservedNamespace } from "../../model/names/reserved_names.ts";
import { didYouMean } from "../../model/suggestion.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { locationOf } from "../../model/tree/node_properties.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import { NameTest } from "../../model/types/node_type.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import { tokens, trim } from "../../model/whitespace.ts";
import { parseItemType, parseSequenceType, parseXPath } from "../../xpath/parse.ts";
import { parsePattern } from "../../xpath/pattern_parser.ts";
import { ElementSite } from "../scope/site.ts";
import type { StyleElement } from "../style_element.ts";
import { parseValueTemplate } from "./value_template.ts";

/** One attribute of a stylesheet element, to be read as one of XSLT's types. A bad value throws a located error. */
export class Attribute {
  /** @internal Whether its element has asked for it. */
  wasRead = false;

  /** @internal */
  constructor(
    private readonly owner: StyleElement,
    /** The name of the attribute. For a shadow attribute, the name of the one that it stands for. */
    readonly name: QName,
    /** The value as written. */
    readonly value: string,
    private readonly node: XdmNode,
  ) {}

  /** Where the attribute is. */
  get location(): Location {
    return locationOf(this.node);
  }

  /** An error at this attribute. */
  error(code: string, description: string): XsltError {
    return new XsltError(code, description, { location: this.location });
  }

  /** The error for a value that is not what was `expected`. */
  invalid(expected: string, code = "XTSE0020"): XsltError {
    return this.error(
      code,
      `The ${this.name} attribute of ${this.owner.name} is ${quote(this.value)}; expected ${expected}`,
    );
  }

  /** The value without the whitespace around it. */
  token(): string {
    return trim(this.value);
  }

  /** The whitespace-separated tokens. */
  tokens(): string[] {
    return tokens(this.value);
  }

  /** "yes", "true" or "1", or their opposites. */
  boolean(): boolean {
    const value = parseYesOrNo(this.value);
    if (value !== undefined) return value;
    const error = this.invalid(`"yes" or "no"`);
    if (!this.owner.dialect.toleratesMistakes) throw error;
    this.owner.tolerate(error, `It counts as "no"`);
    return false;
  }

  /** One of some keywords. */
  oneOf<const T extends string>(...keywords: T[]): T {
    const token = this.token() as T;
    if (keywords.includes(token)) return token;
    throw this.invalid(keywords.map((keyword) => `"${keyword}"`).join(" or ") + didYouMean(token, keywords));
  }

  /** An `xs:decimal`. */
  decimal(code = "XTSE0020"): number {
    if (!/^[+-]?(\d+\.?\d*|\.\d+)$/.test(this.token())) throw this.invalid("a decimal number", code);
    return Number(this.token());
  }

  /** An EQName: the whole value, or one of its tokens. Without a prefix it is in `defaultNamespace`. */
  qname(token: string = this.token(), defaultNamespace = "", code = "XTSE0020"): QName {
    const lexical = splitQName(token);
    const expanded = lexical ? undefined : splitUriQualifiedName(token);
    if (expanded) return new QName(trim(expanded[0]), expanded[1]);
    if (!lexical) throw this.invalid("a QName", code);
    const [prefix, local] = lexical;
    return new QName(prefix === "" ? defaultNamespace : this.namespace(prefix), local, prefix);
  }

  /** The name that a declaration gives to something: an EQName outside the reserved namespaces (section 3.2). */
  declaredName(token: string = this.token()): QName {
    const name = this.qname(token);
    // XSLT 1.0 has no reserved namespaces.
    if (!isReservedNamespace(name.uri) || this.owner.dialect.toleratesMistakes) return name;
    throw this.error("XTSE0080", `The name ${name} is in a reserved namespace`);
  }

  /**
   * A name test: the whole value, or one of its tokens. Without a prefix a name is in `defaultNamespace`.
   * `code` is the error for `prefix:*` with an undeclared prefix.
   */
  nameTest(token: string = this.token(), defaultNamespace = "", code?: string): NameTest {
    if (token === "*") return NameTest.ANY;
    if (token.startsWith("*:") && isNCName(token.slice(2))) return new NameTest(undefined, token.slice(2));
    if (token.endsWith(":*") && isNCName(token.slice(0, -2))) {
      return new NameTest(this.namespace(token.slice(0, -2), code), undefined);
    }
    const uri = /^Q\{([^{}]*)\}\*$/.exec(token)?.[1];
    return uri === undefined ? NameTest.of(this.qname(token, defaultNamespace)) : new NameTest(uri, undefined);
  }

  /** An XPath expression. A fault in it is reported, not thrown, so that the element's other faults are found too. */
  expression(): Expression {
    return this.parsed((site) => site.bindCurrent(parseXPath(this.value, site, this.locator)));
  }

  /** An attribute value template, as an expression that gives one string: a `Literal` if it has no braces. */
  valueTemplate(): Expression {
    return this.parsed((site) => parseValueTemplate(this.value, site, this.locator));
  }

  /** A pattern. */
  pattern(): Pattern {
    return this.patternInMode(undefined);
  }

  /** @internal A pattern as a mode with this `typed` attribute reads it. */
  patternInMode(typed: "strict" | "lax" | undefined): Pattern {
    return parsePattern(this.value, new ElementSite(this.owner), this.locator, typed);
  }

  /** A sequence type. */
  sequenceType(): SequenceType {
    return parseSequenceType(this.value, new ElementSite(this.owner), this.locator);
  }

  /** An item type. */
  itemType(): ItemType {
    return parseItemType(this.value, new ElementSite(this.owner), this.locator);
  }

  /** @internal The attribute that this shadow attribute stands for. */
  standingFor(name: QName, value: string): Attribute {
    return new Attribute(this.owner, name, value, this.node);
  }

  /** @internal A function that gives the location of an offset into the value. */
  get locator(): (offset: number) => Location {
    return (offset) => locationOf(this.node, offset);
  }

  /** The URI of a prefix in the value, which must be declared. */
  private namespace(prefix: string, code = "XTSE0280"): string {
    const { namespaces } = this.owner.node;
    const uri = namespaces.uriFor(prefix);
    if (uri !== undefined) return uri;
    throw this.error(
      code,
      `The prefix "${prefix}" is not declared${didYouMean(prefix, namespaces.bindings.keys())}`,
    );
  }

  /**
   * Returns what `parse` gives. If that fails, reports the error and returns a placeholder, so that compilation goes
   * on.
   */
  private parsed(parse: (site: ElementSite) => Expression): Expression {
    try {
      return parse(new ElementSite(this.owner));
    } catch (error) {
      // libxslt looks up the prefixes of an expression only as it evaluates it.
      if (error instanceof XsltError && error.code === "XPST0081") {
        this.owner.tolerate(error.locate(this.location), "That is an error if it is reached");
        return new ErrorExpression(error.code, error.description).at(this.location);
      }
      this.owner.module.diagnostics.reportThrown(error, this.location);
      return new Literal();
    }
  }
}

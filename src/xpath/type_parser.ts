import { quote } from "../model/error.ts";
import { isNCName } from "../model/names/name_syntax.ts";
import { XS_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { ATTRIBUTE, DOCUMENT, ELEMENT, type NodeKind, PROCESSING_INSTRUCTION } from "../model/tree/columns.ts";
import { AtomicType } from "../model/types/atomic_type.ts";
import { ChoiceType } from "../model/types/choice_type.ts";
import { ANY_ARRAY, ANY_FUNCTION, ANY_MAP, ArrayType, FunctionType, MapType } from "../model/types/function_types.ts";
import { type ItemType, Kinds } from "../model/types/item_type.ts";
import {
  AnnotatedNodeType,
  ANY_NODE,
  DocumentType,
  KIND_NAMES,
  NameTest,
  NODE_OF_KIND,
  NodeType,
} from "../model/types/node_type.ts";
import { type Field, RecordType } from "../model/types/record_type.ts";
import { ANY_ITEM, OCCURRENCES, ONE, SequenceType } from "../model/types/sequence_type.ts";
import { collapse } from "../model/whitespace.ts";
import { stringOf } from "./lexer.ts";
import { NameParser } from "./name_parser.ts";

/** The names that start a kind test. */
export const KIND_TESTS: ReadonlySet<string> = new Set([...KIND_NAMES, "node", "schema-element", "schema-attribute"]);
/** The built-in types of XML Schema that are not atomic. */
const OTHER_SCHEMA_TYPES = ["anyType", "untyped", "anySimpleType", "NMTOKENS", "IDREFS", "ENTITIES"];

/** The layer of the parser for sequence types (XPath 3.1 section 2.5.4), with the item types that 4.0 adds. */
export class TypeParser extends NameParser {
  parseSequenceType(): SequenceType {
    if (this.acceptCall("empty-sequence")) {
      this.expect(")");
      return SequenceType.EMPTY;
    }
    const item = this.parseItemType();
    const occurrence = OCCURRENCES.get(this.token.text);
    if (occurrence) this.next();
    return new SequenceType(item, occurrence ?? ONE);
  }

  parseItemType(): ItemType {
    this.deepen();
    const type = this.accept("(")
      ? this.parseChoice()
      : this.isKindTest
      ? this.parseKindTest()
      : this.token.kind === "name" && this.peek().text === "("
      ? this.parseKeywordType()
      : this.parseNamedType();
    this.depth--;
    return type;
  }

  /** Whether a kind test comes next. */
  get isKindTest(): boolean {
    return KIND_TESTS.has(this.token.text) && this.peek().text === "(";
  }

  parseKindTest(): NodeType {
    const { text: keyword } = this.next();
    this.expect("(");
    const test = this.parseKindArguments(keyword);
    this.expect(")");
    return test;
  }

  /** Moves past a keyword and an opening parenthesis, if they are next. */
  protected acceptCall(keyword: string): boolean {
    return this.is(keyword) && this.peek().text === "(" && this.accept(keyword) && this.accept("(");
  }

  /** The suggestion for a name that is no built-in type. */
  protected suggestType(name: QName): string {
    const names = Array.from(AtomicType.all(), ({ local }) => new QName(XS_NAMESPACE, local));
    return this.suggest(name, [...names, ...this.site.schema?.names("types") ?? []], this.site.defaultElementNamespace);
  }

  private requireVersion4(feature: string): void {
    if (!this.site.version4) throw this.error("XPST0003", `${feature} is part of XPath 4.0, which is not enabled here`);
  }

  private parseChoice(): ItemType {
    const alternatives = [this.parseItemType()];
    if (this.is("|")) this.requireVersion4("A choice of types");
    while (this.accept("|")) alternatives.push(this.parseItemType());
    this.expect(")");
    return alternatives.length === 1 ? alternatives[0] : new ChoiceType(alternatives);
  }

  private parseNamedType(): ItemType {
    const { start, text } = this.token;
    const name = this.parseName(this.site.defaultElementNamespace, "a type");
    const type = name.uri === XS_NAMESPACE
      ? AtomicType.named(name.local)
      : this.site.itemType(name) ?? this.site.schema?.itemType(name);
    if (!type) this.fault("XPST0051", () => `There is no atomic type ${text}${this.suggestType(name)}`, start);
    return type ?? AtomicType.named("error")!;
  }

  private parseKeywordType(): ItemType {
    if (this.acceptCall("function")) return this.parseFunctionTest();
    if (this.is("record") || this.is("type")) this.requireVersion4(`"${this.token.text}(...)"`);
    if (this.acceptCall("record")) return this.parseRecordTest();
    let type: ItemType;
    if (this.acceptCall("item")) type = ANY_ITEM;
    else if (this.acceptCall("map")) type = this.accept("*") ? ANY_MAP : this.parseEntryTypes();
    else if (this.acceptCall("array")) type = this.accept("*") ? ANY_ARRAY : new ArrayType(this.parseSequenceType());
    else if (this.acceptCall("type")) type = this.parseNamedType();
    else throw this.unexpected("a type");
    this.expect(")");
    return type;
  }

  private parseFunctionTest(): ItemType {
    if (this.accept("*")) {
      this.expect(")");
      return ANY_FUNCTION;
    }
    const parameters = this.parseList(")", () => this.parseSequenceType());
    this.expect("as");
    return new FunctionType({ parameters, result: this.parseSequenceType() });
  }

  private parseEntryTypes(): ItemType {
    const { start } = this.token;
    const key = this.site.version4 ? this.parseItemType() : this.parseNamedType();
    if (!key.within(Kinds.ATOMIC)) this.fault("XPST0051", () => `The key type ${key} of a map is not atomic`, start);
    this.expect(",");
    return new MapType(key, this.parseSequenceType());
  }

  private parseRecordTest(): ItemType {
    const fields = new Map<string, Field>();
    let extensible = false;
    this.parseList(")", () => {
      if (extensible) throw this.unexpected('")" after the "*" of a record type');
      if (this.accept("*")) return extensible = true;
      const { token } = this;
      const name = token.kind === "string" ? stringOf(token) : token.text;
      if (token.kind !== "string" && !isNCName(name)) throw this.unexpected("the name of a field");
      if (fields.has(name)) this.fault("XPST0003", () => `The record type has two fields ${quote(name)}`, token.start);
      this.next();
      const optional = this.accept("?");
      fields.set(name, { optional, type: this.accept("as") ? this.parseSequenceType() : SequenceType.ANY });
    });
    return new RecordType(fields, extensible);
  }

  private parseKindArguments(keyword: string): NodeType {
    const kind = KIND_NAMES.indexOf(keyword);
    if (keyword.startsWith("schema-")) return this.parseDeclaration(keyword === "schema-element" ? ELEMENT : ATTRIBUTE);
    if (this.is(")")) return NODE_OF_KIND[kind] ?? ANY_NODE;
    if (kind === ELEMENT || kind === ATTRIBUTE) return this.parseNameAndAnnotation(kind);
    if (kind === PROCESSING_INSTRUCTION) return this.parseTarget();
    const isElementTest = (this.is("element") || this.is("schema-element")) && this.isKindTest;
    if (kind === DOCUMENT && isElementTest) return new DocumentType(this.parseKindTest());
    throw this.unexpected('")"');
  }

  private parseDeclaration(kind: NodeKind): NodeType {
    const { start, text } = this.token;
    const { schema, defaultElementNamespace } = this.site;
    const unprefixed = kind === ELEMENT ? defaultElementNamespace : "";
    const name = this.parseName(unprefixed);
    const test = schema?.declarationTest(kind, name);
    if (test) return test;
    const hint = (): string =>
      schema
        ? this.suggest(name, schema.names(kind === ELEMENT ? "elements" : "attributes"), unprefixed)
        : ". Import one with xsl:import-schema, or give it in the option schemas";
    this.fault("XPST0008", () => `There is no schema that declares ${text}${hint()}`, start);
    return ANY_NODE;
  }

  private parseNameAndAnnotation(kind: number): NodeType {
    const { defaultElementNamespace, version4 } = this.site;
    if (this.token.kind === "wildcard" && !version4) throw this.unexpected('a name or "*"');
    const name = this.parseNameTest(kind === ELEMENT ? defaultElementNamespace : "");
    if (!this.accept(",")) return NodeType.of(kind, name);
    const { start, text } = this.token;
    const type = this.parseName(defaultElementNamespace, "the name of a type");
    const nillable = kind === ELEMENT && this.accept("?");
    const defined = this.site.schema?.typeTest(kind, name, type, nillable);
    if (defined) return defined;
    if (type.uri !== XS_NAMESPACE || !(AtomicType.named(type.local) || OTHER_SCHEMA_TYPES.includes(type.local))) {
      this.fault("XPST0008", () => `There is no type ${text}${this.suggestType(type)}`, start);
    }
    return new AnnotatedNodeType(kind, name, type.local, nillable);
  }

  private parseTarget(): NodeType {
    const { token } = this;
    const target = token.kind === "string" ? collapse(stringOf(token)) : token.text;
    if (!isNCName(target)) {
      if (token.kind !== "string") throw this.unexpected("the target of a processing instruction");
      this.fault("XPTY0004", () => `${quote(target)} cannot be the target of a processing instruction`, token.start);
    }
    this.next();
    return NodeType.of(PROCESSING_INSTRUCTION, new NameTest("", target));
  }
}

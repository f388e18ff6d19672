import { quote, XsltError } from "../../model/error.ts";
import { PUBLIC_ID } from "../../model/names/name_syntax.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { IS_ID, IS_IDREFS } from "../../model/tree/columns.ts";
import { decodeSpan } from "../../model/utf8.ts";
import { collapse } from "../../model/whitespace.ts";
import { collapseSpaces, readAttributeValue } from "../attribute_value.ts";
import { AMPERSAND, CLASSES, END, HASH, PERCENT, SPACE, STOPS_ENTITY_VALUE, STOPS_SECTION } from "../characters.ts";
import { ElementType, Entity, type ExternalId } from "./dtd.ts";
import type { DeclarationObserver } from "./observers.ts";
import { readComment, readProcessingInstruction } from "../markup.ts";
import { isNameToken } from "../name_table.ts";
import {
  enterSource,
  fetchSource,
  readCharacterReference,
  readEntityName,
  readParameterReference,
} from "../references.ts";
import type { Scanner } from "../scanner.ts";
import type { EntityText } from "../entity_text.ts";
import { ValueBuffer } from "../value_buffer.ts";

const ATTRIBUTE_TYPE = /^(CDATA|ID|IDREFS?|ENTITY|ENTITIES|NMTOKENS?|NOTATION)$/;
const DEFAULT_KEYWORDS = ["#REQUIRED", "#IMPLIED", "#FIXED"] as const;

/** Reads a document type declaration (XML 2.8), checks that it is well-formed, and fills in the scanner's `Dtd`. */
export class DtdParser {
  declare private readonly buffer: ValueBuffer;
  /**
   * How many entities were open where the current declaration began. The declaration must end before any of those
   * entities does.
   */
  private declarationDepth = 0;
  declare private readonly observer: DeclarationObserver | undefined;

  constructor(private readonly scanner: Scanner) {
    this.buffer = new ValueBuffer(scanner);
    this.observer = scanner.observers?.declarations;
  }

  /** Reads from `<!DOCTYPE` to its `>`, and then the external subset. */
  parse(): void {
    const scanner = this.scanner;
    const start = scanner.position;
    scanner.position += "<!DOCTYPE".length;
    this.requireSpace();
    const root = scanner.name("the name of the root element");
    this.observer?.doctype(root.text, start);
    const id = this.skipSpace() && !scanner.sees("[") && !scanner.sees(">") ? this.externalId() : undefined;
    if (id && !scanner.options.externalEntities) {
      scanner.dtd.whyUnread = `The DTD ${id.uri} was not read, because the option externalEntities is off`;
    }
    this.skipSpace();
    if (scanner.skip("[")) {
      this.subset();
      scanner.expect("]", "or a markup declaration");
      scanner.skipSpace();
    }
    scanner.expect(">", "to end the document type declaration");
    if (id && scanner.options.externalEntities) this.externalSubset(id, start);
  }

  /** A document is still well-formed without its external subset, so one that cannot be read is only a warning. */
  private externalSubset(id: ExternalId, reference: number): void {
    const scanner = this.scanner;
    let source: EntityText | undefined;
    let reason = `The DTD ${id.uri} was not found`;
    try {
      source = fetchSource(scanner, id, "dtd", reference);
    } catch (error) {
      if (!(error instanceof XsltError) || error.cause === undefined) throw error;
      reason = error.description;
    }
    if (source) this.parseFile(id, source, reference);
    else {
      scanner.dtd.whyUnread = reason;
      scanner.options.onWarning?.(new XsltError(scanner.errorCode, reason, { location: scanner.locate(reference) }));
    }
  }

  /** Reads the text of an external subset. */
  parseFile(id: ExternalId, source: EntityText, reference: number): void {
    const scanner = this.scanner;
    enterSource(scanner, new Entity("the DTD", id), source, reference);
    this.subset();
    if (scanner.peek() !== END) scanner.expected("a markup declaration");
    scanner.leave();
  }

  /** Reads declarations up to the first thing that is not one. */
  private subset(): void {
    const scanner = this.scanner;
    const depth = scanner.depth;
    /** For each open INCLUDE section, how many entities were open where it began. */
    const sections: number[] = [];
    for (;;) {
      scanner.skipSpace();
      this.declarationDepth = scanner.depth;
      if (scanner.peek() === PERCENT) readParameterReference(scanner);
      else if (scanner.sees("<!--")) readComment(scanner);
      else if (scanner.sees("<?")) readProcessingInstruction(scanner);
      else if (scanner.sees("<![")) this.conditionalSection(sections);
      else if (scanner.skip("<!")) this.declaration();
      else if (sections.at(-1) === scanner.depth) {
        scanner.expect("]]>", "or a markup declaration");
        sections.pop();
      } else if (scanner.depth === depth) return;
      else if (scanner.peek() === END) scanner.leave();
      else scanner.expected("a markup declaration");
    }
  }

  private conditionalSection(sections: number[]): void {
    const scanner = this.scanner;
    if (scanner.depth === 0) scanner.fail("A conditional section is not allowed in the internal subset");
    scanner.position += 3;
    this.observer?.opened();
    this.skipSpace();
    const keyword = this.keyword(/^(INCLUDE|IGNORE)$/, "INCLUDE or IGNORE");
    this.skipSpace();
    scanner.expect("[", `after ${keyword}`);
    this.observer?.closed("conditional section");
    if (keyword === "INCLUDE") return void sections.push(this.declarationDepth);
    for (let open = 1; open > 0;) {
      if (scanner.scan(STOPS_SECTION) === END) {
        if (scanner.depth === this.declarationDepth) scanner.expected('"]]>" to end the ignored section');
        scanner.leave();
      } else if (scanner.skip("<![")) open++;
      else if (scanner.skip("]]>")) open--;
      else scanner.position++;
    }
  }

  private declaration(): void {
    this.observer?.opened();
    const keyword = this.keyword(/^(ELEMENT|ATTLIST|ENTITY|NOTATION)$/, "ELEMENT, ATTLIST, ENTITY or NOTATION");
    this.requireSpace();
    if (keyword === "ELEMENT") this.elementDeclaration();
    else if (keyword === "ATTLIST") this.attributeListDeclaration();
    else if (keyword === "ENTITY") this.entityDeclaration();
    else this.notationDeclaration();
    this.skipSpace();
    this.scanner.expect(">", `to end the ${keyword} declaration`);
    this.observer?.closed("declaration");
  }

  private elementDeclaration(): void {
    const name = this.scanner.name("an element name");
    const type = name.elementType ??= new ElementType();
    const content: string[] = [];
    this.requireSpace();
    let hasElementContent = false;
    if (this.take("(", content)) {
      this.skipSpace();
      hasElementContent = !this.take("#PCDATA", content);
      if (hasElementContent) this.elementContent(content);
      else this.mixedContent(content);
    } else content.push(this.keyword(/^(EMPTY|ANY)$/, 'EMPTY, ANY or "("'));
    type.hasElementContent ??= hasElementContent;
    this.observer?.element(name.text, content);
  }

  /** Passes a sign of a content specification if it is at the cursor, and adds it to `content`. */
  private take(sign: string, content: string[]): boolean {
    if (!this.scanner.skip(sign)) return false;
    content.push(sign);
    if (sign === "(") this.observer?.opened();
    if (sign === ")") this.observer?.closed("group");
    return true;
  }

  private mixedContent(content: string[]): void {
    const scanner = this.scanner;
    let hasNames = false;
    for (this.skipSpace(); this.take("|", content); this.skipSpace()) {
      this.skipSpace();
      content.push(scanner.name("an element name").text);
      hasNames = true;
    }
    if (!this.take(")", content)) scanner.expected('")" or "|"');
    if (!this.take("*", content) && hasNames) scanner.expected('"*" after mixed content');
  }

  private elementContent(content: string[]): void {
    const scanner = this.scanner;
    const takeOccurrence = () => this.take("?", content) || this.take("*", content) || this.take("+", content);
    /** For each open group, its separator once that is known. */
    const groups: (string | undefined)[] = [undefined];
    for (;;) {
      for (this.skipSpace(); this.take("(", content); this.skipSpace()) groups.push(undefined);
      content.push(scanner.name('an element name or "("').text);
      takeOccurrence();
      for (this.skipSpace(); this.take(")", content); this.skipSpace()) {
        takeOccurrence();
        groups.pop();
        if (groups.length === 0) return;
      }
      const separator = groups[groups.length - 1] ??= scanner.sees("|") ? "|" : ",";
      if (!this.take(separator, content)) scanner.expected(`"${separator}" or ")"`);
    }
  }

  private attributeListDeclaration(): void {
    const scanner = this.scanner;
    const owner = scanner.name("an element name");
    const element = owner.elementType ??= new ElementType();
    while (this.skipSpace() && !scanner.sees(">")) {
      const name = scanner.name("an attribute name");
      const choices: string[] = [];
      this.requireSpace();
      const type = this.attributeType(choices);
      const isTokenized = type !== "CDATA";
      this.requireSpace();
      const keyword = DEFAULT_KEYWORDS.find((keyword) => scanner.skip(keyword));
      if (keyword === "#FIXED") this.requireSpace();
      const value = keyword === undefined || keyword === "#FIXED" ? this.defaultValue() : undefined;
      const defaultValue = value && isTokenized ? collapseSpaces(value) : value;
      this.observer?.attribute({ element: owner.text, name: name.text, type, choices, keyword, value: defaultValue });
      if (element.attributes.has(name)) continue;
      const flags = type === "ID" ? IS_ID : type.startsWith("IDREF") ? IS_IDREFS : 0;
      element.attributes.set(name, { name, isTokenized, flags, defaultValue });
      if (defaultValue !== undefined) element.defaults.push({ name, isTokenized, flags, defaultValue });
    }
  }

  /** Reads a type, and adds the values of an enumerated one to `choices`. */
  private attributeType(choices: string[]): string {
    const scanner = this.scanner;
    const type = scanner.sees("(") ? "enumeration" : this.keyword(ATTRIBUTE_TYPE, "an attribute type");
    if (type === "NOTATION") this.requireSpace();
    else if (type !== "enumeration") return type;
    scanner.expect("(", "after NOTATION");
    do {
      this.skipSpace();
      if (type === "NOTATION") choices.push(scanner.name("a notation name").text);
      else choices.push(this.keyword({ test: isNameToken }, "a name token"));
      this.skipSpace();
    } while (scanner.skip("|"));
    scanner.expect(")", 'or "|"');
    return type;
  }

  private defaultValue(): string {
    const scanner = this.scanner;
    const delimiter = scanner.openQuote("#REQUIRED, #IMPLIED or a default value");
    const start = scanner.position;
    this.buffer.clear();
    return readAttributeValue(scanner, delimiter, this.buffer) ??
      decodeSpan(scanner.bytes, start, scanner.position - 1);
  }

  private entityDeclaration(): void {
    const scanner = this.scanner;
    const dtd = scanner.dtd;
    const isParameter = scanner.skip("%");
    if (isParameter) this.requireSpace();
    const name = scanner.nameWithoutColon("the name of an entity");
    this.requireSpace();
    const id = scanner.sees('"') || scanner.sees("'") ? undefined : this.externalId();
    const entity = new Entity(`${isParameter ? "%" : "&"}${name.text};`, id ?? this.entityValue());
    entity.isDeclaredInDocument = this.declarationDepth === 0;
    if (id && !isParameter && this.skipSpace() && scanner.skip("NDATA")) {
      this.requireSpace();
      const notation = scanner.name("a notation name");
      this.observer?.unparsedEntity(name.text, notation.text);
      entity.isUnparsed = true;
    }
    const entities = isParameter ? dtd.parameterEntities : dtd.generalEntities;
    if (entities.has(name)) return;
    entities.set(name, entity);
    if (id && entity.isUnparsed) dtd.unparsedEntities.set(name.text, { systemId: id.uri, publicId: id.publicId });
  }

  /** The replacement text: characters and parameter entities are expanded now, general entities on use (XML 4.5). */
  private entityValue(): Uint8Array {
    const { scanner, buffer } = this;
    const depth = scanner.depth;
    const start = scanner.position;
    const delimiter = scanner.openQuote("a value");
    buffer.clear();
    for (;;) {
      const from = scanner.position;
      const stop = scanner.scan(STOPS_ENTITY_VALUE);
      const position = scanner.position;
      buffer.addSpan(from, position);
      if (stop === delimiter && scanner.depth === depth) break;
      if (stop === PERCENT) this.referenceInDeclaration();
      else if (stop === AMPERSAND && scanner.peek(1) === HASH) {
        buffer.addReferenced(readCharacterReference(scanner), position);
      } else if (stop !== END) {
        if (stop === AMPERSAND) readEntityName(scanner);
        else scanner.position++;
        buffer.addSpan(position, scanner.position);
      } else if (scanner.depth > depth) scanner.leave();
      else scanner.fail("This entity value has no closing quote", start);
    }
    scanner.position++;
    return buffer.toBytes();
  }

  private notationDeclaration(): void {
    const scanner = this.scanner;
    const name = scanner.nameWithoutColon("a notation name");
    this.observer?.notation(name.text);
    this.requireSpace();
    const isPublic = this.publicId() !== undefined;
    if (isPublic ? this.skipSpace() && !scanner.sees(">") : true) scanner.literal("a system identifier");
  }

  private externalId(): ExternalId {
    const scanner = this.scanner;
    const base = scanner.source.uri;
    const publicId = this.publicId();
    if (publicId !== undefined) this.requireSpace();
    const systemId = scanner.literal("a system identifier");
    return { uri: resolveReference(systemId, base), publicId };
  }

  /** Reads `PUBLIC` and its identifier, or `SYSTEM`. */
  private publicId(): string | undefined {
    const scanner = this.scanner;
    const keyword = this.keyword(/^(SYSTEM|PUBLIC)$/, "SYSTEM or PUBLIC");
    this.requireSpace();
    if (keyword === "SYSTEM") return undefined;
    const start = scanner.position;
    const id = scanner.literal("a public identifier");
    if (!PUBLIC_ID.test(id)) scanner.fail(`${quote(id)} has a character that a public identifier cannot have`, start);
    return collapse(id);
  }

  private keyword(syntax: Pick<RegExp, "test">, what: string): string {
    const scanner = this.scanner;
    const start = scanner.position;
    const token = scanner.token();
    if (syntax.test(token)) return token;
    scanner.position = start;
    return scanner.expected(what);
  }

  /** Passes whitespace inside a declaration, where the two ends of a parameter entity count as spaces (XML 4.4.8). */
  private skipSpace(): boolean {
    const scanner = this.scanner;
    for (let skipped = false;; skipped = true) {
      if (scanner.skipSpace()) continue;
      if (scanner.peek() === END && scanner.depth > this.declarationDepth) scanner.leave();
      else if (scanner.peek() === PERCENT && !(CLASSES[scanner.peek(1)] & SPACE)) this.referenceInDeclaration();
      else return skipped;
    }
  }

  private requireSpace(): void {
    if (!this.skipSpace()) this.scanner.expected("a space");
  }

  private referenceInDeclaration(): void {
    const scanner = this.scanner;
    if (scanner.source === scanner.document) {
      scanner.fail('In the internal subset, a declaration cannot refer to a parameter entity. Write "&#37;" for "%"');
    }
    readParameterReference(scanner);
  }
}

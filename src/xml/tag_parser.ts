import { quote } from "../model/error.ts";
import type { Sink } from "../model/events/sink.ts";
import { XML_NAMESPACE } from "../model/names/namespace_uris.ts";
import { type QName, XML_ID, XML_SPACE } from "../model/names/qname.ts";
import { IS_ID } from "../model/tree/columns.ts";
import { decodeSpan } from "../model/utf8.ts";
import { trim } from "../model/whitespace.ts";
import { collapseSpaces, readAttributeValue } from "./attribute_value.ts";
import { EQUALS, GREATER, SLASH } from "./characters.ts";
import type { ElementType } from "./dtd/dtd.ts";
import type { ContentObserver } from "./dtd/observers.ts";
import type { Locations, ValuePiece } from "./locations.ts";
import type { RawName } from "./name_table.ts";
import type { NamespaceScope } from "./namespace_scope.ts";
import type { Scanner } from "./scanner.ts";
import { ValueBuffer } from "./value_buffer.ts";

/** An attribute of the tag being read. The objects are reused from tag to tag. */
class Attribute {
  /** Where its name starts. */
  position = 0;
  /** The span between its quotes. */
  start = 0;
  end = 0;
  /** Its value, if that differs from the text of the span. */
  value: string | undefined = undefined;
  pieces: readonly ValuePiece[] | undefined = undefined;
  flags = 0;

  constructor(public name: RawName) {}
}

/** Reads start tags. Nothing can be sent before the tag ends, since its last attribute may declare its namespace. */
export class TagParser {
  /** Whether the last tag was an empty-element tag. */
  isEmpty = false;
  /** The value of `xml:space` on the last tag. */
  xmlSpace: string | undefined = undefined;
  private readonly attributes: Attribute[] = [];
  private count = 0;
  /** The serial number of the current tag. A name records it, so that a duplicate attribute can be detected. */
  private serial = 0;
  /** The first attribute with a prefix, and the keys of all of them once there are two. */
  private firstPrefixed: QName | undefined = undefined;
  private prefixedKeys: Set<string> | undefined = undefined;
  declare private readonly buffer: ValueBuffer;

  constructor(
    private readonly scanner: Scanner,
    private readonly scope: NamespaceScope,
    public sink: Sink,
    public locations: Locations | undefined,
  ) {
    this.buffer = new ValueBuffer(scanner, locations !== undefined);
  }

  /** Reads the rest of the tag that starts at `start` with this name, and sends it. Returns the expanded name. */
  parse(element: RawName, start: number, depth: number): QName {
    const { scanner, attributes } = this;
    this.serial++;
    this.count = 0;
    this.xmlSpace = this.firstPrefixed = this.prefixedKeys = undefined;
    this.readAttributes(element);
    const type = element.elementType;
    const written = this.count;
    if (type !== undefined) this.addDefaults(type, start);
    if (scanner.observers?.content) this.tell(scanner.observers.content, element, start, written);
    if (type !== undefined) this.applyTypes(type, written);
    for (let i = 0; i < this.count; i++) {
      const { name, position } = attributes[i];
      if (name.written.declaresNamespace) this.scope.declare(name, this.valueOf(attributes[i]), depth, position);
    }
    this.scope.open(depth);
    const name = this.expand(element, element.prefix.uri, start + 1);
    this.locations?.add(scanner.source, scanner.offsetOf(start));
    this.sink.startElement(name, this.scope.current);
    for (let i = 0; i < this.count; i++) if (!attributes[i].name.written.declaresNamespace) this.send(attributes[i]);
    return name;
  }

  private readAttributes(element: RawName): void {
    const scanner = this.scanner;
    for (;;) {
      const isSpaced = scanner.skipSpace();
      const byte = scanner.peek();
      if (byte === GREATER || byte === SLASH && scanner.peek(1) === GREATER) {
        this.isEmpty = byte === SLASH;
        scanner.position += byte === SLASH ? 2 : 1;
        return;
      }
      if (!isSpaced) scanner.expected(`a space, ">" or "/>" in the tag <${element.text}>`);
      this.readAttribute();
    }
  }

  private readAttribute(): void {
    const scanner = this.scanner;
    const position = scanner.position;
    const name = scanner.name('an attribute name, ">" or "/>"');
    if (name.lastTag === this.serial) scanner.fail(`The attribute ${quote(name.text)} is given twice`, position);
    scanner.skipSpace();
    if (scanner.peek() !== EQUALS) scanner.expected(`"=" after the attribute name ${quote(name.text)}`);
    scanner.position++;
    scanner.skipSpace();
    const attribute = this.add(name, position);
    const delimiter = scanner.openQuote("an attribute value");
    attribute.start = scanner.position;
    attribute.value = readAttributeValue(scanner, delimiter, this.buffer);
    attribute.end = scanner.position - 1;
    attribute.pieces = this.buffer.pieces;
    this.buffer.clear();
  }

  private add(name: RawName, position: number): Attribute {
    if (this.count === this.attributes.length) this.attributes.push(new Attribute(name));
    const attribute = this.attributes[this.count++];
    name.lastTag = this.serial;
    attribute.name = name;
    attribute.position = position;
    attribute.flags = 0;
    return attribute;
  }

  /** @param written How many of the attributes are in the tag. The others are defaults. */
  private tell(observer: ContentObserver, element: RawName, start: number, written: number): void {
    observer.startTag(element.text, start);
    for (let i = 0; i < this.count; i++) {
      const attribute = this.attributes[i];
      observer.attribute(attribute.name.text, this.valueOf(attribute), attribute.position, i >= written);
    }
    observer.endOfAttributes();
  }

  private applyTypes(type: ElementType, written: number): void {
    for (let i = 0; i < written; i++) {
      const attribute = this.attributes[i];
      const definition = type.attributes.get(attribute.name);
      if (definition?.isTokenized) this.tokenize(attribute, definition.flags);
    }
  }

  private addDefaults(type: ElementType, start: number): void {
    for (const { name, defaultValue, flags } of type.defaults) {
      if (name.lastTag === this.serial || (this.scanner.options.omitsDefaults && !name.written.declaresNamespace)) {
        continue;
      }
      this.scanner.charge(name.written.length + defaultValue.length);
      const attribute = this.add(name, start);
      attribute.value = defaultValue;
      attribute.pieces = undefined;
      attribute.flags = flags;
    }
  }

  private tokenize(attribute: Attribute, flags: number): void {
    const value = this.valueOf(attribute);
    const collapsed = collapseSpaces(value);
    if (collapsed !== value) attribute.value = collapsed;
    attribute.flags = flags;
  }

  private send(attribute: Attribute): void {
    const scanner = this.scanner;
    const raw = attribute.name;
    const name = raw.prefix.text === "" ? this.expand(raw, "", attribute.position) : this.expandPrefixed(attribute);
    const { position, start, value, flags } = attribute;
    const place = value === undefined && scanner.isInFile ? start : attribute.pieces;
    this.locations?.add(scanner.source, scanner.offsetOf(position), place);
    if (value !== undefined || scanner.bytes !== scanner.document.bytes) {
      this.sink.attribute(name, this.valueOf(attribute), flags);
    } else this.sink.attributeSpan(name, scanner.bytes, start, attribute.end, flags);
  }

  private expandPrefixed(attribute: Attribute): QName {
    const name = this.expand(attribute.name, attribute.name.prefix.uri, attribute.position);
    if (this.firstPrefixed === undefined) this.firstPrefixed = name;
    else {
      const keys = this.prefixedKeys ??= new Set([this.firstPrefixed.key]);
      if (keys.has(name.key)) this.scanner.fail(`The attribute ${name.key} is given twice`, attribute.position);
      keys.add(name.key);
    }
    if (name.uri === XML_NAMESPACE) {
      if (name.key === XML_ID.key) this.tokenize(attribute, IS_ID);
      else if (name.key === XML_SPACE.key) this.xmlSpace = trim(this.valueOf(attribute));
    }
    return name;
  }

  private expand(name: RawName, uri: string, position: number): QName {
    if (!name.written.isQName) {
      this.scanner.fail(`The name ${quote(name.text)} is not of the form prefix:local`, position);
    }
    if (uri === "" && name.prefix.text !== "") {
      this.scanner.fail(`The prefix of ${quote(name.text)} is not declared. Add xmlns:${name.prefix.text}`, position);
    }
    return name.expand(uri);
  }

  private valueOf({ value, start, end }: Attribute): string {
    return value ?? decodeSpan(this.scanner.bytes, start, end);
  }
}

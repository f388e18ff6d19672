import { type Location, quote, unicodeNotation, XsltError } from "../model/error.ts";
import { expansionLimit, limitError } from "../model/limits.ts";
import { decodeSpan } from "../model/utf8.ts";
import { adviceOnDocument } from "./advice.ts";
import * as characters from "./characters.ts";
import { Dtd, type Entity } from "./dtd/dtd.ts";
import type { Observers } from "./dtd/observers.ts";
import { NameTable, type RawName } from "./name_table.ts";
import type { ParserSettings } from "./parser_settings.ts";
import type { EntityText } from "./entity_text.ts";

// V8 loads an imported constant at each use, but folds one of this module into the loops below.
// Destructuring would make a bundler write out the whole module as an object.
const APOSTROPHE = characters.APOSTROPHE;
const CHECKED = characters.CHECKED;
const CLASSES = characters.CLASSES;
const codePointAt = characters.codePointAt;
const END = characters.END;
const IN_NAME = characters.IN_NAME;
const isXmlCharacter = characters.isXmlCharacter;
const QUOTE = characters.QUOTE;
const SPACE = characters.SPACE;
const STOPS_SECTION = characters.STOPS_SECTION;
const utf8Length = characters.utf8Length;

/** An entity that the scanner is in, and what it goes back to afterwards. */
interface OpenEntity {
  readonly entity: Entity;
  readonly bytes: Uint8Array;
  readonly position: number;
  readonly source: EntityText;
  readonly referenceOffset: number;
}

/**
 * A cursor in UTF-8, with the stack of the entities that led to it. It validates the characters that it passes. No
 * method crosses the end of an entity, which is how markup is kept from doing so.
 */
export class Scanner {
  declare bytes: Uint8Array;
  position = 0;
  /** The innermost file. Inside an internal entity, `bytes` is not that file's. */
  declare source: EntityText;
  readonly names: NameTable = new NameTable();
  readonly dtd: Dtd = new Dtd();
  declare readonly errorCode: string;
  declare readonly observers: Observers | undefined;
  /** What the XML declaration says. */
  version = "1.0";
  isStandalone = false;
  /** Inside an internal entity, the offset in `source` of the reference that led there. */
  private referenceOffset = 0;
  private readonly openEntities: OpenEntity[] = [];
  declare private expansionLimit: number;
  private expansion = 0;
  /** The bytes of the document, or of its first block. */
  declare private readonly start: Uint8Array;

  constructor(public document: EntityText, readonly options: ParserSettings) {
    this.source = document;
    this.bytes = document.bytes;
    this.start = document.bytes;
    this.errorCode = options.errorCode ?? "FODC0002";
    this.expansionLimit = expansionLimit(options.limits, document.bytes.length);
    this.observers = options.observe?.(this);
  }

  /**
   * Goes on to the next block of a document that comes in blocks. No entity may be open.
   * @param size How much of the document has arrived, on which the limit on entity expansion is based.
   */
  moveTo(block: EntityText, size: number): void {
    this.document = this.source = block;
    this.bytes = block.bytes;
    this.position = 0;
    this.expansionLimit = expansionLimit(this.options.limits, size);
  }

  /** How many entities are open. */
  get depth(): number {
    return this.openEntities.length;
  }

  /** Whether the cursor is in a file, as opposed to an internal entity. */
  get isInFile(): boolean {
    return this.bytes === this.source.bytes;
  }

  /** Goes into the replacement text of an entity, whose reference starts at `reference`. */
  enter(entity: Entity, content: Uint8Array, reference: number): void {
    if (entity.isOpen) this.fail(`${entity.label} refers to itself`, reference);
    const { bytes, position, source, referenceOffset } = this;
    this.openEntities.push({ entity, bytes, position, source, referenceOffset });
    entity.isOpen = true;
    this.referenceOffset = this.offsetOf(reference);
    this.source = entity.source ?? source;
    this.bytes = content;
    this.position = 0;
  }

  /** Goes back to just after the reference to the innermost entity. */
  leave(): void {
    const openEntity = this.openEntities.pop()!;
    openEntity.entity.isOpen = false;
    this.bytes = openEntity.bytes;
    this.position = openEntity.position;
    this.source = openEntity.source;
    this.referenceOffset = openEntity.referenceOffset;
  }

  /** Counts bytes that the DTD adds to the document against their limit. */
  charge(length: number): void {
    this.expansion += length;
    if (this.expansion <= this.expansionLimit) return;
    const what = `Entities and attribute defaults expand to more than ${this.expansionLimit} bytes`;
    throw limitError("entityExpansion", what, this.locate(this.position));
  }

  /** The byte at the cursor, or so many after it; `END` if there is none. */
  peek(ahead = 0): number {
    const position = this.position + ahead;
    return position < this.bytes.length ? this.bytes[position] : END;
  }

  /** Whether this ASCII text is at the cursor. */
  sees(text: string): boolean {
    for (let i = 0; i < text.length; i++) if (this.peek(i) !== text.charCodeAt(i)) return false;
    return true;
  }

  /** Passes this ASCII text if it is at the cursor. */
  skip(text: string): boolean {
    if (!this.sees(text)) return false;
    this.position += text.length;
    return true;
  }

  expect(text: string, purpose: string): void {
    if (!this.skip(text)) this.expected(`${quote(text)} ${purpose}`);
  }

  /** Passes any whitespace, and says whether there was some. */
  skipSpace(): boolean {
    const bytes = this.bytes;
    const start = this.position;
    let position = start;
    while (position < bytes.length && (CLASSES[bytes[position]] & SPACE) !== 0) position++;
    this.position = position;
    return position > start;
  }

  /** Passes characters up to the first byte in one of these classes. Returns that byte, or `END`. */
  scan(stops: number): number {
    const bytes = this.bytes;
    const end = bytes.length;
    const wanted = stops | CHECKED;
    let position = this.position;
    while (position < end) {
      const byte = bytes[position];
      const classes = CLASSES[byte];
      if ((classes & wanted) === 0) position++;
      else if ((classes & CHECKED) !== 0) position = this.afterCharacter(position);
      else {
        this.position = position;
        return byte;
      }
    }
    this.position = end;
    return END;
  }

  /** Passes characters up to and including `terminator`, and returns where that starts. */
  scanPast(terminator: string, what: string, start: number): number {
    for (; this.scan(STOPS_SECTION) !== END; this.position++) {
      if (this.skip(terminator)) return this.position - terminator.length;
    }
    return this.fail(`This ${what} is never closed by ${quote(terminator)}`, start);
  }

  /** Reads a `Name`. `what` describes the expected name, for the error if there is none. */
  name(what: string): RawName {
    const name = this.names.find(this.bytes, this.position) ?? this.newName(what);
    this.position += name.written.length;
    return name;
  }

  /** Reads the name of an entity, a notation or a processing instruction's target. */
  nameWithoutColon(what: string): RawName {
    const start = this.position;
    const name = this.name(what);
    if (name.text.includes(":")) {
      this.fail(`Expected ${what}, which has no colon, but found ${quote(name.text)}`, start);
    }
    return name;
  }

  /** Reads a run of the bytes that may be in a name. */
  token(): string {
    const start = this.position;
    while (this.peek() !== END && CLASSES[this.peek()] & IN_NAME) this.position = this.afterCharacter(this.position);
    return decodeSpan(this.bytes, start, this.position);
  }

  /** Passes an opening quotation mark, and returns it. */
  openQuote(what: string): number {
    const delimiter = this.peek();
    if (delimiter !== QUOTE && delimiter !== APOSTROPHE) this.expected(`${what} in quotes`);
    this.position++;
    return delimiter;
  }

  /** Reads a quoted string in which nothing is markup. */
  literal(what: string): string {
    const start = this.position;
    const delimiter = String.fromCharCode(this.openQuote(what));
    return decodeSpan(this.bytes, start + 1, this.scanPast(delimiter, "literal", start));
  }

  /** The offset in `source` that stands for a position in `bytes`. */
  offsetOf(position: number): number {
    return this.isInFile ? position : this.referenceOffset;
  }

  locate(position: number): Location {
    return this.source.locate(this.offsetOf(position));
  }

  fail(description: string, position: number = this.position): never {
    if (!this.isInFile) description += `, in the replacement text of ${this.openEntities.at(-1)!.entity.label}`;
    else if (this.source === this.document) description += adviceOnDocument(this.start, this.options.expected);
    throw new XsltError(this.errorCode, description, { location: this.locate(position) });
  }

  /** Fails because something else is at the cursor. */
  expected(what: string): never {
    const start = this.position;
    if (this.peek() === END) this.fail(`Expected ${what}, but the ${this.depth > 0 ? "entity" : "document"} ends`);
    const found = this.token() || decodeSpan(this.bytes, start, this.afterCharacter(start));
    // A no-break space or a second byte-order mark would look like nothing at all.
    const invisible = /[\p{Z}\p{Cf}]/u.exec(found.replace(" ", ""))?.[0].codePointAt(0);
    const note = invisible === undefined ? "" : ` (with ${unicodeNotation(invisible)})`;
    return this.fail(`Expected ${what}, but found ${quote(found)}${note}`, start);
  }

  private newName(what: string): RawName {
    const bytes = this.bytes;
    const start = this.position;
    let end = start;
    while (end < bytes.length && (CLASSES[bytes[end]] & IN_NAME) !== 0) end = this.afterCharacter(end);
    return this.names.add(bytes, start, end) ?? this.expected(what);
  }

  /** Validates the character at a position, and returns the position after it. */
  private afterCharacter(position: number): number {
    const code = codePointAt(this.bytes, position);
    return isXmlCharacter(code) ? position + utf8Length(code) : this.badCharacter(code, position);
  }

  /**
   * Fails for a character that XML does not allow. The exception is a control character of XML 1.1 that a reference has
   * put in an internal entity.
   */
  private badCharacter(code: number, position: number): number {
    if (characters.isControl(code) && this.version === "1.1" && !this.isInFile) return position + 1;
    if (code >= 0) this.fail(`The character ${unicodeNotation(code)} is not allowed in XML`, position);
    return this.fail(
      `The byte 0x${
        this.bytes[position].toString(16).toUpperCase()
      } is not valid here in UTF-8, the encoding that the ` +
        `file declares or has by default. Save it as UTF-8, or declare its real encoding, as in ` +
        `<?xml version="1.0" encoding="windows-1252"?>`,
      position,
    );
  }
}

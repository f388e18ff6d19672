import type { QName } from "../model/names/qname.ts";
import * as columns from "../model/tree/columns.ts";
import type { TreeBuilder } from "../model/tree/tree_builder.ts";
import * as characters from "./characters.ts";
import type { NestingLevel } from "./nesting_level.ts";
import type { Locations } from "./locations.ts";
import type { Prefix, RawName } from "./name_table.ts";
import type { NamespaceScope } from "./namespace_scope.ts";
import type { Scanner } from "./scanner.ts";
import type { EntityText } from "./entity_text.ts";

// V8 loads an imported constant at each use, but folds one of this module into the loops below.
// Destructuring would make a bundler write out the whole module as an object.
const ATTRIBUTE = columns.ATTRIBUTE;
const ELEMENT = columns.ELEMENT;
const TEXT = columns.TEXT;
const AMPERSAND = characters.AMPERSAND;
const APOSTROPHE = characters.APOSTROPHE;
const BANG = characters.BANG;
const BLANK = characters.BLANK;
const CLOSE_BRACKET = characters.CLOSE_BRACKET;
const EQUALS = characters.EQUALS;
const GREATER = characters.GREATER;
const LESS = characters.LESS;
const LINE_FEED = characters.LINE_FEED;
const QUOTE = characters.QUOTE;
const CLASSES = characters.CLASSES;
const codePointAt = characters.codePointAt;
const IN_NAME = characters.IN_NAME;
const isAllSpace = characters.isAllSpace;
const isXmlCharacter = characters.isXmlCharacter;
const SLASH = characters.SLASH;
const SPACE = characters.SPACE;
const TAB = characters.TAB;
const utf8Length = characters.utf8Length;

/** Returned in place of a position when a tag needs the full parser. Nothing of the tag has been consumed. */
const DECLINED = -1;

// Four bytes are tested at once, as one 32-bit word. Multiplying a byte by `EACH_BYTE` repeats it across a word.
const EACH_BYTE = 0x01010101;
const TOP_BITS = 0x80808080;
const BLANKS = BLANK * EACH_BYTE;
const LESS_SIGNS = LESS * EACH_BYTE;
const AMPERSANDS = AMPERSAND * EACH_BYTE;

// In UTF-8, a byte from 0xC2 to 0xDF starts a character of two bytes, and each later byte has the form 10xxxxxx.
const FIRST_NON_ASCII = 0x80;
const FIRST_LEAD_OF_TWO = 0xC2;
const FIRST_LEAD_OF_THREE = 0xE0;
const CONTINUATION_MASK = 0xC0;
const CONTINUATION = 0x80;

/**
 * The position of the first byte that is "<", "&", `stop`, a control character or outside ASCII.
 *
 * Each test marks a byte by setting its top bit, which a byte outside ASCII has already. Subtracting from a smaller
 * byte wraps around and sets it; XOR turns an equal byte into zero, which is smaller than one. A wrap borrows from the
 * next byte and may mark it falsely, but only after a true mark, and only the first mark is used.
 */
function nextSpecial(view: DataView, position: number, stop: number): number {
  for (const stops = stop * EACH_BYTE | 0;; position += 4) {
    const word = view.getInt32(position, true);
    const controls = word - BLANKS;
    const lessSigns = (word ^ LESS_SIGNS) - EACH_BYTE;
    const ampersands = (word ^ AMPERSANDS) - EACH_BYTE;
    const stopBytes = (word ^ stops) - EACH_BYTE;
    const marks = (word | controls | lessSigns | ampersands | stopBytes) & TOP_BITS;
    if (marks === 0) continue;
    // The word is little-endian, so its first byte is its lowest. A number and its negation share just their lowest
    // bit; `~marks + 1` is that negation in two's complement.
    const lowestMark = marks & (~marks + 1);
    const bitIndex = 31 - Math.clz32(lowestMark);
    return position + (bitIndex >> 3);
  }
}

/**
 * The end of a run of valid characters that need no processing. The run is in text if `stop` is "]", and otherwise in
 * an attribute value.
 */
function endOfRun(bytes: Uint8Array, view: DataView, position: number, stop: number): number {
  for (;;) {
    position = nextSpecial(view, position, stop);
    const byte = bytes[position];
    if (byte < FIRST_NON_ASCII) {
      if (stop !== CLOSE_BRACKET || (byte !== LINE_FEED && byte !== TAB)) return position;
      position++;
    } else if (
      byte >= FIRST_LEAD_OF_TWO && byte < FIRST_LEAD_OF_THREE &&
      (bytes[position + 1] & CONTINUATION_MASK) === CONTINUATION
    ) {
      // XML allows every character of two bytes, so there is no need to decode it.
      position += 2;
    } else {
      const code = codePointAt(bytes, position);
      if (!isXmlCharacter(code)) return position;
      position += utf8Length(code);
    }
  }
}

/**
 * The fast path of the parser. It reads what makes up most of any document: text without references, and tags that
 * declare nothing and whose names have been seen before. It stops in front of anything else, including any fault, and
 * leaves that to the `ContentParser`. So it needs to know only the shape of a tag, and raises no error.
 */
export class PlainReader {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly source: EntityText;
  /**
   * The position of a "<" near the end. No text or name extends past a "<", so before it no loop has to check for the
   * end of the bytes.
   */
  private readonly limit: number;
  private lastName: RawName | undefined = undefined;
  private readonly cachedNames: RawName[] = [];

  /** @param strips Whether whitespace-only text is dropped from the elements of a name, `xml:space` aside. */
  constructor(
    private readonly scanner: Scanner,
    private readonly scope: NamespaceScope,
    private readonly builder: TreeBuilder,
    private readonly strips: (element: QName) => boolean,
    private readonly locations: Locations | undefined,
  ) {
    this.source = scanner.document;
    const bytes = this.bytes = scanner.document.bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.limit = bytes.length < 4 ? -1 : bytes.lastIndexOf(LESS, bytes.length - 4);
    builder.adopts(bytes);
  }

  /** Reads on from the start of a text node or tag in the document entity. Returns the level that it stops in. */
  read(level: NestingLevel): NestingLevel {
    const { bytes, builder, limit, scanner } = this;
    let position = scanner.position;
    while (position < limit) {
      const start = position;
      let end = start;
      // Indentation is the commonest text.
      if (bytes[end] === LINE_FEED) { while (bytes[++end] === BLANK); }
      if (bytes[end] !== LESS) end = endOfRun(bytes, this.view, end, CLOSE_BRACKET);
      if (bytes[end] !== LESS || end === limit || bytes[end + 1] === BANG) break;
      if (start < end && !(level.stripsSpace && isAllSpace(bytes, start, end))) {
        builder.add(TEXT, start, end);
        this.locations?.addPlain(scanner.document, start, start);
      }
      position = end;
      if (bytes[end + 1] === SLASH) {
        const name = level.name!;
        if (level.depth <= 1 || !name.startsAt(this.view, end + 2) || bytes[end + 2 + name.length] !== GREATER) break;
        position = end + 3 + name.length;
        builder.endElement();
        this.scope.close(level.depth);
        level = level.outer!;
      } else {
        const close = this.startTag(end, level);
        if (close === DECLINED) break;
        position = close + 1;
        if (bytes[close - 1] === SLASH) builder.endElement();
        else level = level.inner!;
      }
    }
    scanner.position = position;
    return level;
  }

  /** Clears what it has cached on the names, which is valid only for its own builder. */
  clearCachedNames(): void {
    for (const name of this.cachedNames) name.plainIn = undefined;
  }

  /** Opens the element whose tag is at `start`, and returns the position of the ">". */
  private startTag(start: number, outer: NestingLevel): number {
    const { builder } = this;
    const level = outer.inner;
    const name = this.nameAt(start + 1);
    const namespaces = this.scope.current;
    if (level === undefined || name === undefined) return DECLINED;
    if (name.plainIn !== namespaces && !this.cacheElement(name)) return DECLINED;
    const row = builder.openElement(ELEMENT | name.elementBits, namespaces);
    const end = start + 1 + name.length;
    this.locations?.addPlain(this.scanner.document, start, -1);
    // The position tells this tag from any other. Its complement is negative, unlike the serials of the full parser.
    const serial = ~start;
    const close = this.bytes[end] === GREATER ? end : this.attributes(end, serial);
    if (close === DECLINED) {
      builder.retract(row);
      this.locations?.retract(row);
    }
    level.name = name;
    level.source = this.source;
    level.position = start;
    level.entityDepth = 0;
    level.preservesSpace = outer.preservesSpace;
    level.stripsSpace = name.stripsSpace && !outer.preservesSpace;
    return close;
  }

  /** Reads attributes up to the ">", whose position it returns. No other tag has the same `serial`. */
  private attributes(position: number, serial: number): number {
    const { bytes, builder } = this;
    for (let prefix: Prefix | undefined;;) {
      const previous = position;
      while ((CLASSES[bytes[position]] & SPACE) !== 0) position++;
      if (bytes[position] === GREATER) return position;
      if (bytes[position] === SLASH) return bytes[position + 1] === GREATER ? position + 1 : DECLINED;
      const name = position > previous ? this.nameAt(position) : undefined;
      if (name === undefined || name.lastTag === serial || !name.isPlainAttribute) return DECLINED;
      name.lastTag = serial;
      let uri = "";
      if (name.isPrefixed) {
        // Two prefixes may be bound to one namespace and hide a duplicate attribute, so a tag with two is declined.
        prefix ??= name.prefix;
        uri = prefix.uri;
        if (name.prefix !== prefix || uri === "") return DECLINED;
      }
      const start = position + name.length + 2;
      const delimiter = bytes[start - 1];
      if (bytes[start - 2] !== EQUALS || (delimiter !== QUOTE && delimiter !== APOSTROPHE)) return DECLINED;
      const end = endOfRun(bytes, this.view, start, delimiter);
      if (bytes[end] !== delimiter) return DECLINED;
      builder.add(ATTRIBUTE | builder.nameBits(name.expand(uri)), start, end);
      this.locations?.addPlain(this.scanner.document, position, start);
      position = end + 1;
    }
  }

  /**
   * The name at a position, if it is a known one. The name that followed the previous name last time is tried first.
   */
  private nameAt(position: number): RawName | undefined {
    const last = this.lastName;
    let name = last?.successor;
    if (
      name === undefined || !name.startsAt(this.view, position) ||
      (CLASSES[this.bytes[position + name.length]] & IN_NAME) !== 0
    ) {
      name = this.scanner.names.find(this.bytes, position);
      if (last !== undefined) last.successor = name;
    }
    return this.lastName = name;
  }

  /**
   * Caches on a name what its elements need under the present namespaces. Returns false if they need the full parser.
   */
  private cacheElement(name: RawName): boolean {
    const { uri } = name.prefix;
    if (!name.isQName || name.elementType !== undefined || (name.isPrefixed && uri === "")) return false;
    if (name.plainIn === undefined) this.cachedNames.push(name);
    name.plainIn = this.scope.current;
    name.elementBits = this.builder.nameBits(name.expand(uri));
    name.stripsSpace = this.strips(name.expand(uri));
    return true;
  }
}

import type { QName } from "../model/names/qname.ts";
import * as columns from "../model/tree/columns.ts";
import type { TreeBuilder } from "../model/tree/tree_builder.ts";
import * as characters from "./characters.ts";
import { NestingLevel } from "./nesting_level.ts";
import type { Locations } from "./locations.ts";
import type { NamespaceScope } from "./namespace_scope.ts";
import * as plainNames from "./plain_names.ts";
import { Field, PlainNames } from "./plain_names.ts";
import * as plainValues from "./plain_values.ts";
import { referencingValue } from "./plain_values.ts";
import type { Scanner } from "./scanner.ts";

// These are read for each byte. See "Constants in hot loops" in docs/architecture.md.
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
const IN_NAME = characters.IN_NAME;
const SLASH = characters.SLASH;
const TAB = characters.TAB;
const endOfRun = plainValues.endOfRun;
const FIRST_SLOT = plainNames.FIRST_SLOT;
const SLOTS = plainNames.SLOTS;
const startsWithName = plainNames.startsWithName;
const UNKNOWN_NAME = plainNames.UNKNOWN_NAME;
const LENGTH = Field.LENGTH;
const SUCCESSOR = Field.SUCCESSOR;
const ELEMENT_SCOPE = Field.ELEMENT_SCOPE;
const ELEMENT_TAG = Field.ELEMENT_TAG;
const STRIPS_SPACE = Field.STRIPS_SPACE;
const ATTRIBUTE_SCOPE = Field.ATTRIBUTE_SCOPE;
const ATTRIBUTE_TAG = Field.ATTRIBUTE_TAG;
const PREFIX = Field.PREFIX;
const LAST_OWNER = Field.LAST_OWNER;

/** How many elements the inner loop may have open. The full parser opens the next, and the loop starts again in it. */
const MOST_OPENED = 32;

/** How often the inner loop may start one tag again, since it reads all the attributes each time. */
const MOST_ATTEMPTS = 12;
const NO_OFFSETS = new Int32Array(0);

// What the inner loop needs before it can go on: the full parser, or one of the steps of `PlainReader.supply`.
const FULL_PARSER = 0;
const NEW_NAME = 1;
const ELEMENT_DETAILS = 2;
const ATTRIBUTE_DETAILS = 3;
const VALUE_WITH_REFERENCES = 4;

/**
 * The fast path of the parser. It reads what makes up most of any document: text, references to characters, and tags
 * that declare nothing. It stops in front of anything else, including any fault, and leaves that to the
 * `ContentParser`. So it needs to know only the shape of a tag, and raises no error.
 */
export class PlainReader {
  declare private readonly bytes: Uint8Array;
  declare private readonly view: DataView;
  /**
   * The position of a "<" near the end. No text or name extends past a "<", so before it no loop has to check for the
   * end of the bytes.
   */
  declare private readonly limit: number;
  declare private readonly names: PlainNames;
  /** The last name of the last whole tag. */
  private lastName = UNKNOWN_NAME;
  /** The number of the last start tag that was begun. */
  private serial = 0;
  /**
   * The elements that the inner loop has opened and not closed, outermost first: a name and a position for each. The
   * first `top` numbers are in use.
   */
  private readonly opened = new Int32Array(2 * MOST_OPENED);
  private top = 0;
  /** What the inner loop has stopped at: a known name, or a new one that follows it, or a value. */
  private neededName = UNKNOWN_NAME;
  private neededStart = 0;
  private neededEnd = 0;
  /** The hash of a new name, or the byte that ends a value. */
  private neededDetail = 0;
  /** The last value with references: where it starts and ends, and what its row has in the column `starts`. */
  private valueStart = -1;
  private valueEnd = 0;
  private valueIndex = 0;

  /** @param strips Whether whitespace-only text is dropped from the elements of a name, `xml:space` aside. */
  constructor(
    private readonly scanner: Scanner,
    private readonly scope: NamespaceScope,
    private readonly builder: TreeBuilder,
    strips: (element: QName) => boolean,
    private readonly locations: Locations | undefined,
    private readonly depthLimit: number,
  ) {
    const bytes = this.bytes = scanner.document.bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.limit = bytes.length < 4 ? -1 : bytes.lastIndexOf(LESS, bytes.length - 4);
    this.names = new PlainNames(bytes, scanner.names, builder, strips);
    builder.adopts(bytes);
  }

  /** Reads on from the start of a text node or tag in the document entity. Returns the level that it stops in. */
  read(level: NestingLevel): NestingLevel {
    const { builder, scanner } = this;
    if (this.names.makeRoom()) this.lastName = UNKNOWN_NAME;
    for (this.top = 0;; level = level.outer!) {
      const scope = builder.scopeIndex(this.scope.current);
      for (let attempts = 0; attempts < MOST_ATTEMPTS;) {
        const before = scanner.position;
        if (!this.supply(this.readContent(level, scope), scope)) break;
        attempts = scanner.position === before ? attempts + 1 : 0;
      }
      this.locations?.extend(scanner.document, builder.size);
      if (this.top > 0) return this.enter(level);
      if (!this.readEndTag(level)) return level;
    }
  }

  /**
   * The parser's inner loop. It reads within an element until it needs something, and returns what. It then stands in
   * front of a text or a tag, whose rows do not count yet.
   *
   * It is one function, with its state in local integers, and it calls only what V8 inlines. After a true call,
   * however rare, V8 would have to check each array again at each use. The "| 0" tells it which numbers are integers.
   * @param scope The tree's index of the in-scope namespaces.
   */
  private readContent(level: NestingLevel, scope: number): number {
    const { bytes, view, builder, opened, scanner } = this;
    const { records } = this.names;
    const { tags, parents, starts, ends } = builder.columns;
    const offsets = this.locations?.offsets ?? NO_OFFSETS;
    const locatedRows = offsets.length >> 1;
    const capacity = Math.min(tags.length, locatedRows || tags.length) | 0;
    const limit = this.limit | 0;
    const mostOpened = 2 * Math.min(MOST_OPENED, this.depthLimit - level.depth) | 0;
    const mayStrip = level.preservesSpace ? 0 : 1;
    const levelStrips = level.stripsSpace ? 1 : 0;
    let size = builder.size | 0;
    let open = builder.open | 0;
    let position = scanner.position | 0;
    let lastName = this.lastName | 0;
    let name = lastName;
    let serial = this.serial | 0;
    let top = this.top | 0;
    let need = FULL_PARSER;
    content: while (position < limit && size + 2 <= capacity) {
      let at = position;
      let byte = bytes[at];
      if (byte !== LESS) {
        // Indentation is the commonest text.
        while (byte === BLANK || byte === LINE_FEED || byte === TAB) byte = bytes[++at];
        const isSpace = byte === LESS;
        let start = position;
        if (!isSpace) {
          at = endOfRun(view, at, CLOSE_BRACKET);
          if (bytes[at] !== LESS) {
            if (position !== this.valueStart) {
              if (bytes[at] === AMPERSAND) need = VALUE_WITH_REFERENCES;
              this.neededStart = position;
              this.neededDetail = LESS;
              break;
            }
            at = this.valueEnd;
            start = this.valueIndex;
          }
        }
        if (at === limit || bytes[at + 1] === BANG) break;
        if (!isSpace || (top === 0 ? levelStrips : mayStrip & records[opened[top - 2] + STRIPS_SPACE]) === 0) {
          if (locatedRows > 0) offsets[2 * size] = offsets[2 * size + 1] = position;
          tags[size] = TEXT;
          parents[size] = open;
          starts[size] = start;
          ends[size++] = at;
        }
        position = at;
      }

      if (bytes[++at] === SLASH) {
        if (top === 0) break;
        const closed = opened[top - 2];
        const close = ++at + records[closed + LENGTH];
        if (!startsWithName(records, closed, view, at) || bytes[close] !== GREATER) break;
        position = close + 1;
        ends[open] = size;
        open = parents[open];
        top -= 2;
        continue;
      }

      // A start tag. Each turn of this loop takes one name: that of the element, and then those of its attributes.
      if (top >= mostOpened) break;
      let row = size;
      let element = UNKNOWN_NAME;
      let prefix = 0;
      serial++;
      do {
        const nameStart = at;
        // The name that followed the previous name last time is tried first, and then the one with the same hash.
        const previous = name;
        name = records[previous + SUCCESSOR];
        for (let hash = -1;;) {
          at = nameStart + records[name + LENGTH];
          if (startsWithName(records, name, view, nameStart) && (CLASSES[bytes[at]] & IN_NAME) === 0) break;
          if (hash >= 0) {
            need = NEW_NAME;
            name = previous;
            break content;
          }
          hash = 0;
          for (at = nameStart; (CLASSES[bytes[at]] & IN_NAME) !== 0; at++) hash = hash * 31 + bytes[at] & SLOTS - 1;
          name = records[previous + SUCCESSOR] = records[FIRST_SLOT + hash];
          this.neededStart = nameStart;
          this.neededEnd = at;
          this.neededDetail = hash;
        }

        if (element === UNKNOWN_NAME) {
          element = name;
          if (records[name + ELEMENT_SCOPE] !== scope) need = ELEMENT_DETAILS;
          const tag = records[name + ELEMENT_TAG];
          if (need !== FULL_PARSER || tag === 0) break content;
          tags[row] = tag;
          if (locatedRows > 0) {
            offsets[2 * row] = position;
            offsets[2 * row + 1] = -1;
          }
          parents[row] = open;
          starts[row++] = scope;
        } else {
          if (records[name + ATTRIBUTE_SCOPE] !== scope) need = ATTRIBUTE_DETAILS;
          const tag = records[name + ATTRIBUTE_TAG];
          if (need !== FULL_PARSER || tag === 0 || row === capacity) break content;
          if (records[name + LAST_OWNER] === serial) break content;
          tags[row] = tag;
          records[name + LAST_OWNER] = serial;
          // Two prefixes may be bound to one namespace and hide a duplicate attribute, so a tag with two is left alone.
          const ownPrefix = records[name + PREFIX];
          prefix ||= ownPrefix;
          if (ownPrefix !== 0 && ownPrefix !== prefix) break content;
          const delimiter = bytes[at + 1];
          if (bytes[at] !== EQUALS || (delimiter !== QUOTE && delimiter !== APOSTROPHE)) break content;
          let start = at + 2;
          at = endOfRun(view, start, delimiter);
          if (bytes[at] !== delimiter) {
            if (start !== this.valueStart) {
              if (bytes[at] === AMPERSAND) need = VALUE_WITH_REFERENCES;
              this.neededStart = start;
              this.neededDetail = delimiter;
              break content;
            }
            at = this.valueEnd;
            start = this.valueIndex;
          }
          if (locatedRows > 0) {
            offsets[2 * row] = nameStart;
            offsets[2 * row + 1] = start;
          }
          parents[row] = size;
          starts[row] = start;
          ends[row++] = at++;
        }

        const spaceStart = at;
        byte = bytes[at];
        while (byte === BLANK || byte === LINE_FEED || byte === TAB) byte = bytes[++at];
        if (at === spaceStart && byte !== GREATER && byte !== SLASH) break content;
      } while (byte !== GREATER && byte !== SLASH);
      if (byte === GREATER) {
        opened[top++] = element;
        opened[top++] = position;
        open = size;
      } else if (bytes[++at] === GREATER) ends[size] = row;
      else break;
      size = row;
      lastName = name;
      position = at + 1;
    }
    builder.size = size;
    builder.open = open;
    scanner.position = position;
    this.lastName = lastName;
    this.neededName = name;
    this.serial = serial;
    this.top = top;
    return need;
  }

  /** Does what the inner loop has stopped for, and returns whether it can go on. */
  private supply(need: number, scope: number): boolean {
    switch (need) {
      case NEW_NAME:
        return this.names.learn(this.neededName, this.neededStart, this.neededEnd, this.neededDetail, scope);
      case ELEMENT_DETAILS:
        this.names.describeElement(this.neededName, scope);
        return true;
      case ATTRIBUTE_DETAILS:
        this.names.describeAttribute(this.neededName, scope);
        return true;
      case VALUE_WITH_REFERENCES:
        return this.readValue();
      default:
        return false;
    }
  }

  private readValue(): boolean {
    // Only the full parser knows where the pieces of a value are. A tag with two such values is left to it too.
    if (this.locations || this.valueStart > this.scanner.position) return false;
    const value = referencingValue(this.bytes, this.view, this.neededStart, this.neededDetail);
    if (!value) return false;
    this.valueStart = this.neededStart;
    this.valueEnd = value.end;
    this.valueIndex = this.builder.stringIndex(value.text);
    return true;
  }

  /** Reads the end tag of an element that the full parser knows of, if that is next. It leaves that of the root. */
  private readEndTag({ name, depth }: NestingLevel): boolean {
    const { bytes, scanner } = this;
    const { position } = scanner;
    if (name === undefined || depth <= 1 || position >= this.limit) return false;
    if (bytes[position] !== LESS || bytes[position + 1] !== SLASH || !name.written.startsAt(this.view, position + 2)) {
      return false;
    }
    const close = position + 2 + name.written.length;
    if (bytes[close] !== GREATER) return false;
    scanner.position = close + 1;
    this.builder.endElement();
    this.scope.close(depth);
    return true;
  }

  /** Tells the full parser of the elements that have been left open, and returns the level of the innermost. */
  private enter(outer: NestingLevel): NestingLevel {
    const { names, opened, scanner: { document } } = this;
    const { preservesSpace } = outer;
    let level = outer;
    for (let i = 0; i < this.top; i += 2) {
      level = level.inner ??= new NestingLevel(level, level.depth + 1, document);
      level.name = names.rawName(opened[i]);
      level.source = document;
      level.position = opened[i + 1];
      level.entityDepth = 0;
      level.preservesSpace = preservesSpace;
      level.stripsSpace = !preservesSpace && names.records[opened[i] + STRIPS_SPACE] === 1;
    }
    return level;
  }
}

/**
 * What the plain reader knows of each name, as records of integers in one array, so that its loop follows no pointer. A
 * name is known by the index at which its record starts.
 */
import type { QName } from "../model/names/qname.ts";
import { ATTRIBUTE, ELEMENT } from "../model/tree/columns.ts";
import type { TreeBuilder } from "../model/tree/tree_builder.ts";
import { LESS } from "./characters.ts";
import type { NameTable, Prefix, RawName } from "./name_table.ts";

/** The fields of a record. */
export const Field = {
  /** The length in bytes. */
  LENGTH: 0,
  /** The name that was read after this one last time, and so probably will be again. */
  SUCCESSOR: 1,
  /** The tree's index of the in-scope namespaces under which the next two fields hold, or -1. */
  ELEMENT_SCOPE: 2,
  /** The value in the column `tags` for an element of this name, or 0 if that needs the full parser. */
  ELEMENT_TAG: 3,
  /** 1 if whitespace-only text is dropped from such an element, `xml:space` aside. */
  STRIPS_SPACE: 4,
  /** As for an element. */
  ATTRIBUTE_SCOPE: 5,
  ATTRIBUTE_TAG: 6,
  /** A number for the prefix, or 0 if no other prefix can have the same namespace. */
  PREFIX: 7,
  /** The number of the last start tag that had an attribute of this name. */
  LAST_OWNER: 8,
} as const;

const LENGTH = Field.LENGTH;
/** The other fields: the index in `rawNames`, the bits of the last word that belong to the name, and its bytes. */
const RAW_NAME = 9;
const LAST_MASK = 10;
const WORDS = 11;

/** The record that stands for what is left to the full parser. It matches nothing. */
export const UNKNOWN_NAME = 0;

/** After that record come the slots: for each hash, the last name that had it. */
export const FIRST_SLOT = WORDS + 1;
export const SLOTS = 512;
const FIRST_RECORD = FIRST_SLOT + SLOTS;
const MOST_INTEGERS = 1 << 16;

/** Whether the bytes at a position start with a name. It may read three bytes past the first that differs. */
export function startsWithName(records: Int32Array, name: number, view: DataView, position: number): boolean {
  let word = name + WORDS;
  for (const last = position + records[name + LENGTH] - 4; position < last; position += 4) {
    if (view.getInt32(position, true) !== records[word++]) return false;
  }
  return (view.getInt32(position, true) & records[name + LAST_MASK]) === records[word];
}

/** The names that one plain reader has met, in one block of bytes that goes into one tree. */
export class PlainNames {
  declare readonly records: Int32Array;
  private size = FIRST_RECORD;
  private isFull = false;
  private readonly rawNames: RawName[] = [];
  /** The record of each of those. */
  private readonly starts: number[] = [];
  private readonly prefixes = new Map<Prefix, number>();

  /** @param strips Whether whitespace-only text is dropped from the elements of a name, `xml:space` aside. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly table: NameTable,
    private readonly builder: TreeBuilder,
    private readonly strips: (element: QName) => boolean,
  ) {
    this.records = new Int32Array(FIRST_RECORD + Math.min(bytes.length, 4096 + (bytes.length >> 6), MOST_INTEGERS));
    this.records[WORDS] = 1;
  }

  /** Forgets all names if there is no room for more. Returns whether it did. */
  makeRoom(): boolean {
    if (!this.isFull) return false;
    this.records.fill(0, FIRST_SLOT)[Field.SUCCESSOR] = UNKNOWN_NAME;
    this.size = FIRST_RECORD;
    this.isFull = false;
    this.rawNames.length = 0;
    return true;
  }

  rawName(name: number): RawName {
    return this.rawNames[this.records[name + RAW_NAME]];
  }

  /**
   * Makes the name between two positions known, under its hash and as the successor of another. Returns false if it
   * must be left to the full parser.
   */
  learn(previous: number, start: number, end: number, hash: number, scope: number): boolean {
    const { bytes, table } = this;
    let allBits = 0;
    for (let i = start; i < end; i++) allBits |= bytes[i];
    // The table takes only valid UTF-8, which the full parser checks.
    const raw = table.find(bytes, start) ?? (allBits < 0x80 ? table.add(bytes, start, end) : undefined);
    const name = !raw ? UNKNOWN_NAME : this.rawNames.at(raw.hint) === raw ? this.starts[raw.hint] : this.add(raw);
    this.records[FIRST_SLOT + hash] = this.records[previous + Field.SUCCESSOR] = name;
    if (name === UNKNOWN_NAME) return false;
    if (bytes[start - 1] === LESS) this.describeElement(name, scope);
    else this.describeAttribute(name, scope);
    return true;
  }

  /** Fills in the fields for an element, under the namespaces that are now in scope. */
  describeElement(name: number, scope: number): void {
    const { records } = this;
    const raw = this.rawName(name);
    const { uri } = raw.prefix;
    const isPlain = raw.written.isQName && raw.elementType === undefined && !(raw.isPrefixed && uri === "");
    records[name + Field.ELEMENT_SCOPE] = scope;
    records[name + Field.ELEMENT_TAG] = isPlain ? ELEMENT | this.builder.nameBits(raw.expand(uri)) : 0;
    records[name + Field.STRIPS_SPACE] = isPlain && this.strips(raw.expand(uri)) ? 1 : 0;
  }

  /** Fills in the fields for an attribute, under the namespaces that are now in scope. */
  describeAttribute(name: number, scope: number): void {
    const { records } = this;
    const raw = this.rawName(name);
    const uri = raw.isPrefixed ? raw.prefix.uri : "";
    const isPlain = raw.written.isPlainAttribute && !(raw.isPrefixed && uri === "");
    records[name + Field.ATTRIBUTE_SCOPE] = scope;
    records[name + Field.ATTRIBUTE_TAG] = isPlain ? ATTRIBUTE | this.builder.nameBits(raw.expand(uri)) : 0;
  }

  private add(raw: RawName): number {
    const { records, prefixes, size: name } = this;
    const { prefix, written: { length, words, lastMask } } = raw;
    if (name + WORDS + words.length > records.length) {
      // A name that would not fit even alone is no reason to forget the others.
      this.isFull = FIRST_RECORD + WORDS + words.length <= records.length;
      return UNKNOWN_NAME;
    }
    this.size += WORDS + words.length;
    raw.hint = this.rawNames.push(raw) - 1;
    this.starts[raw.hint] = name;
    if (raw.isPrefixed && prefix.text !== "xml" && !prefixes.has(prefix)) prefixes.set(prefix, prefixes.size + 1);
    records[name + LENGTH] = length;
    records[name + Field.ELEMENT_SCOPE] = records[name + Field.ATTRIBUTE_SCOPE] = -1;
    records[name + Field.PREFIX] = prefixes.get(prefix) ?? 0;
    records[name + RAW_NAME] = raw.hint;
    records[name + LAST_MASK] = lastMask;
    for (let i = 0; i < words.length; i++) records[name + WORDS + i] = words[i];
    return name;
  }
}

import { NAME_CHARS, NAME_START_CHARS } from "../model/names/name_syntax.ts";
import { XML_NAMESPACE } from "../model/names/namespace_uris.ts";
import { intern, QName } from "../model/names/qname.ts";
import { decodeSpan } from "../model/utf8.ts";
import { CLASSES, IN_NAME } from "./characters.ts";
import type { ElementType } from "./dtd/dtd.ts";

const ASCII_NAME = /^[A-Za-z_:][\w.:-]*$/;
let anyName: RegExp | undefined;

/** Whether a text matches the production `Name`, which allows colons. */
export function isName(text: string): boolean {
  if (ASCII_NAME.test(text)) return true;
  anyName ??= new RegExp(`^[:${NAME_START_CHARS}][:${NAME_CHARS}]*$`, "u");
  return anyName.test(text);
}

/** Whether a text matches the production `Nmtoken`. */
export function isNameToken(text: string): boolean {
  return text !== "" && isName(`_${text}`);
}

/** A namespace prefix. The parser updates its URI as declarations come into and go out of scope. */
export class Prefix {
  /** The namespace URI, which is "" while the prefix is unbound. */
  declare uri: string;

  constructor(readonly text: string) {
    this.uri = text === "xml" ? XML_NAMESPACE : "";
  }
}

/** A name as it is written, with everything about it that is the same in any document. */
class WrittenName {
  declare readonly prefix: string;
  declare readonly local: string;
  /** Whether the name has at most one colon, and a name on both sides of it. */
  declare readonly isQName: boolean;
  /** Whether it is `xmlns` or `xmlns:*`. */
  declare readonly declaresNamespace: boolean;
  /** Whether an attribute of this name needs no special handling by the parser. */
  declare readonly isPlainAttribute: boolean;
  /** Its bytes, four at a time, and the bits of the last word that belong to it. */
  readonly words: number[] = [];
  declare readonly lastMask: number;
  private expanded: QName | undefined = undefined;

  /** @param length The length of the name in bytes. They start at `start` in `source`. */
  constructor(
    readonly text: string,
    source: Uint8Array,
    start: number,
    readonly length: number,
    readonly hash: number,
  ) {
    for (let i = 0; i < length; i++) this.words[i >> 2] |= source[start + i] << 8 * (i & 3);
    this.lastMask = -1 >>> 8 * (-length & 3) | 0;
    const prefix = this.prefix = intern(text.slice(0, Math.max(0, text.indexOf(":"))));
    this.local = prefix === "" ? text : text.slice(prefix.length + 1);
    this.isQName = !this.local.includes(":") && (prefix === "" || isName(this.local));
    this.declaresNamespace = text === "xmlns" || prefix === "xmlns";
    this.isPlainAttribute = this.isQName && !this.declaresNamespace && text !== "xml:id" && text !== "xml:space";
  }

  /** Whether the bytes at an offset start with this name. It may read three bytes past the first that differs. */
  startsAt(source: DataView, offset: number): boolean {
    const { words } = this;
    const last = words.length - 1;
    for (let i = 0; i < last; i++) if (source.getInt32(offset + 4 * i, true) !== words[i]) return false;
    return (source.getInt32(offset + 4 * last, true) & this.lastMask) === words[last];
  }

  /** Whether this name, and not a longer one, is written at an offset. */
  standsAt(source: Uint8Array, offset: number): boolean {
    const { words, length } = this;
    const end = offset + length;
    if (end > source.length) return false;
    for (let i = 0; i < length; i++) if ((words[i >> 2] >> 8 * (i & 3) & 0xFF) !== source[offset + i]) return false;
    return end === source.length || (CLASSES[source[end]] & IN_NAME) === 0;
  }

  qualified(uri: string): QName {
    return this.expanded?.uri === uri ? this.expanded : this.expanded = new QName(uri, this.local, this.prefix);
  }
}

/**
 * The names of recent documents, by their hash. Making the names is much of the cost of parsing a small document, and
 * the next document tends to have the same ones.
 */
const recentNames = new Map<number, WrittenName>();
const MOST_RECENT_NAMES = 2048;

/** The seed of the hash. It is random so that no document can be crafted to make its names collide. */
let seed: number | undefined;

/** A name of one document. */
export class RawName {
  /** The next name in the same bucket of the table. */
  next: RawName | undefined = undefined;
  /** What the DTD says about elements of this name. */
  elementType: ElementType | undefined = undefined;
  /** The number of the last start tag that had an attribute of this name. */
  lastTag = 0;
  /** The index at which the plain reader last listed this name. It is only a hint, and is checked before use. */
  hint = 0;
  private expanded: QName | undefined = undefined;
  private expansions: Map<string, QName> | undefined = undefined;

  constructor(readonly written: WrittenName, readonly prefix: Prefix) {}

  get text(): string {
    return this.written.text;
  }

  get isPrefixed(): boolean {
    return this.written.prefix !== "";
  }

  /** The name in a namespace: the same object each time. */
  expand(uri: string): QName {
    const last = this.expanded;
    if (last !== undefined && last.uri === uri) return last;
    if (last !== undefined) (this.expansions ??= new Map()).set(last.uri, last);
    return this.expanded = this.expansions?.get(uri) ?? this.written.qualified(uri);
  }

  /** Drops the references to other names, so that they can be garbage collected. */
  isolate(): void {
    this.next = this.expansions = undefined;
  }
}

/** One step of the hash of a name (FNV-1a). */
function hashStep(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x1000193);
}

/** The names of one document, found by their bytes so that no string is made for a name seen before. */
export class NameTable {
  private readonly seed: number = seed ??= Math.random() * 0x3FFFFFFF | 0;
  private buckets = new Array<RawName | undefined>(64).fill(undefined);
  size = 0;
  private readonly prefixes = new Map<string, Prefix>();

  /** The name that is written at an offset, if it is in the table. */
  find(bytes: Uint8Array, start: number): RawName | undefined {
    let name = this.buckets[this.bucketOf(this.hashAt(bytes, start))];
    while (name !== undefined && !name.written.standsAt(bytes, start)) name = name.next;
    return name;
  }

  /** Adds a name that is valid UTF-8 and not in the table. Undefined if it is not a name. */
  add(bytes: Uint8Array, start: number, end: number): RawName | undefined {
    const hash = this.hashAt(bytes, start);
    let written = recentNames.get(hash);
    if (!written?.standsAt(bytes, start)) {
      const text = decodeSpan(bytes, start, end);
      if (!isName(text)) return undefined;
      if (recentNames.size === MOST_RECENT_NAMES) recentNames.clear();
      written = new WrittenName(text, bytes, start, end - start, hash);
      recentNames.set(hash, written);
    }
    const name = new RawName(written, this.prefix(written.prefix));
    if (++this.size * 2 > this.buckets.length) this.grow();
    this.insert(name);
    return name;
  }

  prefix(text: string): Prefix {
    let prefix = this.prefixes.get(text);
    if (!prefix) {
      prefix = new Prefix(text);
      this.prefixes.set(text, prefix);
    }
    return prefix;
  }

  all(): RawName[] {
    const names: RawName[] = [];
    for (let name of this.buckets) for (; name; name = name.next) names.push(name);
    return names;
  }

  /**
   * Forgets all but these names and prefixes, so that a document with endless different names is read in constant
   * memory.
   */
  keepOnly(names: readonly RawName[], prefixes: readonly Prefix[]): void {
    for (const name of this.all()) name.isolate();
    this.buckets.fill(undefined);
    this.prefixes.clear();
    this.size = names.length;
    for (const name of names) this.insert(name);
    for (const prefix of [...prefixes, ...names.map((name) => name.prefix)]) this.prefixes.set(prefix.text, prefix);
  }

  private hashAt(bytes: Uint8Array, start: number): number {
    let hash = this.seed;
    for (let i = start; i < bytes.length && (CLASSES[bytes[i]] & IN_NAME) !== 0; i++) hash = hashStep(hash, bytes[i]);
    return hash >>> 2;
  }

  private bucketOf(hash: number): number {
    return (hash ^ hash >> 15) & this.buckets.length - 1;
  }

  private insert(name: RawName): void {
    const bucket = this.bucketOf(name.written.hash);
    name.next = this.buckets[bucket];
    this.buckets[bucket] = name;
  }

  private grow(): void {
    const old = this.buckets;
    this.buckets = new Array<RawName | undefined>(old.length * 4).fill(undefined);
    for (let name of old) {
      while (name) {
        const next: RawName | undefined = name.next;
        this.insert(name);
        name = next;
      }
    }
  }
}

import { NAME_CHARS, NAME_START_CHARS } from "../model/name_syntax.ts";
import { XML_NAMESPACE } from "../model/namespace_uris.ts";
import { QName } from "../model/qname.ts";
import { decodeSpan } from "../model/utf8.ts";
import { CLASSES, IN_NAME } from "./characters.ts";
import type { ElementType } from "./dtd.ts";

const ASCII_NAME = /^[A-Za-z_:][\w.:-]*$/;
let anyName: RegExp | undefined;

/** Whether a text matches the production `Name`, which allows colons. */
export function isName(text: string): boolean {
  return ASCII_NAME.test(text) || (anyName ??= new RegExp(`^[:${NAME_START_CHARS}][:${NAME_CHARS}]*$`, "u")).test(text);
}

/** A namespace prefix. The parser updates its URI as declarations come into and go out of scope. */
export class Prefix {
  /** "" while the prefix is unbound. */
  uri: string;

  constructor(readonly text: string) {
    this.uri = text === "xml" ? XML_NAMESPACE : "";
  }
}

/** A name as it is written, with everything about it that would otherwise be worked out at each use. */
export class RawName {
  /** The next name in the same bucket of the table. */
  next: RawName | undefined = undefined;
  /** The name that was read after this one last time, and so probably will be again. */
  successor: RawName | undefined = undefined;
  /** In bytes. */
  readonly length: number;
  readonly local: string;
  /** Whether the name has at most one colon, and a name on both sides of it. */
  readonly isQName: boolean;
  /** Whether it is `xmlns` or `xmlns:*`. */
  readonly declaresNamespace: boolean;
  /** What the DTD says about elements of this name. */
  elementType: ElementType | undefined = undefined;
  /** The number of the last start tag that had an attribute of this name. */
  lastTag = 0;
  private expanded: QName | undefined = undefined;
  private expansions: Map<string, QName> | undefined = undefined;

  constructor(readonly text: string, readonly bytes: Uint8Array, readonly hash: number, readonly prefix: Prefix) {
    this.length = bytes.length;
    this.local = prefix.text === "" ? text : text.slice(prefix.text.length + 1);
    this.isQName = !this.local.includes(":") && (prefix.text === "" || isName(this.local));
    this.declaresNamespace = text === "xmlns" || prefix.text === "xmlns";
  }

  /** Whether this name, and not a longer one, is written at an offset. */
  standsAt(source: Uint8Array, offset: number): boolean {
    const { bytes, length } = this, end = offset + length;
    if (end > source.length) return false;
    for (let i = 0; i < length; i++) if (bytes[i] !== source[offset + i]) return false;
    return end === source.length || (CLASSES[source[end]] & IN_NAME) === 0;
  }

  /** The name in a namespace: the same object each time. */
  expand(uri: string): QName {
    const last = this.expanded;
    if (last !== undefined && last.uri === uri) return last;
    if (last !== undefined) (this.expansions ??= new Map()).set(last.uri, last);
    return this.expanded = this.expansions?.get(uri) ?? new QName(uri, this.local, this.prefix.text);
  }
}

/** One step of the hash of a name (FNV-1a), which the scanner computes as it looks for the name's end. */
export function hashStep(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x1000193);
}

/** The names of one document, found by their bytes so that no string is made for a name seen before. */
export class NameTable {
  /** Where each hash starts. It is random so that no document can be written to make its names collide. */
  readonly seed: number = Math.random() * 0x3FFFFFFF | 0;
  private buckets = new Array<RawName | undefined>(64).fill(undefined);
  private size = 0;
  private readonly prefixes = new Map<string, Prefix>();

  find(bytes: Uint8Array, start: number, hash: number): RawName | undefined {
    let name = this.buckets[this.bucketOf(hash >>> 2)];
    while (name !== undefined && !name.standsAt(bytes, start)) name = name.next;
    return name;
  }

  /** Adds a name that is valid UTF-8 and not in the table. Undefined if it is not a name. */
  add(bytes: Uint8Array, start: number, end: number, hash: number): RawName | undefined {
    const text = decodeSpan(bytes, start, end);
    if (!isName(text)) return undefined;
    const prefix = this.prefix(text.slice(0, Math.max(0, text.indexOf(":"))));
    const name = new RawName(text, bytes.subarray(start, end), hash >>> 2, prefix);
    if (++this.size * 2 > this.buckets.length) this.grow();
    this.insert(name);
    return name;
  }

  prefix(text: string): Prefix {
    let prefix = this.prefixes.get(text);
    if (!prefix) this.prefixes.set(text, prefix = new Prefix(text));
    return prefix;
  }

  private bucketOf(hash: number): number {
    return (hash ^ hash >> 15) & this.buckets.length - 1;
  }

  private insert(name: RawName): void {
    const bucket = this.bucketOf(name.hash);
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

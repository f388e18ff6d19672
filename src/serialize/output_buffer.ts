import { unicodeNotation, XsltError } from "../model/error.ts";
import type { Recordable } from "../model/events/fixed_content.ts";
import type { Rollback } from "../model/events/sink.ts";
import { limitError } from "../model/limits.ts";
import { PackedBytes } from "./packed_bytes.ts";

/** Which characters are not written as themselves. */
export interface Escapes {
  /** For each byte, 1 if it starts the UTF-8 of a character that may have to be replaced. */
  readonly watched: Uint8Array;
  /** What to write for a character whose first byte is `watched`, or undefined to write it as it is. */
  replace(codePoint: number, next: number, out: OutputBuffer): string | undefined;
}

/** The escapes that change nothing. */
export const VERBATIM: Escapes = { watched: new Uint8Array(256), replace: () => undefined };

/** The first byte of a character in UTF-8. */
export function leadByte(code: number): number {
  return code < 0x80 ? code : code < 0x800 ? 0xC0 | code >> 6 : code < 0x10000 ? 0xE0 | code >> 12 : 0xF0 | code >> 18;
}

export function outputLimitError(limit: number): XsltError {
  return limitError("outputBytes", `The output is longer than ${limit} bytes`);
}

// Allocating a buffer costs more than writing a small result. So results start in a reused one and are copied out.
const FIRST_CAPACITY = 1 << 16;
const MOST_SPARES = 4;
const spares: DataView[] = [];

/** Up to this size a buffer grows fourfold: memory that is never written costs nothing, but copying does. */
const FAST_GROWTH = 1 << 24;
/** From this length on, the platform copies or encodes faster than a loop here, despite the cost of calling it. */
const LONG = 96;

const encoder = new TextEncoder();

/** A long string is encoded here by the platform, and escaped from its bytes. */
const SCRATCH_BYTES = 1 << 16;
let scratch: DataView | undefined;
let scratchBytes: Uint8Array | undefined;

/** UTF-8 under construction. Hot code may `reserve`, write to `bytes` or `view`, and then set `length`. */
export class OutputBuffer {
  view: DataView = spares.pop() ?? new DataView(new ArrayBuffer(FIRST_CAPACITY));
  bytes: Uint8Array = new Uint8Array(this.view.buffer);
  length = 0;
  /** How many bytes have been drained so far, and the last of those bytes. */
  drained = 0;
  private lastDrained = -1;
  private capacity = FIRST_CAPACITY;
  /** The bytes that the last span came from. */
  private source: Uint8Array | undefined = undefined;
  private sourceView: DataView | undefined = undefined;
  private fault: XsltError | undefined = undefined;

  /** @param expected The likely length of the result. */
  constructor(private readonly limit: number = Infinity, private readonly expected = 0) {}

  /** The last byte that was written, or -1. */
  get lastByte(): number {
    return this.length > 0 ? this.bytes[this.length - 1] : this.lastDrained;
  }

  /** Makes room for this many more bytes. */
  reserve(count: number): void {
    if (this.length + count > this.capacity) this.grow(count);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  /** Writes a string. */
  text(text: string, escapes: Escapes = VERBATIM): void {
    const count = text.length;
    this.reserve(count * 3);
    if (count >= LONG && escapes === VERBATIM) {
      this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
      return;
    }
    if (count >= LONG && count * 3 <= SCRATCH_BYTES && text.isWellFormed?.()) {
      scratch ??= new DataView(new ArrayBuffer(SCRATCH_BYTES));
      scratchBytes ??= new Uint8Array(scratch.buffer);
      return this.copy(scratchBytes, scratch, 0, encoder.encodeInto(text, scratchBytes).written, escapes);
    }
    const watched = escapes.watched;
    let bytes = this.bytes;
    let at = this.length;
    for (let i = 0; i < count; i++) {
      const unit = text.charCodeAt(i);
      if (unit < 0x80 && watched[unit] === 0) {
        bytes[at++] = unit;
        continue;
      }
      const code = (unit & 0xFC00) === 0xD800 ? text.codePointAt(i)! : unit;
      if (code > 0xFFFF) i++;
      this.length = at;
      this.character(code, i + 1 < count ? text.charCodeAt(i + 1) : 0, escapes, (count - i) * 3);
      bytes = this.bytes;
      at = this.length;
    }
    this.length = at;
  }

  /** Writes a span of UTF-8. */
  span(source: Uint8Array, start: number, end: number, escapes: Escapes): void {
    if (source !== this.source) this.read(source);
    this.copy(source, this.sourceView!, start, end, escapes);
  }

  /** Whether a span of UTF-8 can be written as it is. */
  isUnwatched(source: Uint8Array, start: number, end: number, { watched }: Escapes): boolean {
    if (source !== this.source) this.read(source);
    const from = this.sourceView!;
    let found = 0;
    let i = start;
    for (; i + 4 <= end && found === 0; i += 4) {
      const word = from.getInt32(i, true);
      found = watched[word & 0xFF] | watched[word >> 8 & 0xFF] | watched[word >> 16 & 0xFF] | watched[word >>> 24];
    }
    for (; i < end && found === 0; i++) found = watched[source[i]];
    return found === 0;
  }

  /** Writes a span of UTF-8 as it is. */
  verbatim(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    if (source !== this.source) this.read(source);
    const { view, bytes } = this;
    const from = this.sourceView!;
    let at = this.length;
    this.length += end - start;
    if (end - start >= 2 * LONG) return bytes.set(source.subarray(start, end), at);
    let i = start;
    for (; i + 4 <= end; i += 4, at += 4) view.setInt32(at, from.getInt32(i, true), true);
    while (i < end) bytes[at++] = source[i++];
  }

  /** Copies four bytes at a time, as far as none is watched. `from` is a view of `source`. */
  private copy(source: Uint8Array, from: DataView, start: number, end: number, escapes: Escapes): void {
    this.reserve(end - start);
    const watched = escapes.watched;
    for (let i = start; i < end; i = this.spanCharacter(source, i, end, escapes)) {
      const { view, bytes } = this;
      let at = this.length;
      for (; i + 4 <= end; i += 4, at += 4) {
        const word = from.getInt32(i, true);
        if (watched[word & 0xFF] | watched[word >> 8 & 0xFF] | watched[word >> 16 & 0xFF] | watched[word >>> 24]) break;
        view.setInt32(at, word, true);
      }
      while (i < end && watched[source[i]] === 0) bytes[at++] = source[i++];
      this.length = at;
      if (i === end) return;
    }
  }

  /** Writes the recording of some fixed content, if there is one that these rules have made. Returns whether it did. */
  replay(content: Recordable, rules: object): boolean {
    const { recording } = content;
    if (recording === undefined || content.writtenBy !== rules) return false;
    const bytes = recording as PackedBytes | Uint8Array;
    this.reserve(bytes.length + 3);
    if (bytes instanceof PackedBytes) bytes.writeAt(this, this.length);
    else this.bytes.set(bytes, this.length);
    this.length += bytes.length;
    return true;
  }

  /**
   * Notes that some rules have just written fixed content, from `start` on. The bytes are kept the second time, since
   * much of a stylesheet runs only once.
   */
  record(content: Recordable, rules: object, start: number): void {
    const isKept = content.writtenBy === rules && this.fault === undefined;
    const bytes = isKept ? this.bytes.slice(start, this.length) : undefined;
    content.writtenBy = rules;
    content.recording = bytes && bytes.length < LONG ? new PackedBytes(bytes) : bytes;
  }

  /**
   * Records a serialization error, for `drain` or `finish` to throw. The error is not the fault of the running
   * instruction, so an `xsl:try` around that must not catch it. The try may also still roll back the output that caused
   * it.
   */
  report(code: string, description: string): void {
    this.fault ??= new XsltError(code, description);
  }

  mark(): Rollback {
    const { length, fault } = this;
    return () => {
      this.length = length;
      this.fault = fault;
    };
  }

  /** Takes what has been written since the last time. */
  drain(): Uint8Array {
    this.check();
    const bytes = this.bytes.slice(0, this.length);
    this.lastDrained = this.lastByte;
    this.drained += this.length;
    this.length = 0;
    return bytes;
  }

  /** Returns what was written and not drained. The buffer cannot be used again. */
  finish(): Uint8Array {
    this.check();
    if (this.capacity === FIRST_CAPACITY) this.recycle();
    else if (this.length > this.capacity / 4) return this.bytes.subarray(0, this.length);
    return this.bytes.slice(0, this.length);
  }

  private check(): void {
    if (this.drained + this.length > this.limit) throw outputLimitError(this.limit);
    if (this.fault) throw this.fault;
  }

  private read(source: Uint8Array): void {
    this.source = source;
    this.sourceView = new DataView(source.buffer, source.byteOffset, source.length);
  }

  /** Writes the watched character at an offset into the source, and returns the offset after it. */
  private spanCharacter(source: Uint8Array, i: number, end: number, escapes: Escapes): number {
    const lead = source[i++];
    let code = lead < 0x80 ? lead : lead & (lead < 0xE0 ? 0x1F : lead < 0xF0 ? 0xF : 7);
    while (i < end && (source[i] & 0xC0) === 0x80) code = code << 6 | source[i++] & 0x3F;
    this.character(code, i < end ? source[i] : 0, escapes, end - i);
    return i;
  }

  /** Writes one character or its replacement, and leaves room for `rest` more bytes. */
  private character(code: number, next: number, escapes: Escapes, rest: number): void {
    const lead = leadByte(code);
    const replacement = escapes.watched[lead] ? escapes.replace(code, next, this) : undefined;
    if (replacement !== undefined) {
      this.text(replacement);
      return this.reserve(rest);
    }
    if (code >= 0xD800 && code <= 0xDFFF) this.report("SERE0006", `${unicodeNotation(code)} is half of a character`);
    const bytes = this.bytes;
    let at = this.length;
    bytes[at++] = lead;
    if (code >= 0x10000) bytes[at++] = 0x80 | code >> 12 & 0x3F;
    if (code >= 0x800) bytes[at++] = 0x80 | code >> 6 & 0x3F;
    if (code >= 0x80) bytes[at++] = 0x80 | code & 0x3F;
    this.length = at;
  }

  private grow(count: number): void {
    const { length, limit, capacity, expected } = this;
    if (this.drained + length > limit) throw outputLimitError(limit);
    const multiple = capacity * (capacity < FAST_GROWTH ? 4 : 2);
    const wanted = Math.min(capacity < expected ? expected + FIRST_CAPACITY : multiple, limit + FIRST_CAPACITY);
    const bytes = new Uint8Array(Math.max(wanted, length + count + FIRST_CAPACITY));
    bytes.set(this.bytes.subarray(0, length));
    if (capacity === FIRST_CAPACITY) this.recycle();
    // Where the platform can, this frees the old buffer now, and not at some later collection. It is worth it only for
    // a large one: once any buffer has been detached, V8 checks for that at every access to a typed array.
    else if (capacity >= FAST_GROWTH) (this.bytes.buffer as Partial<ArrayBuffer>).transfer?.(0);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.capacity = bytes.length;
  }

  private recycle(): void {
    if (spares.length < MOST_SPARES) spares.push(this.view);
  }
}

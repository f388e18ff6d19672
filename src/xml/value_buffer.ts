import { NO_BYTES } from "../model/tree/tree.ts";
import { decodeSpan } from "../model/utf8.ts";
import { BLANK, isAllSpace, utf16Length, utf8Length } from "./characters.ts";
import type { ValuePiece } from "./locations.ts";
import type { Scanner } from "./scanner.ts";

/** Puts together a value that does not stand in the source in one piece, so that it is decoded once. */
export class ValueBuffer {
  /** The length of the value so far, in bytes. */
  length = 0;
  /** Where the parts so far came from, if locations are being recorded. */
  pieces: ValuePiece[] | undefined = undefined;
  private bytes = NO_BYTES;
  private codeUnits = 0;

  constructor(private readonly scanner: Scanner, private readonly recordsPieces = false) {}

  /** Adds what the scanner has passed between two positions. */
  addSpan(start: number, end: number): void {
    if (start === end) return;
    const from = this.scanner.bytes;
    const to = this.reserve(end - start);
    const before = this.length;
    for (let i = start, k = before; i < end; i++, k++) to[k] = from[i];
    this.length += end - start;
    if (this.recordsPieces) this.record(before, start, this.scanner.isInFile);
  }

  /** Adds the character that the reference at a position stands for. */
  addReferenced(code: number, position: number): void {
    const to = this.reserve(4);
    const before = this.length;
    const length = utf8Length(code);
    for (let i = length - 1; i > 0; i--, code >>= 6) to[before + i] = 0x80 | code & 0x3F;
    to[before] = length === 1 ? code : 0xFF00 >> length | code;
    this.length += length;
    if (this.recordsPieces) this.record(before, position, false);
  }

  /** Adds a space in place of the whitespace character at a position. */
  addSpace(position: number): void {
    this.addReferenced(BLANK, position);
  }

  isWhitespace(): boolean {
    return isAllSpace(this.bytes, 0, this.length);
  }

  toString(): string {
    return decodeSpan(this.bytes, 0, this.length);
  }

  toBytes(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }

  clear(): void {
    this.length = this.codeUnits = 0;
    this.pieces = undefined;
  }

  private reserve(more: number): Uint8Array {
    if (this.length + more <= this.bytes.length) return this.bytes;
    const bytes = new Uint8Array(2 * (this.length + more));
    bytes.set(this.bytes);
    return this.bytes = bytes;
  }

  private record(from: number, position: number, isLiteral: boolean): void {
    const { source } = this.scanner;
    const offset = this.scanner.offsetOf(position);
    const pieces = this.pieces ??= [];
    // All that comes from one internal entity is one piece.
    const last = pieces.at(-1);
    if (last?.offset !== offset || last.source !== source) {
      pieces.push({ start: this.codeUnits, source, offset, isLiteral });
    }
    for (let i = from; i < this.length; i++) this.codeUnits += utf16Length(this.bytes[i]);
  }
}

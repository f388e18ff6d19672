import type { Location } from "../model/error.ts";
import { countBelow } from "../model/sorted.ts";
import { asParsed } from "../model/tree/borrowed_bytes.ts";
import { utf16Length } from "./characters.ts";
import type { EntityText } from "./entity_text.ts";

/** A part of a value, and where it came from. */
export interface ValuePiece {
  /** Where the part starts in the value, in UTF-16 code units. */
  readonly start: number;
  readonly source: EntityText;
  readonly offset: number;
  /** Whether the part is written literally at `offset`. If not, a reference at that offset produced it. */
  readonly isLiteral: boolean;
}

/** Where a value stands: its offset if it is literal, otherwise its pieces. Undefined if it is not in a file at all. */
export type ValuePlace = number | readonly ValuePiece[] | undefined;

/** Where each node of a document stands, as byte offsets. Lines and columns are worked out when asked for. */
export class Locations {
  /** Two numbers for each row: its offset, and that of its value if that is literal, or else -1. */
  offsets: Int32Array = new Int32Array(1024);
  private rows = 0;
  /** The rows at which the nodes start to come from another file, and in `sources` those files. */
  private readonly firstRows: number[] = [];
  private readonly sources: EntityText[] = [];
  private lastSource: EntityText | undefined = undefined;
  private readonly pieces = new Map<number, readonly ValuePiece[]>();

  /** Records the next row of the tree. */
  add(source: EntityText, offset: number, value?: ValuePlace): void {
    const row = this.rows;
    if (typeof value === "object") this.pieces.set(row, value);
    if (2 * row === this.offsets.length) {
      const larger = new Int32Array(4 * row);
      larger.set(this.offsets);
      this.offsets = larger;
    }
    this.offsets[2 * row] = offset;
    this.offsets[2 * row + 1] = typeof value === "number" ? value : -1;
    this.extend(source, row + 1);
  }

  /** Takes the rows that have been written to `offsets`, so that there are this many in all. */
  extend(source: EntityText, rows: number): void {
    if (source !== this.lastSource && rows > this.rows) {
      this.lastSource = source;
      this.firstRows.push(this.rows);
      this.sources.push(source);
    }
    this.rows = rows;
  }

  /** Records the next row of the tree as a copy of a row of another. */
  addCopy(other: Locations, row: number): void {
    const source = other.sources[countBelow(other.firstRows, row + 1) - 1];
    this.add(source, other.offsets[2 * row], other.pieces.get(row) ?? other.offsets[2 * row + 1]);
  }

  locate(row: number, offsetInValue?: number): Location {
    const source = this.sources[countBelow(this.firstRows, row + 1) - 1];
    const start = this.offsets[2 * row];
    const valueStart = this.offsets[2 * row + 1];
    if (offsetInValue === undefined) return source.locate(start);
    if (valueStart >= 0) return locateAfter(source, valueStart, offsetInValue);
    const piece = this.pieces.get(row)?.findLast((piece) => piece.start <= offsetInValue);
    if (!piece) return source.locate(start);
    return locateAfter(piece.source, piece.offset, piece.isLiteral ? offsetInValue - piece.start : 0);
  }
}

function locateAfter(source: EntityText, offset: number, codeUnits: number): Location {
  const bytes = asParsed(source.bytes);
  for (; offset < bytes.length; offset++) {
    codeUnits -= utf16Length(bytes[offset]);
    if (codeUnits < 0) break;
  }
  return source.locate(offset);
}

import type { Location } from "../model/error.ts";
import { utf16Length } from "./characters.ts";
import type { Source } from "./source.ts";

/** A part of a value, and where it came from. */
export interface Piece {
  /** Where the part starts in the value, in UTF-16 code units. */
  readonly start: number;
  readonly source: Source;
  readonly offset: number;
  /** Whether the part stands at `offset` character for character, as opposed to a reference standing there for it. */
  readonly isLiteral: boolean;
}

/** Where a value stands: its offset if it is literal, otherwise its pieces. Undefined if it is not in a file at all. */
export type ValuePlace = number | readonly Piece[] | undefined;

/** Where each node of a document stands, as byte offsets. Lines and columns are worked out when asked for. */
export class Locations {
  private readonly sources: Source[] = [];
  private readonly offsets: number[] = [];
  private readonly values: ValuePlace[] = [];

  /** Records the next row of the tree. */
  add(source: Source, offset: number, value?: ValuePlace): void {
    this.sources.push(source);
    this.offsets.push(offset);
    this.values.push(value);
  }

  locate(row: number, offsetInValue?: number): Location {
    const source = this.sources[row], value = this.values[row];
    if (offsetInValue === undefined || value === undefined) return source.locate(this.offsets[row]);
    if (typeof value === "number") return locateAfter(source, value, offsetInValue);
    const piece = pieceAt(value, offsetInValue);
    if (!piece) return source.locate(this.offsets[row]);
    return locateAfter(piece.source, piece.offset, piece.isLiteral ? offsetInValue - piece.start : 0);
  }
}

function pieceAt(pieces: readonly Piece[], offset: number): Piece | undefined {
  return pieces.findLast(({ start }) => start <= offset);
}

function locateAfter(source: Source, offset: number, codeUnits: number): Location {
  const bytes = source.bytes;
  for (; offset < bytes.length; offset++) if ((codeUnits -= utf16Length(bytes[offset])) < 0) break;
  return source.locate(offset);
}

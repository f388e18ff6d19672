import type { Location } from "../model/error.ts";
import { asParsed } from "../model/tree/borrowed_bytes.ts";
import { LINE_FEED } from "./characters.ts";

/** The line and column are recorded at intervals of this many bytes. */
const STRIDE = 64;

/** A place in a file. */
export interface FilePosition {
  readonly file: object;
  readonly line: number;
  readonly column: number;
}

/** The content of one file, or a block of it: the document itself, its external DTD subset or an external entity. */
export class EntityText {
  /**
   * The line and column at every `STRIDE` bytes. Recording the starts of lines would not do, as a whole file may be on
   * one line.
   */
  private checkpoints: Float64Array | undefined = undefined;
  /** An object that identifies the file. All the blocks of a file share it. */
  declare readonly file: object;

  /** @param origin Where the bytes start, if they are a later block of a file. */
  constructor(readonly bytes: Uint8Array, readonly uri: string | undefined, readonly origin?: FilePosition) {
    this.file = origin?.file ?? {};
  }

  /** The line and column of a byte. The parser counts neither, so the first call reads the whole file. */
  locate(offset: number): Location {
    const bytes = asParsed(this.bytes);
    const checkpoints = this.checkpoints ??= this.makeCheckpoints();
    const stride = Math.floor(offset / STRIDE);
    let line = checkpoints[2 * stride];
    let column = checkpoints[2 * stride + 1];
    for (let i = stride * STRIDE; i < offset; i++) {
      if (bytes[i] === LINE_FEED) line++;
      column = nextColumn(column, bytes[i]);
    }
    return { module: this.uri, line, column };
  }

  private makeCheckpoints(): Float64Array {
    const bytes = asParsed(this.bytes);
    const checkpoints = new Float64Array(2 * (Math.floor(bytes.length / STRIDE) + 1));
    for (
      let stride = 0, i = 0, { line, column } = this.origin ?? { line: 1, column: 1 };
      stride < checkpoints.length;
      stride += 2
    ) {
      checkpoints[stride] = line;
      checkpoints[stride + 1] = column;
      for (const end = Math.min(i + STRIDE, bytes.length); i < end; i++) {
        if (bytes[i] === LINE_FEED) line++;
        column = nextColumn(column, bytes[i]);
      }
    }
    return checkpoints;
  }
}

function nextColumn(column: number, byte: number): number {
  return byte === LINE_FEED ? 1 : (byte & 0xC0) === 0x80 ? column : column + 1;
}

/** Quoting from a file that may be too large to hold. */
import { fileSystem } from "../../host/host.ts";

const CHUNK = 1 << 16;
const LINE_FEED = 10;

/** Finds the text around places in a UTF-8 file. It goes through the file once if they come in order. */
export class ExcerptFinder {
  private offset = 0;
  private line = 1;
  private column = 1;

  constructor(private readonly url: URL) {}

  /** The parts of a line before and after a column, of at least `reach` characters where it has them. */
  around(line: number, column: number, reach: number): [before: string, after: string] | undefined {
    if (line < this.line || (line === this.line && column < this.column)) {
      [this.offset, this.line, this.column] = [0, 1, 1];
    }
    const file = fileSystem.open(this.url, "read");
    const buffer = new Uint8Array(CHUNK);
    const read = (from: number, to: number): Uint8Array =>
      buffer.subarray(0, file.readAt(buffer.subarray(0, to - from), from));
    const text = (from: number, to: number): string[] => new TextDecoder().decode(read(from, to)).split(/[\r\n]/);
    try {
      for (let isThere = false; !isThere;) {
        const bytes = read(this.offset, this.offset + CHUNK);
        // A zero byte means that the file is UTF-16, which this cannot quote.
        if (bytes.length === 0 || bytes.includes(0)) return undefined;
        isThere = this.advance(bytes, line, column);
      }
      const { offset } = this;
      const span = 4 * reach;
      return [text(Math.max(0, offset - span), offset).at(-1)!, text(offset, offset + span)[0]];
    } finally {
      file.close();
    }
  }

  /** Moves on through some bytes, and returns whether the place is among them. */
  private advance(bytes: Uint8Array, line: number, column: number): boolean {
    let i = 0;
    for (; i < bytes.length; i++) {
      if ((bytes[i] & 0xC0) === 0x80) continue;
      if (this.line > line || (this.line === line && this.column === column)) break;
      if (bytes[i] === LINE_FEED) this.line++;
      this.column = bytes[i] === LINE_FEED ? 1 : this.column + 1;
    }
    this.offset += i;
    return i < bytes.length;
  }
}

import { LINE_FEED } from "../characters.ts";
import { EntityText, type FilePosition } from "../entity_text.ts";

const EACH_BYTE = 0x01010101;
const LOW_BITS = 0x7F7F7F7F;

/** Moves forwards through a block that is about to be discarded, and finds the line and column of offsets in it. */
export class LineCounter {
  private offset = 0;
  declare private origin: FilePosition;

  constructor(private readonly block: EntityText) {
    this.origin = block.origin ?? { file: block.file, line: 1, column: 1 };
  }

  /**
   * Makes an `EntityText` of `bytes` that starts at the line and column of this offset. The offset must not be less
   * than in the previous call.
   */
  sourceAt(offset: number, bytes: Uint8Array): EntityText {
    const passed = this.block.bytes.subarray(this.offset, offset);
    const { file, line, column } = this.origin;
    const lines = count(passed, 0xFF, LINE_FEED);
    const last = lines === 0 ? passed : passed.subarray(passed.lastIndexOf(LINE_FEED) + 1);
    const characters = last.length - count(last, 0xC0, 0x80);
    this.origin = { file, line: line + lines, column: (lines === 0 ? column : 1) + characters };
    this.offset = offset;
    return new EntityText(bytes, this.block.uri, this.origin);
  }
}

/** How many bytes have this value under this mask. Every byte of a document passes here, so it takes four at once. */
function count(bytes: Uint8Array, mask: number, value: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length;
  const masks = mask * EACH_BYTE | 0;
  const values = value * EACH_BYTE | 0;
  let total = 0;
  let i = 0;
  for (; i + 4 <= end; i += 4) {
    // A byte that matches becomes zero, and only a zero keeps its top bit clear when 0x7F is added to its low bits.
    const word = view.getInt32(i, true) & masks ^ values;
    const zeros = ~((word & LOW_BITS) + LOW_BITS | word | LOW_BITS);
    // The multiplication sums the four marks in the top byte.
    total += Math.imul(zeros >>> 7, EACH_BYTE) >>> 24;
  }
  for (; i < end; i++) if ((bytes[i] & mask) === value) total++;
  return total;
}

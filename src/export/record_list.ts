import { NO_BYTES } from "../model/tree/tree.ts";
import { BLOCK } from "./graph_format.ts";

/** The records of a graph that is being written. They get their indexes in one order and their content in another. */
export class RecordList {
  private bytes = new Uint8Array(1024);
  private length = 0;
  /** For each record, where it starts and ends in `bytes`. */
  private readonly spans: number[] = [];

  get size(): number {
    return this.spans.length / 2;
  }

  /** Returns the index of a new record. */
  reserve(): number {
    return this.spans.push(0, 0) / 2 - 1;
  }

  fill(index: number, numbers: readonly number[], tail: Uint8Array = NO_BYTES): void {
    let length = tail.length;
    for (const number of numbers) length += Math.ceil((32 - Math.clz32(number | 1)) / 7);
    if (this.length + 5 + length > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + 5 + length));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.spans[2 * index] = this.length;
    this.put(length);
    for (const number of numbers) this.put(number);
    if (tail.length > 0) this.bytes.set(tail, this.length);
    this.length += tail.length;
    this.spans[2 * index + 1] = this.length;
  }

  /** The records in the order of their indexes, with the table that finds them. */
  finish(): Uint8Array<ArrayBuffer> {
    const { bytes, length, size, spans } = this;
    const all = new Uint8Array(length + 4 * (Math.ceil(size / BLOCK) + 1));
    const table = new DataView(all.buffer, length);
    for (let index = 0, at = 0; index < size; index++) {
      if (index % BLOCK === 0) table.setUint32(4 * index / BLOCK, at, true);
      const start = spans[2 * index];
      const end = spans[2 * index + 1];
      if (end - start > 64) all.set(bytes.subarray(start, end), at);
      else for (let i = start; i < end; i++) all[at + i - start] = bytes[i];
      at += end - start;
    }
    table.setUint32(table.byteLength - 4, size, true);
    return all;
  }

  private put(number: number): void {
    for (; number > 127; number >>>= 7) this.bytes[this.length++] = number & 127 | 128;
    this.bytes[this.length++] = number;
  }
}

/** Bytes that have arrived and are yet to be used, in one buffer that is reused. */
export class ByteQueue {
  private buffer = new Uint8Array(0);
  private start = 0;
  private end = 0;

  get length(): number {
    return this.end - this.start;
  }

  /** A view of the queued bytes, which is valid until the next `add`. */
  get bytes(): Uint8Array {
    return this.buffer.subarray(this.start, this.end);
  }

  add(bytes: Uint8Array): void {
    if (this.end + bytes.length > this.buffer.length) {
      const kept = this.bytes;
      const needed = 2 * kept.length + bytes.length;
      if (needed > this.buffer.length) this.buffer = new Uint8Array(needed);
      this.buffer.set(kept);
      this.start = 0;
      this.end = kept.length;
    }
    this.buffer.set(bytes, this.end);
    this.end += bytes.length;
  }

  /** Removes bytes from the front. Returns a view of them, which is valid until the next `add`. */
  take(count: number): Uint8Array {
    this.start += count;
    return this.buffer.subarray(this.start - count, this.start);
  }
}

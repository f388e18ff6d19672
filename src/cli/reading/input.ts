import { whenReady, whenReadyLater } from "../../host/non_blocking.ts";
import type { ReadableFile } from "../../host/interfaces.ts";

/** A pipe that ends within this many bytes is read whole. Of a larger pipe or file, this much is read at first. */
const HEAD = 1 << 20;
const CHUNK = 1 << 18;

/** A file or a pipe that may be too large to hold. It can be read to its end once, whole or in chunks. */
export class Input {
  /** What has been read, and is kept. */
  head: Uint8Array;
  /** Where the rest comes from, if there is any. */
  private rest: ReadableFile | undefined;
  private isConsumed = false;

  /** @param size In bytes, if it is known beforehand. */
  constructor(readonly uri: string, content: Uint8Array | ReadableFile, readonly size?: number) {
    this.head = content instanceof Uint8Array ? content : new Uint8Array();
    this.rest = content instanceof Uint8Array ? undefined : content;
    this.readUpTo(HEAD);
  }

  /** Whether the head is all of it. */
  get isWhole(): boolean {
    return this.rest === undefined && !this.isConsumed;
  }

  /** Whether its bytes are unpacked from those of its file, and so cannot be read from there. */
  get isUnpacked(): boolean {
    return false;
  }

  whole(): Uint8Array {
    this.checkNotConsumed();
    this.readUpTo(Infinity);
    return this.head;
  }

  /**
   * Reads the input in chunks.
   * @param beforeEach Called before each further read with the number of bytes handed out so far. The read waits for
   * it.
   */
  async *chunks(beforeEach: (done: number) => Promise<void>): AsyncGenerator<Uint8Array> {
    this.checkNotConsumed();
    const { head, rest } = this;
    const buffer = new Uint8Array(CHUNK);
    this.isConsumed = rest !== undefined;
    try {
      yield head;
      for (let done = head.length; rest;) {
        await beforeEach(done);
        // An asynchronous read lets the event loop turn, so that a signal listener can run.
        const count = await whenReadyLater(() => rest.read(buffer));
        if (count === null) return;
        done += count;
        yield buffer.subarray(0, count);
      }
    } finally {
      this.close();
    }
  }

  close(): void {
    if (this.rest === undefined) return;
    this.rest.close();
    this.rest = undefined;
    this.isConsumed = true;
  }

  private checkNotConsumed(): void {
    if (this.isConsumed) throw new Error("it has been read already");
  }

  private readUpTo(limit: number): void {
    const { rest, size = 0 } = this;
    let bytes = this.head;
    let { length } = bytes;
    while (rest && length < limit) {
      if (length === bytes.length) {
        const larger = new Uint8Array(
          Math.min(limit, size >= length ? size + 1 : 2 * length) + (length > 0 ? 0 : 1 << 16),
        );
        larger.set(bytes);
        bytes = larger;
      }
      const count = whenReady(() => rest.readSync(bytes.subarray(length)));
      if (count === null) {
        rest.close();
        this.rest = undefined;
        break;
      }
      length += count;
    }
    this.head = bytes.subarray(0, length);
  }
}

import type { Delivery } from "./delivery.ts";
import type { Input } from "../reading/input.ts";

/** Is told how many bytes of a large file have been read, and its size if that is known. */
export type OnProgress = (done: number, size: number | undefined) => void;

/** The bytes of garbage that may gather on the heap and in buffers, besides half the heap, which is what a collection costs. */
const MOST_GARBAGE = { heap: 12 << 20, buffers: 48 << 20 };
/** The least that has been in use since the last collection, which frees buffers only some time later. */
const alive = { heap: 0, buffers: 0 };

/** The installed command has a large heap for the sake of its start, in which what has been streamed would linger. */
function collectGarbage(): void {
  const { gc } = globalThis as { gc?: () => void };
  if (!gc) return;
  const { heapUsed, external } = Deno.memoryUsage();
  alive.buffers = Math.min(alive.buffers, external);
  const isTolerable = (garbage: number, most: number): boolean => garbage < most + alive.heap / 2;
  if (
    isTolerable(heapUsed - alive.heap, MOST_GARBAGE.heap) && isTolerable(external - alive.buffers, MOST_GARBAGE.buffers)
  ) return;
  gc();
  alive.heap = Deno.memoryUsage().heapUsed;
  alive.buffers = external;
}

/** Hands a run its large files in chunks. Between two, the results so far are written, which also holds the run back. */
export class Feeding {
  /** Whether the run was ended because nobody reads its only result. */
  isAbandoned = false;

  /** @param mayAbandon Whether the principal result is the only one that the run can have. */
  constructor(
    private readonly delivery: Delivery,
    private readonly mayAbandon: boolean,
    private readonly onProgress: OnProgress | undefined,
  ) {}

  /** @param open Called once the run starts to read. */
  chunks(open: () => Input, size: number | undefined): AsyncIterable<Uint8Array> & { size?: number } {
    const { delivery } = this;
    const beforeEach = async (done: number): Promise<void> => {
      this.onProgress?.(done, size);
      await delivery.spill();
      collectGarbage();
      this.isAbandoned = this.mayAbandon && delivery.isUnheard;
      if (this.isAbandoned) throw new Error("nobody reads the result");
    };
    return { size, [Symbol.asyncIterator]: () => open().chunks(beforeEach) };
  }
}

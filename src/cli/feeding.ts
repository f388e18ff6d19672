import type { Delivery } from "./delivery.ts";
import type { Input } from "./input.ts";

/** Is told how many bytes of a large file have been read, and its size if that is known. */
export type OnProgress = (done: number, size: number | undefined) => void;

/** The bytes of garbage that may gather, besides half of what is alive. They hold on to more in buffers. */
const MOST_GARBAGE = 12 << 20;
let alive = 0;

/** The installed command has a large heap for the sake of its start, in which what has been streamed would linger. */
function collectGarbage(): void {
  const { gc } = globalThis as { gc?: () => void };
  const used = (): number => Deno.memoryUsage().heapUsed;
  if (!gc || used() < 1.5 * alive + MOST_GARBAGE) return;
  gc();
  alive = used();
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

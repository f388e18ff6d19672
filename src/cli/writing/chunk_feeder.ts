import type { Delivery } from "./delivery.ts";
import type { Input } from "../reading/input.ts";
import { hostProcess } from "../../host/host.ts";

/** Is told how many bytes of a large file have been read, and its size if that is known. */
export type OnProgress = (done: number, size: number | undefined) => void;

/**
 * How many bytes of garbage may gather on the heap and in buffers before a collection is forced. Half the live heap is
 * added to each, since the cost of a collection grows with that.
 */
const MOST_GARBAGE = { heap: 12 << 20, buffers: 48 << 20 };
/**
 * The memory in use after the last collection. For buffers it is the least seen since then, as they are freed only some
 * time later.
 */
const alive = { heap: 0, buffers: 0 };

/**
 * Forces a collection once enough garbage has gathered. The installed command has a large heap so that it starts
 * quickly, and streamed data would otherwise linger there.
 */
function collectGarbage(): void {
  const { gc } = globalThis as { gc?: () => void };
  if (!gc) return;
  const { heapUsed, external } = hostProcess.memoryUsage();
  alive.buffers = Math.min(alive.buffers, external);
  const isTolerable = (garbage: number, most: number): boolean => garbage < most + alive.heap / 2;
  if (
    isTolerable(heapUsed - alive.heap, MOST_GARBAGE.heap) && isTolerable(external - alive.buffers, MOST_GARBAGE.buffers)
  ) return;
  gc();
  alive.heap = hostProcess.memoryUsage().heapUsed;
  alive.buffers = external;
}

/**
 * Hands a run its large files in chunks. Between two chunks the results so far are written, which also keeps the run
 * from getting ahead of its output.
 */
export class ChunkFeeder {
  /** Whether the run was ended because nobody reads its only result. */
  isAbandoned = false;

  /** @param mayAbandon Whether the principal result is the only one that the run can have. */
  constructor(
    private readonly delivery: Delivery,
    private readonly mayAbandon: boolean,
    private readonly onProgress: OnProgress | undefined,
  ) {}

  /**
   * The chunks of one file.
   * @param open Called once the run starts to read.
   */
  chunks(open: () => Input, size: number | undefined): AsyncIterable<Uint8Array> & { size?: number } {
    const { delivery } = this;
    const beforeEach = async (done: number): Promise<void> => {
      this.onProgress?.(done, size);
      await delivery.spill();
      collectGarbage();
      this.isAbandoned = this.mayAbandon && delivery.isOutputClosed;
      if (this.isAbandoned) throw new Error("nobody reads the result");
    };
    return { size, [Symbol.asyncIterator]: () => open().chunks(beforeEach) };
  }
}

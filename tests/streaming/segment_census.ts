/** Counts the segments of streamed documents that are still in memory. */
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { SegmentReader } from "../../src/xml/segments.ts";

setFlagsFromString("--expose-gc");
export const collectGarbage = runInNewContext("gc");

/** Watches every segment that is read, until it is disposed of. */
export class SegmentCensus {
  private readonly trees = new Map<string | undefined, WeakRef<object>[]>();
  private readonly original = SegmentReader.prototype.read;

  constructor() {
    const { trees, original } = this;
    SegmentReader.prototype.read = function () {
      const segment = original.call(this);
      const uri = segment?.tree.documentUri;
      if (segment && !trees.has(uri)) trees.set(uri, []);
      if (segment) trees.get(uri)!.push(new WeakRef(segment.tree));
      return segment;
    };
  }

  /** For each document, how many segments have been read and how many of them are held. */
  async take(): Promise<Map<string | undefined, { read: number; held: number }>> {
    // A weak reference keeps its target until the event loop has turned.
    await new Promise((resolve) => setTimeout(resolve));
    collectGarbage();
    return new Map(
      Array.from(this.trees, ([uri, all]) => [uri, { read: all.length, held: all.filter((it) => it.deref()).length }]),
    );
  }

  [Symbol.dispose](): void {
    SegmentReader.prototype.read = this.original;
  }
}

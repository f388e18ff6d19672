import type { Rollback } from "../model/events/sink.ts";
import type { Namespaces } from "../model/names/namespaces.ts";
import type { QName } from "../model/names/qname.ts";
import type { Tree } from "../model/tree/tree.ts";
import { TreeBuilder } from "../model/tree/tree_builder.ts";
import { outputLimitError } from "./output_buffer.ts";
import type { Serialized } from "./serialized.ts";
import { Serializer } from "./serializer.ts";

/** A phase that has to look ahead, and so holds its events as a tree. They are passed on only at the end. */
export class TreeCollector extends Serializer {
  private readonly builder = new TreeBuilder(undefined).startDocument();
  /** A lower bound on the bytes that the events will be serialized to, so that endless output still hits the limit. */
  private size = 0;

  /** @param send Sends the tree to `next`, with this phase's changes. */
  constructor(
    private readonly next: Serializer,
    private readonly send: (tree: Tree, next: Serializer) => void,
    private readonly outputBytesLimit = Infinity,
  ) {
    super();
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    this.counting(name.local.length).startElement(name, namespaces);
  }

  override attribute(name: QName, value: string, flags: number): void {
    this.counting(value.length).attribute(name, value, flags);
  }

  override endElement(): void {
    this.builder.endElement();
  }

  override text(value: string): void {
    this.counting(value.length).text(value);
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    this.counting(end - start).textSpan(bytes, start, end);
  }

  override rawText(value: string): void {
    this.counting(value.length).rawText(value);
  }

  override comment(value: string): void {
    this.counting(value.length + 1).comment(value);
  }

  override processingInstruction(target: QName, value: string): void {
    this.counting(value.length + 1).processingInstruction(target, value);
  }

  override mark(): Rollback {
    const { size } = this;
    const rollBack = this.builder.mark();
    return () => {
      rollBack();
      this.size = size;
    };
  }

  override drain(): Uint8Array {
    return new Uint8Array(0);
  }

  /** Passes on what has been collected. No more events may come. */
  flush(): void {
    this.send(this.builder.finish().tree, this.next);
  }

  override finish(): Serialized {
    this.flush();
    return this.next.finish();
  }

  private counting(bytes: number): TreeBuilder {
    this.size += bytes;
    if (this.size > this.outputBytesLimit) throw outputLimitError(this.outputBytesLimit);
    return this.builder;
  }
}

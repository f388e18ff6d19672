import { OpenNode } from "./open_node.ts";
import { DEFAULT_WINDOW } from "./streamed_document.ts";
import { checkSourceSize } from "../../model/limits.ts";
import type { Item } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import type { Run } from "../run.ts";

/** Items that are kept while a document is streamed. Each node keeps its segment, which counts for `limits.sourceBytes`. */
export class HeldItems {
  readonly items: Item[] = [];
  private latest: Tree | undefined = undefined;
  private bytes = 0;

  constructor(private readonly run: Run) {}

  /** Keeps an item. An open node is built whole first. */
  readonly keep = (item: Item): Task | void => item instanceof OpenNode ? this.keepWhole(item) : this.add(item);

  /** Keeps an item as it is. */
  add(item: Item): void {
    this.items.push(item);
    const { limits, streamWindow = 0 } = this.run.settings;
    if (limits?.sourceBytes === undefined || !(item instanceof XdmNode)) return;
    const { tree } = item;
    // A tree that is not a part of another was checked when it was read, or has been made by the stylesheet.
    if (tree.identity === tree || tree.source === this.latest?.source) return;
    this.latest = tree;
    this.bytes += tree.source.length;
    checkSourceSize(this.bytes - 2 * Math.max(streamWindow, DEFAULT_WINDOW), limits, tree.documentUri);
  }

  private *keepWhole(node: OpenNode): Task {
    this.add(yield* node.whole());
  }
}

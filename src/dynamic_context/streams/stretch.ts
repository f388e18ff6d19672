import { hasChildren } from "../../model/tree/node_properties.ts";
import type { Tree } from "../../model/tree/tree.ts";
import type { Segment } from "../../xml/segments.ts";

/** What is known of a document or element that is in several segments. They all share this object. */
export class Span {
  /** Whether its end has been read. */
  hasEnded = false;
  hasChildren = false;
}

/** A segment in its place in a streamed document. A level is a number of ancestors: the document node's is 0. */
export class Stretch {
  readonly tree: Tree;
  readonly first: number;
  readonly index: number;
  /** By level, the rows of the nodes that were open at its start, and of those that are open at its end. */
  readonly spine: number[];
  readonly chain: number[] = [];
  /** By row, for all of those. */
  readonly spans: Map<number, Span> = new Map();

  /** @param isFollowedByChild Whether the next node of the document is a child of the innermost open one. */
  constructor({ tree, first, open }: Segment, previous: Stretch | undefined, isFollowedByChild: boolean) {
    this.tree = tree;
    this.first = first;
    this.index = previous ? previous.index + 1 : 0;
    const { chain, spans } = this;
    const spine = this.spine = [tree.root];
    for (let row = open; row >= 0; row = tree.parents[row]) chain.push(row);
    chain.reverse();
    previous?.chain.forEach((row, level) => {
      if (level > 0) spine.push(tree.afterAttributes(spine[level - 1]));
      const span = previous.spans.get(row)!;
      span.hasEnded = chain[level] !== spine[level];
      spans.set(spine[level], span);
    });
    for (const row of chain) if (!spans.has(row)) spans.set(row, new Span());
    const populated = new Set<number>();
    for (const [row, span] of spans) {
      span.hasChildren ||= hasChildren(tree, row) || (row === open && isFollowedByChild);
      if (span.hasChildren) populated.add(row);
    }
    tree.placement!.populated = populated;
  }

  /** The span of the node at a row, unless that is in this stretch alone. Only a node that reaches an end can have one. */
  spanAt(row: number): Span | undefined {
    const { tree } = this;
    return row < this.first || tree.after(row) === tree.after(tree.root) ? this.spans.get(row) : undefined;
  }
}

import { hasChildren } from "../../model/tree/node_properties.ts";
import type { Tree } from "../../model/tree/tree.ts";
import type { Segment } from "../../xml/segments.ts";

/** What is known of a document or element that is in several segments. They all share this object. */
export class SpanningNode {
  /** Whether its end has been read. */
  hasEnded = false;
  hasChildren = false;
}

/** A segment in its place in a streamed document. A level is a number of ancestors: the document node's is 0. */
export class PlacedSegment {
  declare readonly tree: Tree;
  declare readonly first: number;
  declare readonly index: number;
  /** By level, the rows of the nodes that were open at its start, and of those that are open at its end. */
  declare readonly openAtStart: number[];
  readonly openAtEnd: number[] = [];
  /** What is known of each of those open nodes, by its row. */
  readonly spans: Map<number, SpanningNode> = new Map();

  /** @param isFollowedByChild Whether the next node of the document is a child of the innermost open one. */
  constructor({ tree, first, open }: Segment, previous: PlacedSegment | undefined, isFollowedByChild: boolean) {
    this.tree = tree;
    this.first = first;
    this.index = previous ? previous.index + 1 : 0;
    const { openAtEnd, spans } = this;
    const openAtStart = this.openAtStart = [tree.root];
    for (let row = open; row >= 0; row = tree.parents[row]) openAtEnd.push(row);
    openAtEnd.reverse();
    previous?.openAtEnd.forEach((row, level) => {
      if (level > 0) openAtStart.push(tree.afterAttributes(openAtStart[level - 1]));
      const span = previous.spans.get(row)!;
      span.hasEnded = openAtEnd[level] !== openAtStart[level];
      spans.set(openAtStart[level], span);
    });
    for (const row of openAtEnd) if (!spans.has(row)) spans.set(row, new SpanningNode());
    const populated = new Set<number>();
    for (const [row, span] of spans) {
      span.hasChildren ||= hasChildren(tree, row) || (row === open && isFollowedByChild);
      if (span.hasChildren) populated.add(row);
    }
    tree.placement!.populated = populated;
  }

  /** What is known of the node at a row, if it continues in another segment. Only one at either end of this can. */
  spanAt(row: number): SpanningNode | undefined {
    const { tree } = this;
    return row < this.first || tree.after(row) === tree.after(tree.root) ? this.spans.get(row) : undefined;
  }
}

import { type DocumentIdentity, newDocumentIdentity, type TreePlacement } from "../../model/tree/tree.ts";
import type { TreeBuilder } from "../../model/tree/tree_builder.ts";
import type { Segment } from "../segments.ts";

/** Gives the nodes of one document's segments their identity and order in the whole. */
export class SegmentSeries {
  private readonly document = newDocumentIdentity();
  private nextOrdinal = 1;

  /**
   * Ends the next segment.
   * @param spine The rows of the previous segment that were copied to the start of this one.
   */
  finish(builder: TreeBuilder, spine: readonly number[], previous: Segment | undefined, isLast: boolean): Segment {
    const before = previous?.tree;
    const open = builder.endAll();
    const { tree, row: root } = builder.finish();
    const ordinals = spine.map((row) => before ? before.ordinalOf(before.root + row) : 0);
    tree.placement = new SegmentPlacement(this.document, root, ordinals, this.nextOrdinal);
    this.nextOrdinal += builder.size - spine.length;
    return { tree, first: root + spine.length, open: isLast ? -1 : root + open };
  }
}

class SegmentPlacement implements TreePlacement {
  declare readonly unbrokenFrom: number;

  /** @param spine The ordinals of the copied rows at the start of the segment. The first new row has `firstOrdinal`. */
  constructor(
    readonly document: DocumentIdentity,
    private readonly root: number,
    private readonly spine: readonly number[],
    private readonly firstOrdinal: number,
  ) {
    this.unbrokenFrom = root + spine.length;
  }

  ordinalOf(row: number): number {
    return row < this.unbrokenFrom ? this.spine[row - this.root] : this.firstOrdinal + row - this.unbrokenFrom;
  }
}

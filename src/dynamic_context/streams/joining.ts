/** Builds a node whole, from the segments that it is in. */
import { replay, replayAttribute, replayType } from "../../model/events/replay.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { countBelow } from "../../model/sorted.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { DocumentIdentity, Tree, TreePlacement } from "../../model/tree/tree.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import type { StreamListener } from "./streamed_document.ts";
import type { PlacedSegment } from "./placed_segment.ts";

function copyStartTag(tree: Tree, row: number, builder: TreeBuilder): void {
  if (tree.kind(row) === DOCUMENT) return void builder.startDocument();
  builder.startElement(tree.name(row), tree.namespaces(row));
  replayType(tree, row, builder);
  for (let i = row + 1, end = tree.afterAttributes(row); i < end; i++) replayAttribute(tree, i, tree.name(i), builder);
}

/** Copies rows of a segment. `open` is the row that the builder is in, and `last` the one that it is to be left in. */
function copyRows(
  { tree, spans }: PlacedSegment,
  from: number,
  to: number,
  open: number,
  last: number,
  builder: TreeBuilder,
): void {
  const closeUpTo = (row: number): void => {
    for (; open !== row; open = tree.parents[open]) builder.endElement();
  };
  for (let row = from; row < to;) {
    closeUpTo(tree.parents[row]);
    if (spans.has(row)) {
      copyStartTag(tree, row, builder);
      open = row;
      row = tree.afterAttributes(row);
    } else {
      replay(tree, row, tree.after(row), Namespaces.NONE, builder);
      row = tree.after(row);
    }
  }
  closeUpTo(last);
}

/** Builds, under its ancestors, the node that is open at this level after the first segment and ends in the last. */
export function joinSegments(segments: readonly PlacedSegment[], level: number, listener: StreamListener): XdmNode {
  const [start] = segments;
  const { tree: head, openAtEnd } = start;
  const builder = new TreeBuilder(
    head.baseUri,
    segments.reduce((rows, { tree }) => rows + tree.after(tree.root) - tree.root, 0),
  );
  /** Each run of rows that was copied: where it starts in the new tree, and where it came from. */
  const offsets: number[] = [];
  const origins: XdmNode[] = [];
  const note = (tree: Tree, row: number): void => {
    offsets.push(builder.size);
    origins.push(new XdmNode(tree, row));
  };
  for (const row of openAtEnd.slice(0, level + 1)) {
    note(head, row);
    copyStartTag(head, row, builder);
  }
  for (const segment of segments) {
    const { tree, openAtStart } = segment;
    const top = segment === start ? openAtEnd[level] : openAtStart[level];
    const from = segment === start ? tree.afterAttributes(top) : segment.first;
    const last = segment === segments.at(-1) ? top : segment.openAtEnd.at(-1)!;
    if (from < tree.after(top)) note(tree, from);
    copyRows(segment, from, tree.after(top), segment === start ? top : openAtStart.at(-1)!, last, builder);
  }
  for (let i = 0; i < level; i++) builder.endElement();

  const { tree, row: root } = builder.finish();
  const runOf = (row: number): number => countBelow(offsets, row - root + 1) - 1;
  const ordinals = origins.map(({ tree, row }) => tree.ordinalOf(row));
  tree.placement = placementOf(head.identity, ordinals, offsets, root);
  const original = (row: number): XdmNode => {
    const run = runOf(row);
    return new XdmNode(origins[run].tree, origins[run].row + row - root - offsets[run]);
  };
  tree.documentUri = head.documentUri;
  tree.details = {
    unparsedEntities: head.details?.unparsedEntities,
    entityUris: entityUrisOf(tree, segments, original),
  };
  listener.afterJoining(tree, original);
  return new XdmNode(tree, root + offsets[level]);
}

/** This is a function of its own so that its closure does not keep the segments in memory. */
function placementOf(
  document: DocumentIdentity,
  ordinals: readonly number[],
  offsets: readonly number[],
  root: number,
): TreePlacement {
  return {
    document,
    ordinalOf(row): number {
      const run = countBelow(offsets, row - root + 1) - 1;
      return ordinals[run] + row - root - offsets[run];
    },
  };
}

function entityUrisOf(
  joined: Tree,
  segments: readonly PlacedSegment[],
  original: (row: number) => XdmNode,
): Map<number, string> {
  const uris = new Map<number, string>();
  const { root } = joined;
  if (!segments.some(({ tree }) => tree.details?.entityUris?.size)) return uris;
  for (let row = root; row < joined.after(root); row++) {
    const { tree, row: from } = original(row);
    const uri = tree.details?.entityUris?.get(from - tree.root);
    if (uri !== undefined) uris.set(row - root, uri);
  }
  return uris;
}

/** Finds the records in the segments of a document, and makes each a tree of its own. */
import { replayAttribute, replayType } from "../../model/events/replay.ts";
import { ATTRIBUTE, borrowColumns, COMMENT, ELEMENT, KIND_MASK, settle, TEXT } from "../../model/tree/columns.ts";
import { RowOrigins } from "../../model/tree/copied_locations.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { type DocumentDetails, Tree } from "../../model/tree/tree.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import { copySpine } from "../../xml/chunks/spine.ts";
import type { Segment } from "../../xml/segments.ts";
import type { RecordPattern } from "./record_pattern.ts";

export class RecordFinder {
  /** The element that began in an earlier segment and may be a record, if there is one. */
  private gathering: Gathering | undefined = undefined;

  constructor(private readonly pattern: RecordPattern) {}

  /** An object that stands for the element which is being held across segments, if one is. */
  get held(): object | undefined {
    return this.gathering;
  }

  /** The records that end in the next segment. */
  *take(segment: Segment): Generator<XdmNode> {
    const { gathering } = this;
    let from = segment.first;
    if (gathering) {
      const top = gathering.topIn(segment.tree);
      gathering.add(segment, top, from);
      if (isOpen(segment, top)) return;
      this.gathering = undefined;
      yield* this.within(gathering.finish());
      from = segment.tree.after(top);
    }
    yield* this.search(segment, from, segment.tree.after(segment.tree.root));
  }

  /** The records among a node and all that is under it, which must be whole. */
  within({ tree, row }: XdmNode): Generator<XdmNode> {
    return this.search({ tree, first: row, open: -1 }, row, tree.after(row));
  }

  private *search(segment: Segment, from: number, to: number): Generator<XdmNode> {
    const { tree } = segment;
    for (
      let row = this.nextCandidate(segment, from, to);
      row < to;
      row = this.nextCandidate(segment, tree.after(row), to)
    ) {
      if (isOpen(segment, row)) this.gathering = new Gathering(segment, row);
      else yield isolated(tree, row);
    }
  }

  /** The first row from `from` on that matches, or that is open and may yet match. If there is none, it is `to`. */
  private nextCandidate(segment: Segment, from: number, to: number): number {
    const { pattern } = this;
    const { tree } = segment;
    for (let row = from; row < to; row++) {
      if (isOpen(segment, row) ? pattern.mayMatch(tree, row) : pattern.matches(tree, row)) return row;
    }
    return to;
  }
}

/** Whether a node goes on in the next segment. */
function isOpen({ tree, open }: Segment, row: number): boolean {
  return row <= open && open < tree.after(row);
}

/** An element that is put together from several segments, under the start tags of its ancestors. */
class Gathering {
  declare private readonly builder: TreeBuilder;
  private readonly origins = new RowOrigins();
  private readonly entityUris = new Map<number, string>();
  declare private readonly first: Tree;
  /** The row of the element in the new tree. Each later segment starts with the same rows, so it is there too. */
  declare private readonly top: number;

  constructor(segment: Segment, row: number) {
    const tree = this.first = segment.tree;
    this.builder = new TreeBuilder(tree.baseUri).startDocument();
    const spine = copySpine(tree, row, this.builder);
    spine.forEach((old, copy) => this.note(copy, tree, tree.root + old));
    this.top = spine.indexOf(row - tree.root);
    this.add(segment, row, tree.afterAttributes(row));
  }

  /** The row of the element in a later segment. */
  topIn(tree: Tree): number {
    return tree.root + this.top;
  }

  /** Copies the rows of the element at `top` from the row `from` on. */
  add(segment: Segment, top: number, from: number): void {
    const { builder } = this;
    const { tree } = segment;
    let open = tree.kind(from - 1) === ATTRIBUTE ? tree.parents[from - 1] : from - 1;
    const closeUpTo = (row: number): void => {
      for (; open !== row; open = tree.parents[open]) builder.endElement();
    };
    for (let row = from; row < tree.after(top); row++) {
      const kind = tree.kind(row);
      closeUpTo(tree.parents[row]);
      this.note(builder.size, tree, row);
      if (kind === ELEMENT) {
        builder.startElement(tree.name(row), tree.namespaces(row));
        replayType(tree, row, builder);
        open = row;
      } else if (kind === ATTRIBUTE) replayAttribute(tree, row, tree.name(row), builder);
      else if (kind === TEXT) builder.text(tree.value(row));
      else if (kind === COMMENT) builder.comment(tree.value(row));
      else builder.processingInstruction(tree.name(row), tree.value(row));
    }
    if (isOpen(segment, top)) closeUpTo(segment.open);
  }

  finish(): XdmNode {
    const { builder, first, entityUris, origins } = this;
    builder.endAll();
    const { tree } = builder.finish();
    tree.documentUri = first.documentUri;
    tree.details = { unparsedEntities: first.details?.unparsedEntities, entityUris, locate: origins.locate };
    return new XdmNode(tree, tree.root + this.top);
  }

  private note(copy: number, tree: Tree, row: number): void {
    const uri = tree.details?.entityUris?.get(row - tree.root);
    if (uri !== undefined) this.entityUris.set(copy, uri);
    this.origins.add(copy, tree, row);
  }
}

/**
 * A copy of a node under the start tags of its ancestors, so that no path from it finds the other nodes that happen to
 * be in its segment. Only the rows are copied: the names and the text are shared.
 */
function isolated(tree: Tree, row: number): XdmNode {
  const above = startTagsAbove(tree, row);
  const top = above.length;
  const size = top + tree.after(row) - row;
  const shift = row - top;
  const built = borrowColumns(size);
  const columns = built.capacity < size ? built.grown(size) : built;
  const { tags, parents, starts, ends } = columns;
  for (let copy = 0, parent = -1; copy < size; copy++) {
    const old = copy < top ? above[copy] : copy + shift;
    const isParent = (tree.tags[old] & KIND_MASK) <= ELEMENT;
    tags[copy] = tree.tags[old];
    starts[copy] = tree.starts[old];
    parents[copy] = copy <= top ? parent : tree.parents[old] - shift;
    ends[copy] = !isParent ? tree.ends[old] : copy < top ? size : tree.ends[old] - shift;
    if (isParent) parent = copy;
  }
  const { columns: settled, root } = settle(columns, size);
  const record = new Tree(settled, root, tree.names, tree.scopes, tree.strings, tree.source);
  const oldRow = (copy: number): number => (copy < top ? above[copy] : copy + shift) - tree.root;
  record.baseUri = tree.baseUri;
  record.documentUri = tree.documentUri;
  record.annotations = tree.annotations?.select(Array.from({ length: size }, (_, copy) => oldRow(copy)), true);
  record.details = tree.details && detailsOfCopy(tree.details, size, oldRow);
  return new XdmNode(record, root + top);
}

/** The rows of a node's ancestors and of their attributes, in order. An attribute's own element comes without any. */
function startTagsAbove(tree: Tree, row: number): number[] {
  const rows: number[] = [];
  for (let child = row, parent = tree.parents[row]; parent >= 0; child = parent, parent = tree.parents[parent]) {
    const end = tree.kind(child) === ATTRIBUTE ? parent + 1 : tree.afterAttributes(parent);
    for (let i = end - 1; i >= parent; i--) rows.push(i);
  }
  return rows.reverse();
}

function detailsOfCopy(details: DocumentDetails, size: number, oldRow: (copy: number) => number): DocumentDetails {
  const { unparsedEntities, entityUris: oldUris, locate } = details;
  const entityUris = oldUris?.size ? new Map<number, string>() : undefined;
  for (let copy = 0; entityUris && copy < size; copy++) {
    const uri = oldUris?.get(oldRow(copy));
    if (uri !== undefined) entityUris.set(copy, uri);
  }
  return { unparsedEntities, entityUris, locate: locate && ((copy, offset) => locate(oldRow(copy), offset)) };
}

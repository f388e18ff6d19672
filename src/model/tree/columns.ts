/**
 * The storage of trees: one row per node, in document order, with an element's attributes straight after it.
 *
 * | Column    | Document or element                 | Any other node                                            |
 * |-----------|-------------------------------------|-----------------------------------------------------------|
 * | `tags`    | Kind, flags and index of the name   | The same                                                  |
 * | `parents` | Row of the parent, or -1            | The same                                                  |
 * | `starts`  | Index of the in-scope namespaces    | Offset of the value in the source, or `~index` of a string |
 * | `ends`    | The row after the last descendant   | Offset of the end of the value in the source              |
 */

export const DOCUMENT = 0;
export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const COMMENT = 4;
export const PROCESSING_INSTRUCTION = 5;
export const NAMESPACE = 6;

/** One of the seven constants above. */
export type NodeKind = number;

/** The bits of a tag that hold the kind. */
export const KIND_MASK = 7;
/** The flags of an attribute that a DTD declares as an ID, or as IDREF or IDREFS. */
export const IS_ID = 8;
export const IS_IDREFS = 16;
/** `tag >>> NAME_SHIFT` is the index of the name. */
export const NAME_SHIFT = 5;

/** Allocates this many bytes in memory that other threads can read. */
export type Allocate = (bytes: number) => Uint8Array;

export class Columns {
  declare readonly tags: Int32Array;
  declare readonly parents: Int32Array;
  declare readonly starts: Int32Array;
  declare readonly ends: Int32Array;

  constructor(readonly capacity: number, allocate?: Allocate) {
    const buffer = allocate?.(capacity * 16).buffer ?? new ArrayBuffer(capacity * 16);
    this.tags = new Int32Array(buffer, 0, capacity);
    this.parents = new Int32Array(buffer, capacity * 4, capacity);
    this.starts = new Int32Array(buffer, capacity * 8, capacity);
    this.ends = new Int32Array(buffer, capacity * 12, capacity);
  }

  /** A copy with more room. */
  grown(capacity: number = this.capacity * 2): Columns {
    const columns = new Columns(capacity);
    columns.tags.set(this.tags);
    columns.parents.set(this.parents);
    columns.starts.set(this.starts);
    columns.ends.set(this.ends);
    return columns;
  }
}

// Allocating a typed array costs more than building a small tree. So a tree is built in reused scratch columns, and a
// small one then moves into a slab that it shares with others. Neither holds anything but integers, and neither grows.

const SCRATCH_ROWS = 1024;
/** New scratch columns start small, since a deep recursion may be building a tree at each of its levels. */
const FEWEST_ROWS = 8;
const SLAB_ROWS = 8192;
const MOST_SPARES = 16;
const spares: Columns[] = [];
let slab = new Columns(0);
let slabUsed = 0;

/** Columns to build a tree in. */
export function borrowColumns(expectedRows: number, allocate?: Allocate): Columns {
  return expectedRows > SCRATCH_ROWS
    ? new Columns(expectedRows, allocate)
    : spares.pop() ?? new Columns(Math.max(expectedRows, FEWEST_ROWS));
}

/** Reserves rows in the slab, starting a new slab if it is full, and returns the first of them. */
function reserve(size: number): number {
  if (slabUsed + size > slab.capacity) [slab, slabUsed] = [new Columns(SLAB_ROWS), 0];
  slabUsed += size;
  return slabUsed - size;
}

/** Stores in the slab a tree that is one text node, whose value is a span of a source. */
export function settleSpan(start: number, end: number): { columns: Columns; root: number } {
  const root = reserve(1);
  slab.tags[root] = TEXT;
  slab.parents[root] = -1;
  slab.starts[root] = start;
  slab.ends[root] = end;
  return { columns: slab, root };
}

/**
 * Gives a finished tree of `size` rows its permanent storage. A small one moves to the slab, and the columns that it
 * was built in are kept for reuse.
 */
export function settle(built: Columns, size: number): { columns: Columns; root: number } {
  if (built.capacity > SCRATCH_ROWS) return { columns: built, root: 0 };
  const root = reserve(size);
  const { tags, parents, starts, ends } = slab;
  for (let from = 0, to = root; from < size; from++, to++) {
    const tag = tags[to] = built.tags[from];
    parents[to] = from === 0 ? -1 : built.parents[from] + root;
    starts[to] = built.starts[from];
    ends[to] = built.ends[from] + ((tag & KIND_MASK) <= ELEMENT ? root : 0);
  }
  if (spares.length < MOST_SPARES) spares.push(built);
  return { columns: slab, root };
}

/** `fn:deep-equal` (Functions and Operators section 14.2.3). */
import { atomizeNode, describe } from "../../model/accessors.ts";
import { isAtomic } from "../../model/atomic/atomic_value.ts";
import type { Collation } from "../../model/atomic/collation.ts";
import { isSameValue } from "../../model/atomic/compare.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { fail } from "../../model/error.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { count, type Item, itemAt, type Sequence } from "../../model/sequence.ts";
import { annotationOf } from "../../model/tree/annotations.ts";
import { ATTRIBUTE, ELEMENT, NAMESPACE, TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { Kinds } from "../../model/types/item_type.ts";

/** Whether two sequences are deep-equal. It does not recurse, so nesting of any depth is safe. */
export function deepEqual(a: Sequence, b: Sequence, collation: Collation, timezone: number): boolean {
  const pending: [Sequence, Sequence][] = [[a, b]];

  function itemsEqual(x: Item, y: Item): boolean {
    if (isAtomic(x) && isAtomic(y)) return isSameValue(x, y, collation, timezone);
    if (x instanceof XdmNode && y instanceof XdmNode) {
      if (x.is(y)) return true;
      return x.tree.annotations || y.tree.annotations
        ? typedNodesEqual(x, y, collation, pending)
        : nodesEqual(x, y, collation);
    }
    for (const item of [x, y]) {
      if (item instanceof FunctionItem && item.kind === Kinds.FUNCTION) {
        fail("FOTY0015", `fn:deep-equal cannot compare ${describe(item)}`);
      }
    }
    if (x instanceof XdmMap && y instanceof XdmMap) {
      if (x.size !== y.size) return false;
      for (const [key, value] of x.entries()) {
        const other = y.get(key);
        if (other === undefined) return false;
        pending.push([value, other]);
      }
      return true;
    }
    const [ours, theirs] = [x, y].map((item) => item instanceof FunctionItem ? item.members : undefined);
    if (!ours || ours.length !== theirs?.length) return false;
    for (let i = ours.length - 1; i >= 0; i--) pending.push([ours[i], theirs[i]]);
    return true;
  }

  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [x, y] = pair;
    const length = count(x);
    if (length !== count(y)) return false;
    for (let i = 0; i < length; i++) if (!itemsEqual(itemAt(x, i)!, itemAt(y, i)!)) return false;
  }
  return true;
}

/** Compares nodes that may have types. What remains to be compared, typed values or children, is added to `pending`. */
function typedNodesEqual(a: XdmNode, b: XdmNode, collation: Collation, pending: [Sequence, Sequence][]): boolean {
  if (a.kind > ATTRIBUTE || a.kind !== b.kind || a.name.key !== b.name.key) return nodesEqual(a, b, collation);
  const [ours, theirs] = [a, b].map((node) =>
    node.kind === ATTRIBUTE ? "simple" : annotationOf(node)?.content ?? "mixed"
  );
  const attributes = a.attributes();
  if ((ours === "simple") !== (theirs === "simple") || attributes.length !== b.attributes().length) return false;
  for (const attribute of attributes) {
    const row = b.tree.attribute(b.row, attribute.name.key);
    if (row < 0) return false;
    pending.push([attribute, new XdmNode(b.tree, row)]);
  }
  const content = (node: XdmNode): Sequence =>
    ours === "simple" ? atomizeNode(node) : node.children().filter(({ kind }) => kind === ELEMENT || kind === TEXT);
  pending.push([content(a), content(b)]);
  return true;
}

/** Walks both subtrees in document order. */
function nodesEqual(a: XdmNode, b: XdmNode, collation: Collation): boolean {
  const ours = a.tree;
  const theirs = b.tree;
  const ourEnd = ours.after(a.row);
  const theirEnd = theirs.after(b.row);
  // These two stacks hold the rows of the open nodes in each tree, since equal nodes must also have corresponding
  // parents.
  const open = [ours.parents[a.row]];
  const counterparts = [theirs.parents[b.row]];
  let i = a.row;
  let j = b.row;
  for (; i < ourEnd && j < theirEnd; i = nextCompared(ours, i, ourEnd), j = nextCompared(theirs, j, theirEnd)) {
    while (open.at(-1) !== ours.parents[i]) {
      open.pop();
      counterparts.pop();
    }
    if (counterparts.at(-1) !== theirs.parents[j] || !rowsEqual(ours, i, theirs, j, collation)) return false;
    open.push(i);
    counterparts.push(j);
  }
  return i >= ourEnd && j >= theirEnd;
}

/** The next element or text node: comments and processing instructions among the children do not count. */
function nextCompared(tree: Tree, row: number, end: number): number {
  do row++; while (row < end && tree.kind(row) !== ELEMENT && tree.kind(row) !== TEXT);
  return row;
}

/** Compares two nodes, leaving out their children. */
function rowsEqual(ours: Tree, i: number, theirs: Tree, j: number, collation: Collation): boolean {
  const kind = ours.kind(i);
  if (kind !== theirs.kind(j) || ours.name(i).key !== theirs.name(j).key) return false;
  if (kind === NAMESPACE) return ours.value(i) === theirs.value(j);
  if (kind >= ATTRIBUTE) return collation.compare(ours.value(i), theirs.value(j)) === 0;
  const attributes = ours.afterAttributes(i) - i - 1;
  if (attributes !== theirs.afterAttributes(j) - j - 1) return false;
  for (let n = 1; n <= attributes; n++) {
    const key = ours.name(i + n).key;
    const other = theirs.name(j + n).key === key ? j + n : theirs.attribute(j, key);
    if (other < 0 || !rowsEqual(ours, i + n, theirs, other, collation)) return false;
  }
  return true;
}

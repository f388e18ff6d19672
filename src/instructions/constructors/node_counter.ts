/** Numbering based on position in a document (XSLT 12.3). */
import { ATTRIBUTE, NAMESPACE } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";

export type NumberingLevel = "single" | "multiple" | "any";

/** Whether the node at a row matches a pattern. */
export type NodeFilter = (tree: Tree, row: number) => boolean;

/**
 * The results of earlier counts with the same patterns in one tree, by row. A count goes back only as far as one of
 * them, so numbering every node takes linear time in whatever order the nodes come.
 */
export type Tallies = Map<number, number>;

/** A count records its total at each row that it counts, and also at every so many rows that it passes. */
const TALLY_INTERVAL = 32;

/** Counts the matching rows from `start` back through `previous`, which ends the walk with -1. */
function countBack(
  tree: Tree,
  start: number,
  previous: (row: number) => number,
  counts: NodeFilter,
  tallies: Tallies,
): number {
  // Pairs of a row and the number of matches after it.
  const passed: number[] = [];
  let total = 0;
  for (let row = start, steps = 0; row >= 0; row = previous(row), steps++) {
    const known = tallies.get(row);
    if (known !== undefined) {
      total += known;
      break;
    }
    const matches = counts(tree, row);
    if (matches || steps % TALLY_INTERVAL === 0) passed.push(row, total);
    if (matches) total++;
  }
  for (let i = 0; i < passed.length; i += 2) tallies.set(passed[i], total - passed[i + 1]);
  return total;
}

function countPreceding(node: XdmNode, counts: NodeFilter, from: NodeFilter | undefined, tallies: Tallies): number {
  const { tree, row, kind } = node;
  if (kind === ATTRIBUTE || kind === NAMESPACE) {
    const { parent } = node;
    const own = counts(tree, row) ? 1 : 0;
    return own + (parent && !from?.(tree, row) ? countPreceding(parent, counts, from, tallies) : 0);
  }
  const previous = (row: number): number => {
    if (row === tree.root || from?.(tree, row)) return -1;
    do row--; while (tree.kind(row) === ATTRIBUTE);
    return row;
  };
  return countBack(tree, row, previous, counts, tallies);
}

/**
 * The place marker of a node. `tallies` belongs to the tree of the node, or of its element if it is a namespace.
 * @param excludesFrom Whether an ancestor that matches `from` is itself not counted, as in XSLT 1.0.
 */
export function placeOf(
  node: XdmNode,
  level: NumberingLevel,
  counts: NodeFilter,
  from: NodeFilter | undefined,
  tallies: Tallies,
  excludesFrom: boolean,
): number[] {
  if (level === "any") {
    const total = countPreceding(node, counts, from, tallies);
    return total === 0 ? [] : [total];
  }
  const numbers: number[] = [];
  for (let ancestor: XdmNode | undefined = node; ancestor; ancestor = ancestor.parent) {
    const { tree, row, kind } = ancestor;
    if (excludesFrom && from?.(tree, row)) break;
    if (counts(tree, row)) {
      const hasSiblings = kind !== ATTRIBUTE && kind !== NAMESPACE;
      numbers.push(hasSiblings ? countBack(tree, row, (row) => tree.previousSibling(row), counts, tallies) : 1);
      if (level === "single") break;
    }
    if (from?.(tree, row)) break;
  }
  return numbers.reverse();
}

/** The axes (XPath 3.1 section 3.3.2.1), as walks over the rows of a tree. */
import type { Visitor } from "../sequence.ts";
import { countBelow } from "../sorted.ts";
import { Kinds } from "../types/item_type.ts";
import { NodeType } from "../types/node_type.ts";
import { ATTRIBUTE, ELEMENT } from "./columns.ts";
import { ElementIndex } from "./element_index.ts";
import { XdmNode } from "./node.ts";
import { namespaceNodes } from "./small_trees.ts";
import type { Tree } from "./tree.ts";

/**
 * Finds the next row on an axis from `origin` that passes a test, or -1. `previous` is the row that it found last, or
 * -1 to begin with. So a walk keeps no state and makes nothing for the nodes that it passes over.
 */
export type Seeker = (tree: Tree, origin: number, previous: number) => number;

/**
 * A search for an element name scans `NEAR_ROWS` rows before it turns to the index, and does so only if its range has
 * more than `FAR_ROWS` rows. Going forwards, it turns to a complete index at once.
 */
const NEAR_ROWS = 32;
const FAR_ROWS = 256;

/** Whether the index can help a search of this many rows. */
function isIndexed(test: NodeType, rowCount: number): boolean {
  return rowCount > FAR_ROWS && test.key !== undefined && test.kinds === Kinds.ELEMENT;
}

/** The first match from `row` up to `end`, at any depth, that is not an attribute. */
function firstWithin(tree: Tree, row: number, end: number, test: NodeType): number {
  const { key } = test;
  if (key === undefined || test.kinds !== Kinds.ELEMENT) {
    const kinds = test.kinds & ~Kinds.ATTRIBUTE;
    for (; row < end; row++) if ((kinds >> tree.kind(row) & 1) !== 0 && test.matchesRow(tree, row)) return row;
    return -1;
  }
  const isListed = end - row > NEAR_ROWS && tree.elementIndex?.isComplete;
  const stop = isListed ? row : end - row > FAR_ROWS ? row + NEAR_ROWS : end;
  for (; row < stop; row++) if (tree.name(row).key === key && test.matchesRow(tree, row)) return row;
  if (stop === end) return -1;
  const rows = ElementIndex.of(tree).rowsOf(key);
  const found = rows.at(countBelow(rows, row)) ?? end;
  return found < end && test.matchesRow(tree, found) ? found : -1;
}

function lastBefore(tree: Tree, origin: number, previous: number, test: NodeType): number {
  let row = (previous < 0 ? origin : previous) - 1;
  for (const stop = isIndexed(test, row - tree.root) ? row - NEAR_ROWS : tree.root; row > stop; row--) {
    if (test.matchesRow(tree, row) && tree.kind(row) !== ATTRIBUTE && tree.after(row) <= origin) return row;
  }
  if (row <= tree.root) return -1;
  const rows = ElementIndex.of(tree).rowsOf(test.key!);
  for (let i = countBelow(rows, row + 1) - 1; i >= 0; i--) {
    if (tree.after(rows[i]) <= origin && test.matchesRow(tree, rows[i])) return rows[i];
  }
  return -1;
}

/** The first match among `row` and its following siblings, which end at `end`. */
function firstSibling(tree: Tree, row: number, end: number, test: NodeType): number {
  for (; row < end; row = tree.after(row)) if (test.matchesRow(tree, row)) return row;
  return -1;
}

function firstUpwards(tree: Tree, row: number, test: NodeType): number {
  while (row >= 0 && !test.matchesRow(tree, row)) row = tree.parents[row];
  return row;
}

function nextDescendant(tree: Tree, origin: number, previous: number, test: NodeType): number {
  return firstWithin(tree, (previous < 0 ? origin : previous) + 1, tree.after(origin), test);
}

/** The commonest step of all: the child elements of one name. */
function namedChildren(key: string): Seeker {
  return (tree, origin, previous) =>
    tree.element(previous < 0 ? origin + 1 : tree.ends[previous], tree.after(origin), key);
}

/** A step such as `*` or `text()`: the children of some kinds. */
function childrenOfKinds(kinds: number): Seeker {
  return (tree, origin, previous) => {
    const end = tree.after(origin);
    for (let row = previous < 0 ? origin + 1 : tree.after(previous); row < end; row = tree.after(row)) {
      if ((kinds >> tree.kind(row) & 1) !== 0) return row;
    }
    return -1;
  };
}

/** Makes the seeker of each axis, for any test. */
const SEEKERS = {
  "child": (test) => (tree, origin, previous) =>
    firstSibling(tree, previous < 0 ? tree.afterAttributes(origin) : tree.after(previous), tree.after(origin), test),
  "attribute": (test) => (tree, origin, previous) => {
    const end = tree.after(origin);
    for (let row = (previous < 0 ? origin : previous) + 1; row < end && tree.kind(row) === ATTRIBUTE; row++) {
      if (test.matchesRow(tree, row)) return row;
    }
    return -1;
  },
  "self": (test) => (tree, origin, previous) => previous < 0 && test.matchesRow(tree, origin) ? origin : -1,
  "descendant": (test) => (tree, origin, previous) => nextDescendant(tree, origin, previous, test),
  "descendant-or-self": (test) => (tree, origin, previous) =>
    previous < 0 && test.matchesRow(tree, origin) ? origin : nextDescendant(tree, origin, previous, test),
  "following-sibling": (test) => (tree, origin, previous) => {
    const parent = tree.parents[origin];
    if (parent < 0 || tree.kind(origin) === ATTRIBUTE) return -1;
    return firstSibling(tree, tree.after(previous < 0 ? origin : previous), tree.ends[parent], test);
  },
  "following": (test) => (tree, origin, previous) =>
    firstWithin(tree, previous < 0 ? tree.after(origin) : previous + 1, tree.after(tree.root), test),
  "parent": (test) => (tree, origin, previous) => {
    const parent = tree.parents[origin];
    return previous < 0 && parent >= 0 && test.matchesRow(tree, parent) ? parent : -1;
  },
  "ancestor": (test) => (tree, origin, previous) =>
    firstUpwards(tree, tree.parents[previous < 0 ? origin : previous], test),
  "ancestor-or-self": (test) => (tree, origin, previous) =>
    firstUpwards(tree, previous < 0 ? origin : tree.parents[previous], test),
  "preceding-sibling": (test) => (tree, origin, previous) => {
    let row = previous < 0 ? origin : previous;
    do row = tree.previousSibling(row); while (row >= 0 && !test.matchesRow(tree, row));
    return row;
  },
  "preceding": (test) => (tree, origin, previous) => lastBefore(tree, origin, previous, test),
  /** Namespace nodes are not rows of their element's tree; {@linkcode scanAxis} finds them. */
  "namespace": () => () => -1,
} satisfies Record<string, (test: NodeType) => Seeker>;

export type Axis =
  | "child"
  | "attribute"
  | "self"
  | "descendant"
  | "descendant-or-self"
  | "following-sibling"
  | "following"
  | "parent"
  | "ancestor"
  | "ancestor-or-self"
  | "preceding-sibling"
  | "preceding"
  | "namespace";

/** The names of all the axes. */
export const AXES: readonly string[] = Object.keys(SEEKERS);

export function isAxis(name: string): name is Axis {
  return Object.hasOwn(SEEKERS, name);
}

/** Whether the axis runs against document order. */
export function isReverse(axis: Axis): boolean {
  return axis === "parent" || axis.startsWith("ancestor") || axis.startsWith("preceding");
}

/** Whether a step is of the form `@name`. */
export function isAttributeName(axis: Axis, test: NodeType): boolean {
  return axis === "attribute" && test.constructor === NodeType && test.kinds === Kinds.ATTRIBUTE &&
    test.key !== undefined;
}

/** The seeker for a step. It cannot be used on the `namespace` axis, or from a namespace node of an element. */
export function seekerOf(axis: Axis, test: NodeType): Seeker {
  const { key, kinds } = test;
  if (key !== undefined && isAttributeName(axis, test)) {
    return (tree, origin, previous) => previous < 0 ? tree.attribute(origin, key) : -1;
  }
  if (key !== undefined && axis === "child" && test.constructor === NodeType && kinds === Kinds.ELEMENT) {
    return namedChildren(key);
  }
  if (axis === "child" && test.complete) return childrenOfKinds(kinds & ~Kinds.ATTRIBUTE);
  return SEEKERS[axis](test);
}

/**
 * Calls a visitor, in axis order, with the nodes on an axis that pass a test. It works for any axis and any node.
 * Returns whether the visitor stopped the scan.
 */
export function scanAxis(axis: Axis, node: XdmNode, test: NodeType, visit: Visitor): boolean {
  const { tree, row: origin } = node;
  const seek: Seeker = SEEKERS[axis](test);
  for (let row = seek(tree, origin, -1); row >= 0; row = seek(tree, origin, row)) {
    if (visit(new XdmNode(tree, row)) === true) return true;
  }
  if (axis === "namespace") {
    return node.kind === ELEMENT && namespaceNodes(node).some((found) => test.matches(found) && visit(found) === true);
  }
  const { owner } = tree;
  if (!owner) return false;
  // From a namespace node, the axes that lead to other nodes continue in the tree of its element.
  if (axis === "parent") return scanAxis("self", owner, test, visit);
  if (axis.startsWith("ancestor")) return scanAxis("ancestor-or-self", owner, test, visit);
  if (axis === "following" && scanAxis("descendant", owner, test, visit)) return true;
  return (axis === "following" || axis === "preceding") && scanAxis(axis, owner, test, visit);
}

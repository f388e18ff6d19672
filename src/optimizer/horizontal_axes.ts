/**
 * The horizontal axes are `preceding`, `following` and their `-sibling` forms. Their nodes are taken from one cached
 * list, which all the children of a parent, or all the nodes of a tree, share.
 */
import type { Expression } from "../expressions/expression.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { toArray } from "../model/sequence.ts";
import { ATTRIBUTE } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import type { Context } from "../dynamic_context/context.ts";

/** In a subtree with fewer rows than this, a walk is as quick as a look-up. */
const FEWEST_ROWS = 128;
/** The same holds among fewer siblings than this, however much is under them. */
const FEWEST_SIBLINGS = 64;

function hasFewChildren(tree: Tree, parent: number): boolean {
  const end = tree.ends[parent];
  let row = parent + 1;
  for (let i = 0; i < FEWEST_SIBLINGS && row < end; i++) row = tree.after(row);
  return row >= end;
}

/** Whether the expression is a step to the preceding or following nodes or siblings, nearest first. */
export function isHorizontalStep(step: Expression): step is AxisStep {
  return step instanceof AxisStep && /^(preceding|following)/.test(step.axis) && !step.needsReversing;
}

/**
 * Makes the function that lists, in document order, the nodes that pass the step's test among the children of the
 * origin's parent, or for `preceding` and `following` in its whole tree. That returns undefined where a walk is better.
 */
export function candidateListerOf(
  { axis, test }: AxisStep,
): (origin: XdmNode, context: Context) => readonly XdmNode[] | undefined {
  const isSiblingAxis = axis.endsWith("sibling");
  const select = new AxisStep(isSiblingAxis ? "child" : "descendant", test).selector();
  const create = (): WeakMap<Tree, Map<number, readonly XdmNode[]>> => new WeakMap();
  /** The last large parent that was found to have few children. */
  const small = { tree: -1, row: -1 };
  return ({ tree, row, kind }, context) => {
    if (kind === ATTRIBUTE || tree.owner) return undefined;
    const top = isSiblingAxis ? tree.parents[row] : tree.root;
    if (top < 0 || tree.after(top) - top < FEWEST_ROWS || (top === small.row && tree.serial === small.tree)) {
      return undefined;
    }
    if (isSiblingAxis && hasFewChildren(tree, top)) {
      small.tree = tree.serial;
      small.row = top;
      return undefined;
    }
    const all = context.run.store(create);
    let lists = all.get(tree);
    if (!lists) {
      lists = new Map();
      all.set(tree, lists);
    }
    let nodes = lists.get(top);
    if (!nodes) {
      nodes = toArray(select(new XdmNode(tree, top))) as XdmNode[];
      lists.set(top, nodes);
    }
    return nodes;
  };
}

/** Counts, by binary search, how many nodes of a list in document order come before a row. */
export function countBefore(row: number, length: number, nodeAt: (index: number) => XdmNode): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (nodeAt(middle).row < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

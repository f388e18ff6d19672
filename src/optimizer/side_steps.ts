/** The axes to either side of a node, as stretches of a list that all the nodes of a parent or a tree share. */
import type { Expression } from "../expressions/expression.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { toArray } from "../model/sequence.ts";
import { ATTRIBUTE } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import type { Context } from "../dynamic_context/context.ts";

/** Within fewer rows than this, a walk is as quick as a look-up. */
const FEWEST_ROWS = 128;

/** Whether the expression is a step to the preceding or following nodes or siblings, nearest first. */
export function isSideStep(step: Expression): step is AxisStep {
  return step instanceof AxisStep && /^(preceding|following)/.test(step.axis) && !step.isTurned;
}

/**
 * The function that gives, in document order, all the nodes that a side step could reach from the origin or from its
 * kin. It gives undefined where a walk is better.
 */
export function listerOf(
  { axis, test }: AxisStep,
): (origin: XdmNode, context: Context) => readonly XdmNode[] | undefined {
  const staysLevel = axis.endsWith("sibling");
  const select = new AxisStep(staysLevel ? "child" : "descendant", test).selector();
  const create = (): WeakMap<Tree, Map<number, readonly XdmNode[]>> => new WeakMap();
  return ({ tree, row, kind }, context) => {
    if (kind === ATTRIBUTE || tree.owner) return undefined;
    const top = staysLevel ? tree.parents[row] : tree.root;
    if (top < 0 || tree.after(top) - top < FEWEST_ROWS) return undefined;
    const all = context.run.store(create);
    const lists = all.get(tree) ?? all.set(tree, new Map()).get(tree)!;
    return lists.get(top) ?? lists.set(top, toArray(select(new XdmNode(tree, top))) as XdmNode[]).get(top)!;
  };
}

/** How many of some nodes in document order are before a row. */
export function countBefore(row: number, length: number, nodeAt: (index: number) => XdmNode): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (nodeAt(middle).row < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `preceding::a[key = value]` and its kin, answered from an index of all the nodes that the axis is a stretch of. */
import type { Expression, Scanner } from "../expressions/expression.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { type Sequence, toArray } from "../model/sequence.ts";
import { ATTRIBUTE } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import type { Context } from "../runtime/context.ts";
import type { Positions } from "./indexes.ts";

/** Within fewer rows than this, a walk is as quick as a look-up. */
const FEWEST_ROWS = 128;

/** Whether the expression is a step to the preceding or following nodes or siblings, nearest first. */
export function isSideStep(step: Expression): step is AxisStep {
  return step instanceof AxisStep && /^(preceding|following)/.test(step.axis) && !step.isTurned;
}

/**
 * @param find Gives the positions of the nodes that pass the filter, or undefined if it cannot tell.
 * @param walk The filter without an index.
 */
export function indexedWalk(
  { axis, test }: AxisStep,
  find: (nodes: Sequence, context: Context) => Positions | undefined,
  walk: Scanner,
): Scanner {
  const staysLevel = axis.endsWith("sibling"), isForward = axis.startsWith("following");
  const select = new AxisStep(staysLevel ? "child" : "descendant", test).selector();
  const create = (): WeakMap<Tree, Map<number, readonly XdmNode[]>> => new WeakMap();
  return (context, visit) => {
    const origin = context.item;
    if (!(origin instanceof XdmNode) || origin.kind === ATTRIBUTE || origin.tree.owner) return walk(context, visit);
    const { tree, row } = origin, top = staysLevel ? tree.parents[row] : tree.root;
    if (top < 0 || tree.after(top) - top < FEWEST_ROWS) return walk(context, visit);
    const all = context.run.store(create), lists = all.get(tree) ?? all.set(tree, new Map()).get(tree)!;
    const nodes = lists.get(top) ?? lists.set(top, toArray(select(new XdmNode(tree, top))) as XdmNode[]).get(top)!;
    const positions = find(nodes, context), edge = isForward ? tree.after(row) : row;
    if (!Array.isArray(positions)) return walk(context, visit);
    let before = 0;
    for (let high = positions.length; before < high;) {
      const middle = (before + high) >>> 1;
      if (nodes[positions[middle]].row < edge) before = middle + 1;
      else high = middle;
    }
    for (let i = isForward ? before : before - 1; i >= 0 && i < positions.length; i += isForward ? 1 : -1) {
      const node = nodes[positions[i]];
      // An ancestor comes before a node, but does not precede it.
      if ((isForward || tree.after(node.row) <= row) && visit(node) === true) return true;
    }
    return false;
  };
}

/**
 * Answers filters such as `preceding::a[key = value]` from an index over a list of nodes that contains the whole axis.
 */
import type { ItemScanner } from "../../expressions/expression.ts";
import type { AxisStep } from "../../expressions/paths/axis_step.ts";
import type { Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Positions } from "./indexes.ts";
import { candidateListerOf, countBefore } from "../horizontal_axes.ts";

/**
 * @param find Gives the positions of the nodes that pass the filter, or undefined if it cannot tell.
 * @param walk The filter without an index.
 */
export function indexedWalk(
  step: AxisStep,
  find: (nodes: Sequence, context: Context) => Positions | undefined,
  walk: ItemScanner,
): ItemScanner {
  const isForward = step.axis.startsWith("following");
  const list = candidateListerOf(step);
  return (context, visit) => {
    const origin = context.item;
    if (!(origin instanceof XdmNode)) return walk(context, visit);
    const { tree, row } = origin;
    const nodes = list(origin, context);
    const positions = nodes && find(nodes, context);
    if (!nodes || !Array.isArray(positions)) return walk(context, visit);
    const before = countBefore(isForward ? tree.after(row) : row, positions.length, (i) => nodes[positions[i]]);
    for (let i = isForward ? before : before - 1; i >= 0 && i < positions.length; i += isForward ? 1 : -1) {
      const node = nodes[positions[i]];
      // An ancestor comes before a node, but does not precede it.
      if ((isForward || tree.after(node.row) <= row) && visit(node) === true) return true;
    }
    return false;
  };
}

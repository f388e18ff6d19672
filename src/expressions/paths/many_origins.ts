/** An axis step from many nodes at once. Their axes overlap, and walking each in full could take quadratic time. */
import type { Item } from "../../model/sequence.ts";
import { type Axis, seekerOf } from "../../model/tree/axes.ts";
import { ATTRIBUTE } from "../../model/tree/columns.ts";
import { inDocumentOrder, XdmNode } from "../../model/tree/node.ts";
import type { Budget } from "../../dynamic_context/budget.ts";
import type { AxisStep } from "./axis_step.ts";

/** Gives the nodes on the axis of any of the origins, in no promised order and perhaps some of them twice. */
type Selector = (origins: readonly XdmNode[], budget: Budget) => Item[];

/** Whether the walks from two origins can have a long stretch in common. */
export function overlaps(axis: Axis): boolean {
  return /^(ancestor|descendant|following|preceding)/.test(axis);
}

/** Drops the origins that are inside an earlier one, whose descendants include theirs. */
function outermost(origins: readonly XdmNode[]): readonly XdmNode[] {
  let outer: XdmNode | undefined;
  return inDocumentOrder(origins).filter((node) => {
    if (node.kind === ATTRIBUTE || node.tree.owner) return true;
    if (node.tree === outer?.tree && node.row < node.tree.after(outer.row)) return false;
    outer = node;
    return true;
  });
}

/** Keeps the last origin in each tree, since a node that precedes any other origin also precedes that one. */
function lastOfEachTree(origins: readonly XdmNode[]): readonly XdmNode[] {
  return inDocumentOrder(origins).filter((node, i, all) => all[i + 1]?.tree !== node.tree);
}

/**
 * Serves the axes on which two walks that reach the same node are the same from there on. Each walk ends at the first
 * node that an earlier one has found.
 */
function untilWalksMeet(step: AxisStep): Selector {
  const { axis, test } = step;
  const seek = seekerOf(axis, test);
  const append = step.appender();
  return (origins, budget) => {
    const nodes: Item[] = [];
    const seen = new Set<number>();
    origins.forEach((origin, i) => {
      const { tree, row } = origin;
      budget.tick();
      if (tree.owner) return append(origin, nodes);
      if (i > 0 && tree !== origins[i - 1].tree) seen.clear();
      for (
        let found = seek(tree, row, -1);
        found >= 0 && !seen.has(found);
        found = seek(tree, row, found)
      ) {
        seen.add(found);
        nodes.push(new XdmNode(tree, found));
      }
    });
    return nodes;
  };
}

export function selectorFromMany(step: AxisStep): Selector {
  const { axis } = step;
  const append = step.appender();
  if (axis === "following" || axis.endsWith("sibling") || axis.startsWith("ancestor")) return untilWalksMeet(step);
  const prune = axis === "preceding" ? lastOfEachTree : axis.startsWith("descendant") ? outermost : undefined;
  return (origins, budget) => {
    const needed = prune?.(origins) ?? origins;
    const nodes: Item[] = [];
    for (let i = 0; i < needed.length; i++) {
      budget.tick();
      append(needed[i], nodes);
    }
    return nodes;
  };
}

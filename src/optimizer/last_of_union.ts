import { ContextSize } from "../expressions/context_item.ts";
import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { nearestFirst } from "../expressions/paths/axis_step.ts";
import { FixedFilter } from "../expressions/paths/positional_filter.ts";
import { SetOperation } from "../expressions/paths/set_operation.ts";
import { Nodes } from "../expressions/traits.ts";

/** Rewrites `(preceding::a | ancestor::b)[last()]` so that each side stops at its nearest node. */
export function lastOfUnion(filter: Expression): Expression | undefined {
  if (!(filter instanceof FixedFilter)) return undefined;
  const base = filter.base.expression;
  return filter.predicate.expression instanceof ContextSize && isUnion(base) ? lastOf(base) : undefined;
}

function isUnion(expression: Expression): expression is SetOperation {
  return expression instanceof SetOperation && expression.operator === "union";
}

/** The last node of a union is the last of one of its sides. */
function lastOf(nodes: Expression): Expression {
  const backwards = nearestFirst(nodes);
  const { location } = nodes;
  if (backwards) return new FixedFilter(backwards, new Literal(1)).at(location);
  if (isUnion(nodes)) {
    nodes = new SetOperation("union", lastOf(nodes.left.expression), lastOf(nodes.right.expression)).at(location);
  } else if (!(nodes.properties & Nodes.SORTED)) return nodes;
  return new FixedFilter(nodes, new ContextSize()).at(location);
}

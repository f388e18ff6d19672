import type { Expression } from "../expressions/expression.ts";
import type { Operand, Role } from "../expressions/operand.ts";
import { nearestFirst } from "../expressions/paths/axis_step.ts";
import { Filter, isPositional } from "../expressions/paths/filter.ts";
import { Path } from "../expressions/paths/path.ts";
import { Depends } from "../expressions/traits.ts";
import { Kinds } from "../model/types/item_type.ts";

/**
 * Removes the sort from a path whose order cannot be observed. Its nodes then come as they are found, so a search among
 * them can stop early. A path that is in order by construction has no sort to remove.
 */
export function removeSort(expression: Expression, role: Role): Expression | undefined {
  return role.unordered ? unsorted(expression) : undefined;
}

function unsorted(expression: Expression): Expression | undefined {
  if (expression instanceof Filter) {
    if (isPositional(expression.predicate.expression) || !replace(expression.base, unsorted)) return undefined;
  } else if (expression instanceof Path) {
    const { type, dependencies } = expression.step.expression;
    const ignoresOrder = type.item.within(Kinds.NODE) && !(dependencies & (Depends.POSITION | Depends.EFFECTS));
    if (!(ignoresOrder && replace(expression.start, nearestFirst)) && !expression.sorts) return undefined;
    expression.ordered = false;
  } else return nearestFirst(expression);
  expression.invalidate();
  return expression;
}

function replace(operand: Operand, rewrite: (expression: Expression) => Expression | undefined): boolean {
  const replacement = rewrite(operand.expression);
  if (replacement) operand.expression = replacement;
  return replacement !== undefined;
}

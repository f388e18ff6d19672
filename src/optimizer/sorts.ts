import type { Expression } from "../expressions/expression.ts";
import { Filter, isPositional } from "../expressions/filter.ts";
import type { Role } from "../expressions/operand.ts";
import { Path } from "../expressions/path.ts";

/** A path that is in order by construction never sorts. This is for one that is not, where nobody can tell. */
export function removeSort(expression: Expression, role: Role): Expression | undefined {
  return role.unordered && unsort(expression) ? expression : undefined;
}

function unsort(expression: Expression): boolean {
  if (expression instanceof Path && expression.sorts) expression.ordered = false;
  else if (!(expression instanceof Filter) || isPositional(expression.predicate.expression)) return false;
  else if (!unsort(expression.base.expression)) return false;
  expression.invalidate();
  return true;
}

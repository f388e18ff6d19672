/** Decides which filters an index can answer. */
import type { Expression } from "../../expressions/expression.ts";
import { And } from "../../expressions/operators/logic.ts";
import { Filter, isPositional } from "../../expressions/paths/filter.ts";
import { Path } from "../../expressions/paths/path.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { alternativesOf, sidesOf } from "../comparisons.ts";
import { consultsRun, IndexedFilter } from "./indexed_filter.ts";
import { isHorizontalStep } from "../horizontal_axes.ts";
import { CachedPath } from "../cached_path.ts";

/** What the value that is looked up may not depend on, since it is evaluated once for all the items. */
const NOT_IN_VALUE = Depends.FOCUS | Depends.ROOT | Depends.EFFECTS | Depends.NEW_NODES;

/** Whether, within a run, the value of an expression is settled by the context item alone. */
function isKey(expression: Expression): boolean {
  return (expression.dependencies & ~(Depends.ROOT | Depends.RUN | Depends.VARIABLES)) === Depends.ITEM &&
    readsOnly([], expression);
}

/** Whether the local variables that an expression reads are among these, or bound inside it. */
function readsOnly(variables: readonly Variable[], expression: Expression): boolean {
  if (!(expression.dependencies & Depends.VARIABLES)) return true;
  if (expression instanceof VariableReference) return variables.includes(expression.variable);
  const inScope = variables.concat(expression.variables());
  return expression.operands().every((operand) => readsOnly(inScope, operand.expression));
}

/** Rewrites a filter such as `$items[@id = $wanted]` to use an index. */
export function indexFilter(filter: Expression): Expression | undefined {
  if (!(filter instanceof Filter) || isPositional(filter.predicate.expression)) return undefined;
  return indexed(filter.base.expression, filter.predicate.expression);
}

/** `base[predicate]` with an index, if one can answer the predicate or one of its conjuncts. */
export function indexed(base: Expression, predicate: Expression): Expression | undefined {
  if (predicate instanceof And) {
    const left = predicate.left.expression;
    const right = predicate.right.expression;
    const { location } = predicate;
    if (isPositional(left) || isPositional(right)) return undefined;
    const first = indexed(base, left);
    if (first) return new Filter(first.at(location), right);
    return isKey(left) ? indexed(new Filter(base, left).at(location), right) : undefined;
  }
  const sides = alternativesOf(predicate)?.map(sidesOf);
  if (!sides || base.dependencies & Depends.NEW_NODES) return undefined;
  if (sides.some(([key, value]) => !isKey(key) || value.dependencies & NOT_IN_VALUE)) return undefined;
  // An index evaluates each alternative for every item, whereas a plain filter stops at the first that holds. So the
  // later alternatives must not ask the run for anything, such as a document.
  if (sides.slice(1).flat().some(consultsRun)) return undefined;
  if (!sides.some(([, value]) => value.dependencies & (Depends.VARIABLES | Depends.STATE))) return undefined;
  if (base instanceof Path && isHorizontalStep(base.step.expression) && !base.start.expression.type.allowsMany) {
    const path = new Path(base.start.expression, new IndexedFilter(base.step.expression, predicate).at(base.location));
    path.ordered = base.ordered;
    return path;
  }
  return new IndexedFilter(CachedPath.of(base) ?? base, predicate);
}

import type { Expression } from "../expressions/expression.ts";
import { GeneralComparison, RELATIONS } from "../expressions/general_comparison.ts";
import { ValueComparison } from "../expressions/value_comparison.ts";
import { CODEPOINT_COLLATION_URI } from "../model/collation.ts";
import { Kinds } from "../model/item_type.ts";

/** Within each of these, a general comparison of two values converts nothing that a value comparison would not. */
const FAMILIES = [Kinds.NUMERIC, Kinds.STRING | Kinds.UNTYPED, Kinds.BOOLEAN];

export function toValueComparison(expression: Expression): Expression | undefined {
  if (!(expression instanceof GeneralComparison) || expression.site.backwardsCompatible) return undefined;
  const left = expression.left.expression, right = expression.right.expression;
  if (!FAMILIES.some((kinds) => left.type.isOne(kinds) && right.type.isOne(kinds))) return undefined;
  return new ValueComparison(RELATIONS[expression.operator], left, right, expression.site);
}

/** Whether the expression is `=` or `eq` under the code point collation, so that equal strings are identical. */
export function isPlainEquality(expression: Expression): expression is GeneralComparison | ValueComparison {
  return (expression instanceof GeneralComparison || expression instanceof ValueComparison) &&
    (expression.operator === "=" || expression.operator === "eq") &&
    expression.site.defaultCollation === CODEPOINT_COLLATION_URI;
}

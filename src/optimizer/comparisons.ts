import type { Expression } from "../expressions/expression.ts";
import { GeneralComparison, type GeneralOperator, RELATIONS } from "../expressions/operators/general_comparison.ts";
import { Or } from "../expressions/operators/logic.ts";
import { NodeComparison } from "../expressions/operators/node_comparison.ts";
import { ValueComparison } from "../expressions/operators/value_comparison.ts";
import { Depends } from "../expressions/traits.ts";
import { CODEPOINT_COLLATION_URI } from "../model/atomic/collation.ts";
import { isEquality, type Relation } from "../model/atomic/relation.ts";
import { Kinds } from "../model/types/item_type.ts";

/** When both sides are in one of these families, a general comparison converts no more than a value comparison does. */
const FAMILIES = [Kinds.NUMERIC, Kinds.STRING | Kinds.UNTYPED, Kinds.BOOLEAN];

export function toValueComparison(expression: Expression): Expression | undefined {
  if (!(expression instanceof GeneralComparison) || expression.site.backwardsCompatible) return undefined;
  const left = expression.left.expression;
  const right = expression.right.expression;
  if (!FAMILIES.some((kinds) => left.type.isOne(kinds) && right.type.isOne(kinds))) return undefined;
  return new ValueComparison(RELATIONS[expression.operator], left, right, expression.site);
}

/** Whether the expression is `=` or `eq` under the code point collation, so that equal strings are identical. */
export function isPlainEquality(expression: Expression): expression is GeneralComparison | ValueComparison {
  return (expression instanceof GeneralComparison || expression instanceof ValueComparison) &&
    (expression.operator === "=" || expression.operator === "eq") &&
    expression.site.defaultCollation === CODEPOINT_COLLATION_URI;
}

/** The relation that the operator of a general comparison or a value comparison asks for. */
export function relationOf(operator: string): Relation {
  return RELATIONS[operator as GeneralOperator] ?? operator;
}

/** A comparison that an index may be able to answer. */
export type Indexable = GeneralComparison | ValueComparison | NodeComparison;

function isIndexable(expression: Expression): expression is Indexable {
  if (expression instanceof NodeComparison) return expression.operator === "is";
  if (!(expression instanceof GeneralComparison || expression instanceof ValueComparison)) return false;
  return !isEquality(relationOf(expression.operator)) || isPlainEquality(expression);
}

/** The comparisons of a test that is one indexable comparison, or several joined by `or`. */
export function alternativesOf(test: Expression): Indexable[] | undefined {
  if (!(test instanceof Or)) return isIndexable(test) ? [test] : undefined;
  const left = alternativesOf(test.left.expression);
  const right = left && alternativesOf(test.right.expression);
  return right && [...left, ...right];
}

/** The side of a filter's comparison that reads the item, and the side that is looked up. */
export function sidesOf({ left, right }: Indexable): [key: Expression, value: Expression] {
  const isKeyLeft = left.expression.dependencies & Depends.ITEM;
  return isKeyLeft ? [left.expression, right.expression] : [right.expression, left.expression];
}

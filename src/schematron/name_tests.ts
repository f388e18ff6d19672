/**
 * A context such as `*[ends-with(name(), 'Amount')]` is a candidate for every element. The part of it that reads only
 * the name is compiled apart as well, so that the index of rules can ask it once for each name.
 */
import type { Body } from "../expressions/body.ts";
import type { Expression } from "../expressions/expression.ts";
import { And } from "../expressions/operators/logic.ts";
import { PathPattern } from "../instructions/rules/patterns/combinations.ts";
import { FilteredPattern } from "../instructions/rules/patterns/filtered.ts";
import type { PatternTerm } from "../instructions/rules/patterns/term.ts";
import { Kinds } from "../model/types/item_type.ts";
import { NodeType } from "../model/types/node_type.ts";
import type { SchematronElement } from "./element.ts";

/** The first condition in the first predicate of the last step. */
function firstCondition(term: PatternTerm): Expression | undefined {
  if (term instanceof PathPattern) return firstCondition(term.right);
  if (!(term instanceof FilteredPattern)) return undefined;
  if (term.base instanceof FilteredPattern) return firstCondition(term.base);
  let condition = term.predicate.expression;
  while (condition instanceof And) condition = condition.left.expression;
  return condition;
}

function readsOnlyName(expression: Expression): boolean {
  if (expression.readsNameOfFocus) return true;
  return expression.ownFlags === 0 && expression.operands().every((operand) => readsOnlyName(operand.expression));
}

/**
 * A test that every matching node passes, and that reads only the name; if the alternative starts with one.
 * @param term An alternative that is not yet type-checked.
 */
export function nameTestOf(term: PatternTerm, rule: SchematronElement): (() => Body) | undefined {
  const { itemType } = term;
  const condition = itemType instanceof NodeType && itemType.key === undefined ? firstCondition(term) : undefined;
  if (!condition || !readsOnlyName(condition) || !condition.type.isOne(Kinds.BOOLEAN)) return undefined;
  return rule.body("name test of a rule", () => [condition.copy(), { focus: itemType }]);
}

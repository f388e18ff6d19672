import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { GeneralComparison } from "../expressions/operators/general_comparison.ts";
import { BooleanOf, Not } from "../expressions/operators/logic.ts";
import { ValueComparison } from "../expressions/operators/value_comparison.ts";
import { Depends } from "../expressions/traits.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import { FN_NAMESPACE } from "../model/names/namespace_uris.ts";
import { Kinds } from "../model/types/item_type.ts";
import { relationOf } from "./comparisons.ts";

/**
 * Rewrites `string-length($text) > 0` and `= 0` to tests for the empty string. Otherwise a recursion over a string
 * would measure all the remaining text at each step.
 */
export function testForEmptyText(test: Expression): Expression | undefined {
  if (!(test instanceof GeneralComparison || test instanceof ValueComparison)) return undefined;
  const call = test.left.expression;
  const zero = test.right.expression;
  if (!(call instanceof BuiltInCall && zero instanceof Literal && zero.value === 0)) return undefined;
  const { uri, local } = call.definition;
  const [text] = call.args;
  if (uri !== FN_NAMESPACE || local !== "string-length") return undefined;
  // The text of a streamed node can be measured without being held.
  if (text.dependencies & Depends.ITEM || !text.type.item.within(Kinds.STRING)) return undefined;
  const relation = relationOf(test.operator);
  if (relation === "eq") return new Not(text);
  return relation === "gt" || relation === "ne" ? new BooleanOf(text) : undefined;
}

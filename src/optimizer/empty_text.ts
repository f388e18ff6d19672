import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { GeneralComparison } from "../expressions/operators/general_comparison.ts";
import { BooleanOf, Not } from "../expressions/operators/logic.ts";
import { ValueComparison } from "../expressions/operators/value_comparison.ts";
import { Depends } from "../expressions/traits.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import { CODEPOINT_COLLATION_URI } from "../model/atomic/collation.ts";
import { isEquality } from "../model/atomic/relation.ts";
import { FN_NAMESPACE } from "../model/names/namespace_uris.ts";
import { Kinds } from "../model/types/item_type.ts";
import { relationOf } from "./comparisons.ts";

/**
 * Rewrites `string-length($text) > 0`, `normalize-space() = ''` and their opposites to tests for the empty string.
 * Otherwise a recursion over a string would measure all the remaining text at each step, and a text would be normalized
 * whole although its first word decides.
 */
export function testForEmptyText(test: Expression): Expression | undefined {
  if (!(test instanceof GeneralComparison || test instanceof ValueComparison)) return undefined;
  const text = textTestedBy(test);
  if (!text?.type.item.within(Kinds.STRING)) return undefined;
  const relation = relationOf(test.operator);
  if (relation === "eq") return new Not(text);
  return relation === "gt" || relation === "ne" ? new BooleanOf(text) : undefined;
}

/** The text that a comparison sets against the empty string, or whose length it sets against zero. */
function textTestedBy({ left, right, site, operator }: GeneralComparison | ValueComparison): Expression | undefined {
  const call = left.expression;
  const other = right.expression;
  if (!(call instanceof BuiltInCall && call.definition.uri === FN_NAMESPACE && other instanceof Literal)) {
    return undefined;
  }
  const { local } = call.definition;
  if (local === "normalize-space" && other.value === "") {
    return site.defaultCollation === CODEPOINT_COLLATION_URI && isEquality(relationOf(operator)) ? call : undefined;
  }
  if (local !== "string-length" || other.value !== 0) return undefined;
  const [text] = call.args;
  // The text of a streamed node can be measured without being held.
  return text.dependencies & Depends.ITEM ? undefined : text;
}

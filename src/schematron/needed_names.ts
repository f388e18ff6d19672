/**
 * Which names a document must have for an assertion to matter. Large rule sets are mostly lists of what must not be
 * there, such as `not(a/b)` and `count(a/b) le 1`, and a document that lacks one of those names cannot break them.
 */
import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { GeneralComparison } from "../expressions/operators/general_comparison.ts";
import { And, BooleanOf, Exists, Not, Or } from "../expressions/operators/logic.ts";
import { ValueComparison } from "../expressions/operators/value_comparison.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { Path } from "../expressions/paths/path.ts";
import { Selection } from "../expressions/paths/positional_filter.ts";
import { Root } from "../expressions/paths/root.ts";
import { StepUnion } from "../expressions/paths/step_union.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import type { NeededNames } from "../instructions/schematron/assertions.ts";
import { FN_NAMESPACE } from "../model/names/namespace_uris.ts";
import { relationOf } from "../optimizer/comparisons.ts";

const NOTHING: NeededNames = [];

const operandsOf = (expression: Expression): Expression[] => expression.operands().map((it) => it.expression);

/** Whether an expression only looks for nodes in the context node's document, and so cannot fail. */
function isSearch(expression: Expression): boolean {
  const isSearching = [AxisStep, StepUnion, Root, Path, Not, BooleanOf, Exists, And, Or]
    .some((Class) => expression instanceof Class);
  return isSearching && operandsOf(expression).every(isSearch);
}

/** What is needed if one of several things is. */
function either(choices: readonly NeededNames[]): NeededNames {
  return choices.some(({ length }) => length === 0)
    ? NOTHING
    : [choices.flatMap((groups) => groups[groups.length - 1])];
}

/** The names without which an expression surely selects nothing, and raises no error. */
function neededToSelect(expression: Expression): NeededNames {
  if (expression instanceof AxisStep) {
    const { key } = expression.test;
    return key === undefined || expression.axis === "namespace" ? NOTHING : [[key]];
  }
  if (expression instanceof StepUnion) return either(expression.steps.map(neededToSelect));
  if (expression instanceof Selection) return neededToSelect(expression.base.expression);
  if (!(expression instanceof Path)) return NOTHING;
  const [start, step] = operandsOf(expression);
  return [...neededToSelect(start), ...isSearch(start) ? neededToSelect(step) : NOTHING];
}

/** For `count(nodes)` compared with an integer: the nodes, and the value of the comparison if there are none. */
function countTest(test: Expression): [nodes: Expression, ifNone: boolean] | undefined {
  if (!(test instanceof GeneralComparison || test instanceof ValueComparison)) return undefined;
  const [call, bound] = operandsOf(test);
  if (!(call instanceof BuiltInCall && bound instanceof Literal && typeof bound.value === "number")) return undefined;
  if (call.definition.uri !== FN_NAMESPACE || call.definition.local !== "count") return undefined;
  const n = bound.value;
  const values = { eq: 0 === n, ne: 0 !== n, lt: 0 < n, le: 0 <= n, gt: 0 > n, ge: 0 >= n };
  return [call.args[0], values[relationOf(test.operator)]];
}

/** The names without which a type-checked test surely does not have this effective boolean value, and raises no error. */
export function neededNames(test: Expression, value: boolean): NeededNames {
  const [first, second] = operandsOf(test);
  if (test instanceof Not) return neededNames(first, !value);
  if (test instanceof BooleanOf) return neededNames(first, value);
  if (test instanceof And || test instanceof Or) {
    const both = [neededNames(first, value), neededNames(second, value)];
    if (value !== test instanceof And) return either(both);
    return isSearch(first) ? both.flat() : both[0];
  }
  const [nodes, ifNone] = countTest(test) ?? [test instanceof Exists ? first : test, false];
  return value === ifNone ? NOTHING : neededToSelect(nodes);
}

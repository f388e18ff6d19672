/** Joins that are written as a loop with a test in it, and not as a filter. */
import { ContextItem } from "../../expressions/context_item.ts";
import { Choose } from "../../expressions/control/choose.ts";
import { For, Quantified } from "../../expressions/control/for.ts";
import { ForEach } from "../../expressions/control/for_each.ts";
import { Let } from "../../expressions/control/let.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { Operand, PLAIN } from "../../expressions/operand.ts";
import { atomizesWithin } from "../../expressions/operators/atomic_operand.ts";
import { GeneralComparison } from "../../expressions/operators/general_comparison.ts";
import { And, Exists } from "../../expressions/operators/logic.ts";
import { nearestFirst } from "../../expressions/paths/axis_step.ts";
import { Path } from "../../expressions/paths/path.ts";
import { Depends } from "../../expressions/traits.ts";
import { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { JUTE_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { QName } from "../../model/names/qname.ts";
import { count } from "../../model/sequence.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { alternativesOf, type Indexable, isPlainEquality } from "../comparisons.ts";
import { indexed } from "./filter_indexing.ts";
import { isHorizontalStep } from "../horizontal_axes.ts";

type Binding = [variable: Variable, value: Expression];

/** Makes a loop select, by an indexed filter, only the items that can pass the test at the start of its body. */
export function indexLoop(loop: Expression): Expression | undefined {
  if (loop instanceof GeneralComparison) {
    return indexSearch(loop, loop.left, loop.right) ?? indexSearch(loop, loop.right, loop.left);
  }
  const isForEach = loop instanceof ForEach && loop.constructor === ForEach && !loop.separator &&
    !(loop.action.expression.dependencies & (Depends.POSITION | Depends.SIZE));
  const isSome = loop instanceof Quantified && loop.quantifier === "some";
  if (!isForEach && !isSome && !(loop instanceof For)) return undefined;
  const [select, body] = loop.operands();
  const guard = isSome ? undefined : guardOf(body.expression);
  const test = isSome ? body.expression : guard?.test.expression;
  let first = test;
  while (first instanceof And) first = first.left.expression;
  if (!first || !alternativesOf(first) || !select.expression.type.allowsMany) return undefined;

  const predicate = first.copy();
  const comparisons = alternativesOf(predicate);
  if (!comparisons) return undefined;
  const bindings: Binding[] = [];
  for (const comparison of isForEach ? [] : comparisons) {
    const value = refocus(comparison, loop.variables()[0]);
    if (!value) return undefined;
    // Inside the filter, the value would have another focus.
    if (value.expression.dependencies & (Depends.FOCUS | Depends.ROOT)) bindings.push(bind(value));
  }
  invalidateAll(predicate);
  const filter = indexed(select.expression, predicate)?.at(first.location);
  if (!filter) return undefined;
  select.expression = bindings.reduce((body, binding) => new Let(...binding, body).at(filter.location), filter);
  if (guard && test === first) body.expression = guard.action.expression;
  loop.invalidate();
  return loop;
}

function invalidateAll(expression: Expression): void {
  for (const operand of expression.operands()) invalidateAll(operand.expression);
  expression.invalidate();
}

/** `value = origin/preceding::a/key`, the test for a duplicate, is `exists(origin/preceding::a[key = value])`. */
function indexSearch(
  comparison: GeneralComparison,
  { expression: many }: Operand,
  { expression }: Operand,
): Expression | undefined {
  const { location, site } = comparison;
  if (!isPlainEquality(comparison) || !atomizesWithin(expression, Kinds.TEXTUAL)) return undefined;
  if (!many.type.item.within(Kinds.NODE) || expression.dependencies & Depends.EFFECTS) return undefined;
  const keySteps: Expression[] = [];
  let start = many;
  let walk = asWalk(start);
  while (!walk && start instanceof Path && !(start.step.expression.dependencies & (Depends.POSITION | Depends.SIZE))) {
    keySteps.unshift(start.step.expression);
    start = start.start.expression;
    walk = asWalk(start);
  }
  if (!walk) return undefined;
  const key = keySteps.length === 0
    ? new ContextItem(walk.type.item)
    : keySteps.reduce((path, step) => new Path(path, step).at(step.location));
  const value = new Operand(expression, PLAIN);
  const binding = bind(value);
  const filter = indexed(walk, new GeneralComparison("=", key, value.expression, site).at(location));
  return filter && new Let(...binding, new Exists(filter.at(location)).at(location));
}

/** If the expression is a preceding or following step from a single node, returns it with its nodes nearest first. */
function asWalk(nodes: Expression): Expression | undefined {
  const isPath = nodes instanceof Path;
  const last = isPath ? nodes.step.expression : nodes;
  const step = nearestFirst(last) ?? last;
  if (!isHorizontalStep(step)) return undefined;
  if (!isPath) return step;
  return nodes.start.expression.type.allowsMany ? undefined : new Path(nodes.start.expression, step).at(nodes.location);
}

/** The only branch of `xsl:if`, or of `if (test) then action else ()`. */
function guardOf(body: Expression): Choose["branches"][0] | undefined {
  if (!(body instanceof Choose) || body.branches.length > 1) return undefined;
  const otherwise = body.otherwise.expression;
  return otherwise instanceof Literal && count(otherwise.value) === 0 ? body.branches[0] : undefined;
}

function reads(expression: Expression, variable: Variable): boolean {
  if (expression instanceof VariableReference) return expression.variable === variable;
  return expression.operands().some((operand) => reads(operand.expression, variable));
}

/** Makes the one side that reads the variable read the context item in its place. Returns the other side. */
function refocus({ left, right }: Indexable, variable: Variable): Operand | undefined {
  const [key, value] = reads(left.expression, variable) ? [left, right] : [right, left];
  if (key.expression.dependencies & (Depends.FOCUS | Depends.ROOT) || reads(value.expression, variable)) return;
  if (value.expression.dependencies & (Depends.EFFECTS | Depends.NEW_NODES)) return;
  (function substitute(place: Operand): void {
    const { expression } = place;
    if (expression instanceof VariableReference && expression.variable === variable) {
      place.expression = new ContextItem(variable.type.item).at(expression.location);
    }
    for (const operand of expression.operands()) if (!operand.role.newFocus) substitute(operand);
    expression.invalidate();
  })(key);
  return reads(key.expression, variable) ? undefined : value;
}

/** Puts a reference to a new variable in the place of an expression. Returns the variable and the expression. */
function bind(place: Operand): Binding {
  const { expression } = place;
  const variable = new Variable(new QName(JUTE_NAMESPACE, "sought"), expression.type);
  place.expression = new VariableReference(variable);
  return [variable, expression];
}

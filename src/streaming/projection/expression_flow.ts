/** The places of an expression's value, and what must be kept of the source for it to have that value. */
import { ContextItem } from "../../expressions/context_item.ts";
import { DynamicCall } from "../../expressions/control/dynamic_call.ts";
import { TryCatch } from "../../expressions/control/try_catch.ts";
import { atomizes } from "../../expressions/conversion/value_converter.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { Operand, Usage } from "../../expressions/operand.ts";
import { AxisStep } from "../../expressions/paths/axis_step.ts";
import { Path } from "../../expressions/paths/path.ts";
import { Selection } from "../../expressions/paths/positional_filter.ts";
import { Root } from "../../expressions/paths/root.ts";
import { StepUnion } from "../../expressions/paths/step_union.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { BuiltInCall } from "../../functions/built_in_call.ts";
import { TemplatePrologue } from "../../instructions/components/template_prologue.ts";
import { Copy } from "../../instructions/constructors/copy.ts";
import { PlaceMarker } from "../../instructions/constructors/place_marker.ts";
import { ConditionalContent, WherePopulated } from "../../instructions/control/conditional_content.ts";
import { CurrentItem } from "../../instructions/control/current_item.ts";
import { ForEachGroup } from "../../instructions/control/for_each_group.ts";
import { Iterate, NextIteration } from "../../instructions/control/iterate.ts";
import { Merge } from "../../instructions/control/merge.ts";
import { Sort } from "../../instructions/control/sort.ts";
import { SourceDocument } from "../../instructions/control/source_document.ts";
import { Pattern } from "../../instructions/rules/pattern.ts";
import { documentsAt, ofCall } from "./call_flow.ts";
import type { ProjectionScope } from "./flow.ts";
import { countPlaces, testPattern } from "./pattern_flow.ts";
import { NOWHERE, type Places, union, Unprojectable } from "./place_graph.ts";

/** Keeps what a usage reads, and returns what it passes on. */
export function use(places: Places, usage: Usage, { flow: { graph } }: ProjectionScope): Places {
  if (usage === "transmission") return places;
  if (usage === "absorption") graph.keepWhole(places);
  else if (usage === "navigation" && places.size > 0) throw new Unprojectable("it may go anywhere from a node");
  return NOWHERE;
}

/**
 * Every node of the value is kept.
 * @param isLazy Whether the caller itself keeps those nodes of a last step that matter to it.
 */
export function placesOf(expression: Expression, scope: ProjectionScope, isLazy = false): Places {
  try {
    scope.flow.graph.spend();
    return ofPath(expression, scope, isLazy) ?? ofBinding(expression, scope) ?? ofCall(expression, scope) ??
      ofInstruction(expression, scope) ?? byRoles(expression, scope);
  } catch (error) {
    if (error instanceof Unprojectable) error.line ??= expression.location?.line;
    throw error;
  }
}

/**
 * Analyses the operands, of which the value is those that are transmitted.
 * @param own Stands in for the usage of some operands, and returns what they add to the value.
 * @param inner The focus of an operand that has a new one, until another sets it.
 */
export function ofOperands(
  expression: Expression,
  scope: ProjectionScope,
  own?: (operand: Operand, places: Places, index: number) => Places | undefined,
  inner: Places = NOWHERE,
): Places {
  return union(
    ...expression.operands().map((operand, index) => {
      const places = placesOf(operand.expression, operand.role.newFocus ? { ...scope, focus: inner } : scope);
      if (operand.role.setsFocus) inner = places;
      return own?.(operand, places, index) ?? use(places, operand.usage, scope);
    }),
  );
}

/** A construct that this module does not know is taken at the word of its roles, unless it reaches for nodes itself. */
function byRoles(expression: Expression, scope: ProjectionScope): Places {
  const readsFocus = expression.dependsItselfOn(Depends.ITEM | Depends.ROOT);
  const isOpaque = expression.dependsItselfOn(Depends.CALLS) && !callsOnlyFunctionItems(expression) ||
    readsFocus && (scope.focus.size > 0 || expression.dependsItselfOn(Depends.STATE));
  if (isOpaque) throw new Unprojectable("what it reads is not known before the run");
  return ofOperands(expression, scope);
}

/** The body of a function item is analysed where the item is made, and no node of the source is let in or out. */
function callsOnlyFunctionItems(expression: Expression): boolean {
  return expression instanceof DynamicCall || expression instanceof BuiltInCall;
}

/** Whether a step selects only from under its origin, so that an origin with nothing kept under it gives nothing. */
function goesDown(step: Expression): boolean {
  if (step instanceof Selection) return goesDown(step.base.expression);
  return step instanceof StepUnion || step instanceof AxisStep && /^(child|descendant|attribute)$/.test(step.axis);
}

function ofPath(expression: Expression, scope: ProjectionScope, isLazy: boolean): Places | undefined {
  const { flow: { graph }, focus } = scope;
  if (expression instanceof ContextItem || expression instanceof CurrentItem) return focus;
  if (expression instanceof Root) return focus.size > 0 ? graph.document : NOWHERE;
  if (expression instanceof StepUnion) return union(...expression.steps.map((step) => placesOf(step, scope, isLazy)));
  if (expression instanceof Path) {
    const step = expression.step.expression;
    const origins = placesOf(expression.start.expression, scope, goesDown(step));
    // Only a bare step is sure to do nothing but select, and to care nothing for the position of its origin.
    return placesOf(step, { ...scope, focus: origins }, isLazy && step instanceof AxisStep);
  }
  if (!(expression instanceof AxisStep)) return undefined;
  const places = graph.along(expression, focus, expression.axis, expression.test);
  // An ancestor is there for the sake of the origin.
  if (!isLazy && expression.axis !== "parent" && expression.axis !== "ancestor") graph.keep(places);
  return places;
}

function ofBinding(expression: Expression, scope: ProjectionScope): Places | undefined {
  const { flow } = scope;
  const variables = expression.variables();
  const bind = (variable: Variable | undefined, places: Places): Places | undefined =>
    variable && flow.held(variable, places) && NOWHERE;
  if (expression instanceof VariableReference) return flow.held(expression.variable);
  if (expression instanceof Pattern) return testPattern(expression, expression.alternatives, scope);
  if (expression instanceof TemplatePrologue) {
    for (const { variable, type, fallback } of expression.parameters) {
      const values = union(flow.held(variable.name.key), fallback ? placesOf(fallback.expression, scope) : NOWHERE);
      flow.held(variable, use(values, atomizes(type) ? "absorption" : "transmission", scope));
    }
    return placesOf(expression.body.expression, scope);
  }
  if (expression instanceof Iterate || expression instanceof NextIteration) {
    const assignments = expression instanceof Iterate ? expression.parameters : expression.assignments;
    return ofOperands(
      expression,
      scope,
      (operand, places) => bind(assignments.find(({ value }) => value === operand)?.variable, places),
    );
  }
  // `let`, `for`, a quantifier and an inlined call have the values of their variables first, and then a body.
  if (
    variables.length === 0 || variables.length !== expression.operands().length - 1 || expression instanceof TryCatch
  ) {
    return undefined;
  }
  return ofOperands(expression, scope, (_, places, index) => bind(variables[index], places));
}

function ofInstruction(expression: Expression, scope: ProjectionScope): Places | undefined {
  const { flow } = scope;
  const { graph } = flow;
  if (expression instanceof Copy) return ofOperands(expression, scope);
  if (expression instanceof PlaceMarker) return countPlaces(expression, scope);
  if (expression instanceof Sort) {
    return ofOperands(expression, scope, (operand, places) => operand === expression.select ? places : undefined);
  }
  if (expression instanceof ForEachGroup) {
    return ofOperands(
      expression,
      scope,
      (operand, places) => operand === expression.select ? flow.held(ForEachGroup, places) && NOWHERE : undefined,
    );
  }
  if (expression instanceof WherePopulated || expression instanceof ConditionalContent) {
    const places = ofOperands(expression, scope, (_, places) => places);
    graph.keepWhole(places);
    return places;
  }
  if (expression instanceof SourceDocument) {
    const document = documentsAt(expression, expression.href.expression, expression.reading.baseUri, scope);
    return ofOperands(expression, scope, undefined, document);
  }
  return expression instanceof Merge ? ofMerge(expression, scope) : undefined;
}

function ofMerge(merge: Merge, scope: ProjectionScope): Places {
  const { flow } = scope;
  const operands = merge.operands();
  merge.sources.forEach(({ anchors, reading, select }, i) => {
    let focus = anchors ? placesOf(anchors.expression, scope) : scope.focus;
    if (reading) focus = union(use(focus, "absorption", scope), documentsAt(select, undefined, undefined, scope));
    const items = placesOf(select.expression, { ...scope, focus });
    flow.held(Merge, items);
    // The operands up to the next source are those of the merge keys.
    const next = merge.sources.at(i + 1);
    const end = next && operands.indexOf(next.anchors ?? next.select);
    for (const operand of operands.slice(operands.indexOf(select) + 1, end)) {
      use(
        placesOf(operand.expression, operand.role.newFocus ? { ...scope, focus: items } : scope),
        operand.usage,
        scope,
      );
    }
  });
  return placesOf(merge.action.expression, { ...scope, focus: flow.held(Merge) });
}

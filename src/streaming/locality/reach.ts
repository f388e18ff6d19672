/** Where the expressions of one body can get to from the nodes that they are given. */
import { ContextItem } from "../../expressions/context_item.ts";
import { DynamicCall } from "../../expressions/control/dynamic_call.ts";
import { TryCatch } from "../../expressions/control/try_catch.ts";
import type { Expression } from "../../expressions/expression.ts";
import { type Operand, testsContent, usageOfConversion } from "../../expressions/operand.ts";
import { NodeComparison } from "../../expressions/operators/node_comparison.ts";
import { AxisStep } from "../../expressions/paths/axis_step.ts";
import { Path } from "../../expressions/paths/path.ts";
import { Root } from "../../expressions/paths/root.ts";
import { SetOperation } from "../../expressions/paths/set_operation.ts";
import { Depends, Nodes } from "../../expressions/traits.ts";
import type { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { BuiltInCall } from "../../functions/built_in_call.ts";
import { UseAttributeSet } from "../../instructions/components/attribute_set.ts";
import { CallTemplate } from "../../instructions/components/call_template.ts";
import { GlobalReference } from "../../instructions/components/global_reference.ts";
import { OptionalArgument } from "../../instructions/components/optional_argument.ts";
import { TemplateCall } from "../../instructions/components/template_call.ts";
import { TemplatePrologue } from "../../instructions/components/template_prologue.ts";
import { UserFunctionCall } from "../../instructions/components/user_function_call.ts";
import { Copy } from "../../instructions/constructors/copy.ts";
import { PlaceMarker } from "../../instructions/constructors/place_marker.ts";
import { ConditionalContent, WherePopulated } from "../../instructions/control/conditional_content.ts";
import { MultithreadedForEach } from "../../instructions/control/multithreaded_for_each.ts";
import { CurrentItem } from "../../instructions/control/current_item.ts";
import { ForEachGroup } from "../../instructions/control/for_each_group.ts";
import { Iterate, NextIteration } from "../../instructions/control/iterate.ts";
import { Merge } from "../../instructions/control/merge.ts";
import { Sort } from "../../instructions/control/sort.ts";
import { ApplyTemplates } from "../../instructions/rules/apply_templates.ts";
import type { Mode } from "../../instructions/rules/mode.ts";
import { NextMatch } from "../../instructions/rules/next_match.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";
import type { Linkage, Target } from "../../dynamic_context/component.ts";
import { Pattern } from "../../instructions/rules/pattern.ts";
import { Unstreamable } from "../unstreamable.ts";
import type { LocalityFlow } from "./flow.ts";
import { refuse } from "./obstacle.ts";
import { alongAxis, compareIdentities, From, itemOf, narrow, readContent, rootOf } from "./origins.ts";
import { followPattern } from "./patterns.ts";

/** What some built-in functions, which the roles call navigation, do in fact: they return nodes of their argument. */
const PASSING = /^(reverse|node-set)$/;
const READING_AND_PASSING = /^(sort|trace|highest|lowest)$/;

/** Follows the origins of nodes through a body, and refuses whatever a segment of the source could not answer. */
export class Reach {
  constructor(
    private readonly flow: LocalityFlow,
    private readonly linkage: Linkage,
    private readonly modes: Iterable<Target<Mode>> = [],
    private readonly parameters: readonly Variable[] = [],
  ) {}

  /** The origins of an expression's value, given those of its focus. */
  of(expression: Expression, focus: number): number {
    try {
      const origins = this.ofXPath(expression, focus) ?? this.ofCall(expression, focus) ??
        this.ofInstruction(expression, focus) ?? this.byRoles(expression, focus);
      return narrow(origins, expression.type.item);
    } catch (error) {
      if (error instanceof Unstreamable) error.location ??= expression.location;
      throw error;
    }
  }

  private ofXPath(expression: Expression, focus: number): number | undefined {
    if (expression instanceof VariableReference) return this.flow.input(expression.variable);
    if (expression instanceof ContextItem || expression instanceof CurrentItem) return itemOf(focus);
    if (expression instanceof Root) return rootOf(itemOf(focus));
    if (expression instanceof AxisStep) {
      const origins = alongAxis(expression.axis, itemOf(focus));
      if (testsContent(expression.type)) readContent(origins);
      return origins;
    }
    if (expression.operands().length === 0 && expression.properties & Nodes.IN_SUBTREE) {
      // Steps to the children and attributes that a rewrite has joined or listed.
      return alongAxis(
        expression.type.item.within(Kinds.ATTRIBUTE) ? "attribute" : "descendant-or-self",
        itemOf(focus),
      );
    }
    if (expression instanceof NodeComparison) {
      compareIdentities(this.of(expression.left.expression, focus) | this.of(expression.right.expression, focus));
      return 0;
    }
    if (expression instanceof SetOperation || (expression instanceof Path && expression.sorts)) {
      const origins = this.byRoles(expression, focus);
      compareIdentities(origins);
      return origins;
    }
    if (expression instanceof DynamicCall) {
      const isLookup = expression.callee.expression.type.item.within(Kinds.MAP | Kinds.ARRAY);
      return this.byRoles(expression, focus, isLookup ? readContent : undefined) & From.LOADED;
    }
    return expression instanceof BuiltInCall ? this.ofBuiltIn(expression, focus) : undefined;
  }

  private ofBuiltIn(call: BuiltInCall, focus: number): number {
    const { flow } = this;
    const { local } = call.definition;
    const [first] = call.args;
    if (local === "current-group" || local === "current-merge-group") {
      return this.byRoles(call, focus) | flow.input(flow.groups);
    }
    if (local === "root") return rootOf(this.of(first, focus));
    if (PASSING.test(local)) return this.byRoles(call, focus, () => {});
    if (READING_AND_PASSING.test(local) && call.args.length < 3) return this.byRoles(call, focus, readContent);
    if (local === "function-lookup") refuse("function-lookup() could find any function");
    if (local === "generate-id") {
      flow.give(flow.identified, this.of(first, focus));
      compareIdentities(flow.input(flow.identified));
      return 0;
    }
    if (local === "key" || local.startsWith("accumulator-")) flow.readAllGlobals();
    if (local.startsWith("accumulator-")) {
      const node = itemOf(focus);
      if (local === "accumulator-after") readContent(node);
      return this.byRoles(call, focus, undefined, true) | From.LOADED;
    }
    const origins = this.byRoles(call, focus);
    // Which of two nodes is inside the other cannot be told across segments.
    if (local === "outermost") readContent(origins);
    return call.dependsItselfOn(Depends.RUN) && !call.dependsItselfOn(Depends.NEW_NODES)
      ? origins | From.LOADED
      : origins;
  }

  private ofCall(expression: Expression, focus: number): number | undefined {
    const { flow, linkage, modes } = this;
    if (expression instanceof GlobalReference) return flow.read(linkage.resolve(expression.component));
    if (expression instanceof UserFunctionCall) {
      const { implementation: { body, traits }, linkage: inner } = linkage.resolve(expression.component);
      const { parameters = [] } = body().options;
      expression.args.forEach((argument, i) => flow.give(parameters[i], this.of(argument.expression, focus)));
      return traits.seesCaller ? flow.call(body, inner, focus, modes) : flow.call(body, inner, 0);
    }
    if (expression instanceof UseAttributeSet) {
      const target = linkage.resolve(expression.component);
      for (const { body } of target.implementation.parts) flow.call(body, target.linkage, focus, modes);
      return 0;
    }
    if (!(expression instanceof TemplateCall)) return undefined;
    for (const { name, value } of expression.withParams) flow.give(name.key, this.of(value.expression, focus));
    if (expression instanceof CallTemplate) {
      const target = linkage.resolve(expression.callee);
      return flow.call(target.implementation.body, target.linkage, focus, modes);
    }
    if (expression instanceof NextMatch) return this.applyIn(modes, focus & ~From.GLOBAL);
    return expression instanceof ApplyTemplates ? this.ofApplyTemplates(expression, focus) : undefined;
  }

  private ofApplyTemplates(call: ApplyTemplates, focus: number): number {
    const { select, mode } = call;
    for (const { expression, usage } of call.operands()) {
      if (usage === "absorption") readContent(this.of(expression, focus));
    }
    const selected = this.of(select.expression, focus);
    if (selected & From.ABOVE) refuse("the stylesheet applies templates to a node that it reached by going up");
    readContent(selected);
    // Copies and values of streamed nodes arrive one by one too.
    const isStreamed = focus & From.SOURCE && select.expression.dependencies & (Depends.ITEM | Depends.ROOT);
    // Where no mode is current, as in a function, #current is the unnamed mode.
    const modes = [this.linkage.resolve(mode.component), ...mode.isCurrent ? this.modes : []];
    return this.applyIn(modes, isStreamed ? selected | From.UNCOUNTED : selected);
  }

  private applyIn(modes: Iterable<Target<Mode>>, focus: number): number {
    return [...modes].reduce((origins, mode) => origins | this.flow.apply(mode, focus), 0);
  }

  private ofInstruction(expression: Expression, focus: number): number | undefined {
    const { flow } = this;
    if (expression instanceof Pattern) {
      followPattern(expression, expression.alternatives, itemOf(focus), this, flow);
      return 0;
    }
    if (expression instanceof TemplatePrologue) return this.ofPrologue(expression, focus);
    if (expression instanceof OptionalArgument) {
      return this.parameters.reduce((all, variable) => all | flow.input(variable), this.byRoles(expression, focus));
    }
    if (expression instanceof Copy) {
      if (!expression.select) itemOf(focus);
      return this.byRoles(expression, focus, undefined, true) | (expression.select ? 0 : focus & From.LOADED);
    }
    if (expression instanceof Sort) return this.byRoles(expression, focus, () => {});
    if (expression instanceof WherePopulated || expression instanceof ConditionalContent) {
      return this.byRoles(expression, focus, readContent);
    }
    if (expression instanceof ForEachGroup) {
      return this.byRoles(expression, focus, (items) => this.hold(flow.groups, items));
    }
    if (expression instanceof Merge) flow.give(flow.groups, From.LOADED);
    if (expression instanceof Iterate || expression instanceof NextIteration) {
      const assignments = expression instanceof Iterate ? expression.parameters : expression.assignments;
      const assign = (origins: number, operand: Operand): number =>
        this.hold(assignments.find(({ value }) => value === operand)!.variable, origins);
      return this.byRoles(expression, focus, assign);
    }
    return this.ofBinding(expression, focus);
  }

  /** A construct that has an operand for each of its variables and then a body: let, for, some, every, an inlined call. */
  private ofBinding(expression: Expression, focus: number): number | undefined {
    const variables = expression.variables();
    const operands = expression.operands();
    if (variables.length > 0 && operands.length === variables.length + 1 && !(expression instanceof TryCatch)) {
      const bind = (origins: number, operand: Operand): number =>
        this.hold(variables[operands.indexOf(operand)], origins);
      return this.byRoles(expression, focus, bind);
    }
    // The others are given their values by a dynamic call or by an error, neither of which gets nodes of the source.
    for (const variable of variables) this.flow.give(variable, From.LOADED);
    return undefined;
  }

  private hold(holder: Variable | string, origins: number): number {
    this.flow.give(holder, origins);
    return 0;
  }

  private ofPrologue({ contextItem, parameters, body }: TemplatePrologue, focus: number): number {
    if (contextItem.use === "absent") focus = 0;
    else if (testsContent(new SequenceType(contextItem.type, ONE))) readContent(itemOf(focus));
    for (const { variable, type, fallback } of parameters) {
      const origins = this.flow.input(variable.name.key) | (fallback ? this.of(fallback.expression, focus) : 0);
      if (usageOfConversion(type) !== "transmission") readContent(origins);
      this.flow.give(variable, origins);
    }
    return this.of(body.expression, focus);
  }

  /**
   * Follows the operands by their roles.
   * @param navigate Says what is done with the nodes of an operand whose usage is navigation, if that is known. It
   * returns the origins of what the construct returns of them, or nothing if it may return them all.
   * @param isFocusChecked Whether the caller has dealt with the construct's own use of the focus.
   */
  private byRoles(
    expression: Expression,
    focus: number,
    navigate: (origins: number, operand: Operand) => number | void = (origins) => refuseNavigation(expression, origins),
    isFocusChecked = false,
  ): number {
    let result = isFocusChecked ? 0 : checkOwnDependencies(expression, focus);
    let innerFocus: number = From.LOADED;
    for (const operand of expression.operands()) {
      const { role, usage } = operand;
      const origins = this.of(operand.expression, role.newFocus ? role.focus ? 0 : innerFocus : focus);
      if (role.setsFocus) innerFocus = origins;
      if (usage === "absorption") readContent(origins);
      if (usage === "navigation") result |= navigate(origins, operand) ?? origins;
      else if (usage === "transmission") result |= origins;
      // What is looked up in a map, array or function may be loaded nodes.
      else if (operand.expression.type.item.overlaps(Kinds.CALLABLE)) result |= origins & From.LOADED;
    }
    return result;
  }
}

function nameOf(expression: Expression): string {
  if (expression instanceof BuiltInCall) return `${expression.definition.local}()`;
  if (expression instanceof PlaceMarker) return "xsl:number";
  return expression instanceof DynamicCall ? "a dynamic call" : `"${expression.explain().split(" as ")[0]}"`;
}

function refuseNavigation(expression: Expression, origins: number): void {
  if (origins & From.SOURCE) refuse(`${nameOf(expression)} could go anywhere from a node of the source`);
}

/** Refuses what a construct does without its operands, and returns the origins of what it may find from its focus. */
function checkOwnDependencies(expression: Expression, focus: number): number {
  if (expression instanceof MultithreadedForEach) {
    refuse("a loop has saxon:threads, and its workers need the whole tree");
  }
  if (
    expression.dependsItselfOn(Depends.CALLS) &&
    !(expression instanceof DynamicCall || expression instanceof BuiltInCall)
  ) {
    refuse(`${nameOf(expression)} runs code that is not known beforehand`);
  }
  const readsItem = expression.dependsItselfOn(Depends.ITEM | Depends.ROOT);
  if (readsItem) refuseNavigation(expression, itemOf(focus));
  if (expression.dependsItselfOn(Depends.SIZE) && focus & From.UNCOUNTED) {
    refuse("last() asks for the size of a selection that is still being read");
  }
  return readsItem ? focus & From.LOADED : 0;
}

import type { Evaluator, Expression, Pusher } from "../../expressions/expression.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import { CONDITIONAL, type Operand } from "../../expressions/operand.ts";
import { AxisStep } from "../../expressions/paths/axis_step.ts";
import { StepUnion } from "../../expressions/paths/step_union.ts";
import { isStreaming, needsOf } from "../../expressions/resumable/needs.ts";
import { resumableLoop, resumableString } from "../../expressions/resumable/operands.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Use } from "../../expressions/resumable/stream_traits.ts";
import { describe } from "../../model/accessors.ts";
import { located } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { count, head, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { ANY_NODE, NodeType } from "../../model/types/node_type.ts";
import { type Component, ComponentReference, type Linkage, type Target } from "../../dynamic_context/component.ts";
import { Context, NO_FRAME } from "../../dynamic_context/context.ts";
import type { XsltState } from "../../dynamic_context/xslt_state.ts";
import { TemplateCall, type WithParam } from "../components/template_call.ts";
import type { Mode } from "./mode.ts";
import { isPlainTest, narrowed, PATTERN_AXES } from "./patterns/step.ts";
import { resumeOnItems, resumeRule } from "./resumable_rules.ts";
import { applyBuiltIn, applyToContent, applyToItems } from "./rule_application.ts";
import { RuleSet } from "./rule_set.ts";

/** The test of the context node's attributes and children that a selection such as `@* | node()` amounts to. */
function contentTest(select: Expression): NodeType | undefined {
  if (select instanceof AxisStep) {
    const { axis, test } = select;
    return axis === "child" || axis === "attribute" ? narrowed(test, PATTERN_AXES[axis]) : undefined;
  }
  if (!(select instanceof StepUnion)) return undefined;
  const tests = select.steps.map(contentTest);
  if (!tests.every((test): test is NodeType => test !== undefined && test.complete && isPlainTest(test))) {
    return undefined;
  }
  return new NodeType(tests.reduce((kinds, test) => kinds | test.kinds, 0));
}

/** What `xsl:apply-templates` selects by default: `child::node()`, but with an error code of its own. */
export class DefaultSelection extends AxisStep {
  constructor() {
    super("child", ANY_NODE);
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const children = super.elaborateSequence();
    return (context) => {
      const { item } = context;
      if (item === undefined || item instanceof XdmNode) return children(context);
      throw this.error("XTTE0510", `Without select, xsl:apply-templates needs a context node, not ${describe(item)}`);
    };
  }
}

/** The mode of an `xsl:apply-templates` instruction. */
export interface ModeChoice {
  /** The named mode. With `isCurrent` it is the unnamed mode, which applies where there is no current mode. */
  readonly component: Component<Mode>;
  readonly isCurrent: boolean;
}

/** The mode of one instruction, with the rules that it last stood for. */
class ModeReference {
  declare private readonly reference: ComponentReference<Mode>;
  declare private readonly isCurrent: boolean;
  private rules: RuleSet | undefined = undefined;

  constructor({ component, isCurrent }: ModeChoice) {
    this.reference = new ComponentReference(component);
    this.isCurrent = isCurrent;
  }

  /** A new context for the rules, whose state is the given one, or else the caller's, with the mode. */
  calleeContext(caller: Context, state: XsltState = caller.state): Context {
    if (this.isCurrent && state.mode !== undefined) return new Context(caller.run, NO_FRAME, state);
    const target = this.reference.resolve(state);
    const rules = this.rules?.target === target ? this.rules : this.rules = RuleSet.of(target);
    return new Context(caller.run, NO_FRAME, state.inMode(rules));
  }
}

/** `xsl:apply-templates`. */
export class ApplyTemplates extends TemplateCall {
  declare readonly select: Operand;
  declare private readonly separator: Operand | undefined;

  constructor(
    select: Expression,
    readonly mode: ModeChoice,
    withParams: readonly WithParam[],
    separator?: Expression,
  ) {
    super();
    this.select = this.operand(select);
    this.separator = separator && this.operand(separator, { conditional: true, usage: "absorption" });
    this.pass(withParams, CONDITIONAL);
  }

  protected override label(): string {
    return `apply-templates in mode ${this.mode.isCurrent ? "#current" : this.mode.component.name}`;
  }

  override contentVisitedIn(mode: Target, linkage: Linkage): NodeType | undefined {
    const { component, isCurrent } = this.mode;
    const isSameMode = isCurrent || linkage.resolve(component) === mode;
    return isSameMode && this.operands().length === 1 ? contentTest(this.select.expression) : undefined;
  }

  protected override elaborateCall(isTail: boolean): Pusher {
    const select = this.select.expression.elaborateSequence();
    const separator = this.separator?.expression.elaborateString();
    const test = separator ? undefined : contentTest(this.select.expression);
    const { location } = this;
    const supply = this.elaborateArguments();
    const calleeState = this.elaborateState();
    const mode = new ModeReference(this.mode);
    return (context, out) => {
      try {
        const parent = context.item;
        if (test !== undefined && parent instanceof XdmNode) {
          if (parent.tree.after(parent.row) === parent.row + 1) return;
          const callee = mode.calleeContext(context, calleeState?.(context));
          return applyToContent(callee.state.mode as RuleSet, parent, test, callee, supply?.(context), out);
        }
        const items = select(context);
        const size = count(items);
        if (size === 0) return;
        const callee = mode.calleeContext(context, calleeState?.(context));
        const rules = callee.state.mode as RuleSet;
        const args = supply?.(context);
        if (size > 1 || !isTail) return applyToItems(rules, items, callee, args, out, separator?.(context));
        const item = callee.item = head(items)!;
        const rule = rules.find(item, callee);
        if (rule) rule.template.invokeLater(rule.enter(callee, args));
        else applyBuiltIn(rules, item, callee, args, out);
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  protected override resumeCall(): (context: Context, out: Receiver, isTail: boolean) => Task {
    const supply = this.resumeParameters();
    const separator = this.separator && resumableString(this.separator);
    const mode = new ModeReference(this.mode);
    const { select } = this;
    const values = resumable(select.expression);
    const needs = needsOf(select.expression);
    const givesOpenNodes = [...needs.uses.values()].some((use) => use & Use.RETURNS);
    const streamed = resumableLoop(select, false);
    return function* (context, out, isTail): Task {
      let streams = isStreaming(needs, context);
      // No rule that is applied to a streamed node calls last(), because the streamability analyses reject that.
      if (streams && !givesOpenNodes) streams = !(mode.calleeContext(context).state.mode as RuleSet).mayNeedSize;
      const items = streams ? undefined : yield* values(context, undefined);
      if (items !== undefined && count(items) === 0) return;
      const [args, state] = yield* supply(context);
      const between = separator && (yield* separator(context));
      const callee = mode.calleeContext(context, state);
      const rules = callee.state.mode as RuleSet;
      if (items !== undefined) return yield* resumeOnItems(rules, items, callee, args, out, between, isTail);
      yield* streamed(context, (item, position) => {
        if (between !== undefined && position > 1) out.text(between);
        return resumeRule(rules, callee.at(item, position, 0), args, out);
      });
    };
  }

  override flow(): NodeFlow {
    const { select, mode: { component, isCurrent } } = this;
    // A separator is written, and parameters are evaluated, even for nodes that the rules ignore.
    const operands = this.parameterUses().set(select, { ignoresBarren: this.operands().length === 1 });
    return { operands, calls: { kind: "rules", mode: component, isCurrent, select } };
  }
}

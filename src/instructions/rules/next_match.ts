import type { Pusher } from "../../expressions/expression.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import { Depends } from "../../expressions/traits.ts";
import { located } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import type { Task } from "../../model/task.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { XsltState } from "../../dynamic_context/xslt_state.ts";
import type { TemplateArguments } from "../components/template.ts";
import { TemplateCall, type WithParam } from "../components/template_call.ts";
import { findRule, resumeChosen } from "./resumable_rules.ts";
import { applyBuiltIn } from "./rule_application.ts";
import type { Rule } from "./rule.ts";

function isImportedBy({ declared: { precedence }, linkage }: Rule, current: Rule): boolean {
  const { declared } = current;
  return linkage === current.linkage && precedence >= declared.lowestImported && precedence < declared.precedence;
}

/** `xsl:next-match` and `xsl:apply-imports`, which differ only in the rules that they choose from (XSLT 6.8). */
export class NextMatch extends TemplateCall {
  constructor(private readonly instruction: "next-match" | "apply-imports", withParams: readonly WithParam[]) {
    super();
    this.pass(withParams);
  }

  protected override ownDependencies(): number {
    return super.ownDependencies() | Depends.FOCUS;
  }

  protected override label(): string {
    return this.instruction;
  }

  protected override elaborateCall(isTail: boolean): Pusher {
    const supply = this.elaborateArguments();
    const calleeState = this.elaborateState();
    const { location } = this;
    return (context, out) => {
      const current = this.currentRule(context);
      const item = context.item!;
      const callee = context.withState(calleeState?.(context) ?? context.state);
      const args = supply?.(context);
      try {
        const rule = current.set.findAmong(item, callee, (rule) => this.isEligible(rule, current));
        if (!rule) applyBuiltIn(current.set, item, callee, args, out);
        else if (isTail) rule.template.invokeLater(rule.enter(callee, args));
        else rule.template.invoke(rule.enter(callee, args), out, true);
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  protected override resumeCall(): (context: Context, out: Receiver, isTail: boolean) => Task {
    const supply = this.resumeParameters();
    return (context, out, isTail) => this.resume(supply(context), context, out, isTail);
  }

  private *resume(
    supply: Task<[TemplateArguments, XsltState]>,
    context: Context,
    out: Receiver,
    isTail: boolean,
  ): Task {
    const current = this.currentRule(context);
    const [args, state] = yield* supply;
    const callee = context.withState(state);
    const rule = yield* findRule(current.set, callee, (rule) => this.isEligible(rule, current));
    const task = resumeChosen(current.set, rule, callee, args, out, isTail);
    if (task) yield* task;
  }

  private currentRule({ rule, item }: Context): Rule {
    if (rule !== undefined && item !== undefined) return rule as Rule;
    throw this.error("XTDE0560", `There is no current template rule for xsl:${this.instruction} to start from`);
  }

  private isEligible(rule: Rule, current: Rule): boolean {
    return this.instruction === "apply-imports" ? isImportedBy(rule, current) : rule.rank > current.rank;
  }

  override flow(): NodeFlow {
    return { operands: this.parameterUses(), calls: { kind: "next rule" } };
  }
}

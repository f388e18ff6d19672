import type { Pusher } from "../../expressions/expression.ts";
import { Depends } from "../../expressions/traits.ts";
import { located } from "../../model/error.ts";
import { TemplateCall, type WithParam } from "../components/template_call.ts";
import { applyBuiltIn } from "./rule_application.ts";
import type { Rule } from "./rule_set.ts";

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
    const supply = this.elaborateArguments(), calleeState = this.elaborateState(), { instruction, location } = this;
    const isEligible = instruction === "apply-imports"
      ? isImportedBy
      : (rule: Rule, current: Rule): boolean => rule.rank > current.rank;
    return (context, out) => {
      const current = context.rule as Rule | undefined, { item } = context;
      if (current === undefined || item === undefined) {
        throw this.error("XTDE0560", `There is no current template rule for xsl:${instruction} to start from`);
      }
      const callee = context.withState(calleeState(context)), args = supply?.(context);
      try {
        const rule = current.set.findAmong(item, callee, (rule) => isEligible(rule, current));
        if (!rule) applyBuiltIn(current.set, item, callee, args, out);
        else if (isTail) rule.template.invokeLater(rule.enter(callee, args));
        else rule.template.invoke(rule.enter(callee, args), out, true);
      } catch (error) {
        throw located(error, location);
      }
    };
  }
}

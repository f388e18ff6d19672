/** Template rules that match one item with the same precedence and priority (XSLT 6.4). */
import { describe } from "../../model/accessors.ts";
import { XsltError } from "../../model/error.ts";
import type { Item } from "../../model/sequence.ts";
import { whileProcessing } from "../../model/tree/item_in_hand.ts";
import type { Rule } from "./rule.ts";

export function areTied(a: Rule, b: Rule): boolean {
  return a.template !== b.template && a.linkage === b.linkage && a.declared.precedence === b.declared.precedence &&
    a.declared.priority === b.declared.priority;
}

/** The error or warning that two rules tie. */
export function conflictOver(item: Item, { template, set }: Rule, { template: rival }: Rule): XsltError {
  const description = `In ${set.label}, ${describe(item)} matches both ${template.heading} and ${rival.heading} ` +
    `(line ${rival.location.line}), which have the same precedence and priority`;
  return whileProcessing(new XsltError("XTDE0540", description, { location: template.location }), item);
}

const rulesWarnedOf = (): Set<Rule> => new Set();

/**
 * Makes each rule that could tie with a later one warn when it first does in a run. The other rules are found as fast
 * as ever, which they are not under `warning-on-multiple-match`.
 * @param rules The rules of a mode, best first.
 */
export function watchForTies(rules: readonly Rule[]): void {
  for (const [i, rule] of rules.entries()) {
    const { itemType, priority } = rule.declared;
    const rivals: Rule[] = [];
    for (let j = i + 1; j < rules.length && rules[j].declared.priority === priority; j++) {
      const { key, declared } = rules[j];
      const mayShareName = key === rule.key || key === undefined || rule.key === undefined;
      if (mayShareName && declared.itemType.overlaps(itemType.kinds) && areTied(rule, rules[j])) rivals.push(rules[j]);
    }
    if (rivals.length === 0) continue;
    rule.afterMatch((item, context) => {
      const { run } = context;
      if (!run.settings.onWarning || run.store(rulesWarnedOf).has(rule)) return;
      const rival = rivals.find((other) => other.declared.itemType.matches(item) && other.matches(item, context));
      if (!rival) return;
      run.store(rulesWarnedOf).add(rule);
      run.settings.onWarning(conflictOver(item, rule, rival));
    });
  }
}

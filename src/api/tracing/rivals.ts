/** Explains the choice of a template rule. */
import { PathPattern } from "../../instructions/rules/patterns/combinations.ts";
import { FilteredPattern } from "../../instructions/rules/patterns/filtered.ts";
import { StepPattern } from "../../instructions/rules/patterns/step.ts";
import type { NodeTerm, PatternTerm } from "../../instructions/rules/patterns/term.ts";
import type { Rule } from "../../instructions/rules/rule.ts";
import type { RuleSet } from "../../instructions/rules/rule_set.ts";
import { quote } from "../../model/error.ts";
import type { Item } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { NodeType } from "../../model/types/node_type.ts";
import type { RuleSearch } from "../../dynamic_context/tracing.ts";
import { type RuleChoice, type TracedRule, tracedRule } from "./tracer.ts";

/** A template rule that might have been chosen for an item, and was not. */
export interface Rival extends TracedRule {
  /** What decided against it. With the first four the item matches its pattern, and with the others it does not. */
  readonly reason: "precedence" | "priority" | "order" | "passed over" | "predicate" | "namespace" | "path";
  /** The reason in words. */
  readonly description: string;
}

type Loss = Pick<Rival, "reason" | "description">;
type Matches = (term: PatternTerm, item: Item) => boolean;

/**
 * The rules of the mode that lost a choice, best first: those that match the item, and those that are written for its
 * kind and local name but do not match it. Call it from {@linkcode Tracer.choose}, since it evaluates patterns.
 */
export function rivalsOf({ search }: RuleChoice): Rival[] {
  const winner = search.winner as Rule | undefined;
  const rivals = new Map<unknown, Rival>();
  for (const rule of (search.mode as RuleSet).rules) {
    // The alternatives of a union are rules of their own, and one reason is enough for their template.
    if (rule.template === winner?.template || rivals.has(rule.template)) continue;
    const loss = lossOf(rule, search);
    if (loss) rivals.set(rule.template, { ...tracedRule(rule), ...loss });
  }
  return [...rivals.values()];
}

function lossOf(rule: Rule, search: RuleSearch): Loss | undefined {
  const { item, context } = search;
  const { itemType, matcher, precedence, priority } = rule.declared;
  if (!itemType.matches(item)) return namespaceLoss(itemType, item);
  const linked = context.withState(context.state.with({ linkage: rule.linkage }));
  const matches: Matches = (term, item) => matcher(term)(item, linked);
  const [term] = matcher.parts().terms;
  if (!matches(term, item)) return mismatch(term, item, matches);
  const winner = search.winner as Rule | undefined;
  if (!winner || !search.isEligible(rule)) {
    return { reason: "passed over", description: "xsl:next-match or xsl:apply-imports passes over it" };
  }
  if (rule.linkage !== winner.linkage || precedence < winner.declared.precedence) {
    return { reason: "precedence", description: "its import precedence is lower" };
  }
  return priority < winner.declared.priority
    ? { reason: "priority", description: `its priority ${priority} is below ${winner.declared.priority}` }
    : { reason: "order", description: `it also has priority ${priority}, and the later rule wins` };
}

/** The loss of a name test that a node fails only by its namespace. */
function namespaceLoss(test: unknown, node: Item): Loss | undefined {
  if (!(test instanceof NodeType && node instanceof XdmNode) || !test.overlaps(1 << node.kind)) return undefined;
  const { uri, local } = test.name;
  if (local !== node.name.local || uri === undefined || uri === node.name.uri) return undefined;
  const words = (uri: string): string => uri === "" ? "no namespace" : `the namespace ${quote(uri)}`;
  const description = `it wants ${local} in ${words(uri)}, but that is in ${words(node.name.uri)}`;
  return { reason: "namespace", description };
}

/** Finds the part of a pattern that an item fails, from the last step backwards. */
function mismatch(term: PatternTerm, item: Item, matches: Matches): Loss {
  if (term instanceof FilteredPattern) {
    if (!matches(term.base, item)) return mismatch(term.base, item, matches);
    const { line, column } = term.predicate.expression.location ?? term.location ?? {};
    return { reason: "predicate", description: `its predicate on line ${line}, column ${column} does not hold` };
  }
  if (term instanceof PathPattern && item instanceof XdmNode) {
    if (!matches(term.right, item)) return mismatch(term.right, item, matches);
    const origin = originsOf(term.right, item).find((node) => isMeantFor(term.left, node));
    if (origin && !matches(term.left, origin)) return mismatch(term.left, origin, matches);
    return { reason: "path", description: `the ancestors of ${item.name.lexical || "the node"} do not fit its path` };
  }
  const loss = term instanceof StepPattern ? namespaceLoss(term.itemType, item) : undefined;
  return loss ?? { reason: "path", description: "its pattern does not select the item" };
}

/** The nodes that a step might have reached a node from, nearest first. */
function originsOf({ height }: NodeTerm, node: XdmNode): XdmNode[] {
  const chain = [node];
  for (let above = node.parent; above; above = above.parent) chain.push(above);
  return height === undefined ? chain : chain.slice(height, height + 1);
}

function isMeantFor({ itemType }: PatternTerm, node: XdmNode): boolean {
  return itemType.matches(node) || namespaceLoss(itemType, node) !== undefined;
}

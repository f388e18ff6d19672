import type { Expression } from "../../expressions/expression.ts";
import type { LoadedDocuments, NodeFlow, NodeStep, NodeUse, UnknownCode } from "../../expressions/node_flow.ts";
import type { PatternTerm } from "../../instructions/rules/patterns/term.ts";
import type { RuleSet } from "../../instructions/rules/rule_set.ts";
import type { ItemType } from "../../model/types/item_type.ts";

/** A construct that the walker is at. */
export interface Visit<V> {
  readonly expression: Expression;
  readonly flow: NodeFlow;
  readonly focus: V;
  /** The values of the operands that have been followed so far. */
  readonly values: readonly V[];
}

/** Which of some nodes each rule of a mode may get, in the order of the rules, and which are left to the built-in one. */
export interface NodesByRule<V> {
  /** A rule whose entry is undefined is not followed. */
  readonly matched: readonly (V | undefined)[];
  readonly unmatched: V;
}

/**
 * One question about the nodes of the source. `V` is what it knows of the nodes of a value, and has finitely many
 * values. A method that finds the answer to be no throws `Unstreamable`.
 */
export interface FlowAnalysis<V> {
  /** No nodes. */
  readonly none: V;
  /** The focus of global variables, and the document on which accumulators are followed. */
  readonly globalFocus: V;
  readonly accumulated: V;
  /** What a variable that no flow binds may have, as a function item's parameter may. Nodes that get there have escaped. */
  readonly foreign: V;
  /** The nodes of both. It must be `known` itself if `added` has nothing new. */
  join(known: V, added: V): V;
  /** Whether it has learnt something by itself, since it was last asked, that calls for another round. */
  hasLearnt?(): boolean;

  /** Those of some nodes that may have a type. `site` is the same object in every round. */
  narrow(site: object, nodes: V, type: ItemType): V;
  /** @param ignoresBarren Whether a node that is found matters only if something is found under it. */
  step(site: object, origins: V, step: NodeStep, ignoresBarren: boolean, visit?: Visit<V>): V;
  load(documents: LoadedDocuments, visit: Visit<V>): V;
  /** Checks a use, apart from its steps and from where it passes the nodes on. */
  use(nodes: V, use: NodeUse, visit?: Visit<V>): void;
  runUnknown(code: UnknownCode | undefined, visit: Visit<V>): void;

  /** @param passedOn The nodes for which a rule has asked for the next, which may be any. */
  chooseRules(rules: RuleSet, nodes: V, passedOn: V): NodesByRule<V>;
  /** The focus of the expressions in a term of a pattern that some nodes are tested against. */
  test(term: PatternTerm, nodes: V, flow: NodeFlow): V;

  /** The context item of a focus, if the two differ. */
  itemOf?(focus: V): V;
  /** The focus of the rules that are applied to a selection, if that differs from the selection. */
  select?(nodes: V, selection: Expression, visit: Visit<V>): V;
  compare?(nodes: V): void;
  /** The value of an expression, if the analysis knows it without following the expression. */
  shortCut?(expression: Expression, focus: V): V | undefined;
  /** The value of a construct, given the nodes that its flow says it returns. */
  finish?(returned: V, visit: Visit<V>): V;
}

/** What a message calls a construct. */
export function nameOf({ flow, expression }: Visit<unknown>): string {
  return flow.name ?? `"${expression.explain().split(" as ")[0]}"`;
}

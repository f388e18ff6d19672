/** How nodes flow through template rules, the built-in ones included (XSLT 6.4 and 6.7). */
import { Depends } from "../../expressions/traits.ts";
import type { ApplyTemplates } from "../../instructions/rules/apply_templates.ts";
import { RuleSet } from "../../instructions/rules/rule_set.ts";
import { count } from "../../model/sequence.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ANY_NODE, KIND_NAMES, NameTest } from "../../model/types/node_type.ts";
import { Literal } from "../../expressions/literal.ts";
import { placesOf, use } from "./expression_flow.ts";
import { NO_MODE, type ProjectionFlow, type ProjectionScope, type Unit } from "./flow.ts";
import { testOf, testPattern } from "./pattern_flow.ts";
import type { PlaceTest } from "./place.ts";
import { CHILD_KINDS, NOWHERE, type PlaceGraph, type Places, union } from "./place_graph.ts";

export function ofApplyTemplates(apply: ApplyTemplates, scope: ProjectionScope): Places {
  const { select, mode, withParams } = apply;
  const others = apply.operands().slice(1);
  const named = RuleSet.of(scope.linkage.resolve(mode.component));
  const modes = mode.isCurrent ? Array.from(scope.modes, (current) => current ?? named) : [named];
  for (const { expression, usage } of others.slice(0, others.length - withParams.length)) {
    use(placesOf(expression, scope), usage, scope);
  }
  // A separator is written, and parameters are evaluated, even for nodes that the rules ignore.
  const selected = placesOf(select.expression, scope, others.length === 0);
  if (selected.has(scope.flow.graph.root)) scope.flow.graph.keep(selected);
  return union(...modes.map((rules) => applyRules(rules, selected, scope.flow)));
}

/** Any rule of the current mode is taken to be the next, and the built-in one too. */
export function ofNextMatch({ flow, focus, modes }: ProjectionScope): Places {
  return union(
    ...[...modes].filter((rules) => rules !== undefined).map((rules) => {
      flow.held(rules, focus);
      return applyRules(rules, NOWHERE, flow);
    }),
  );
}

/** Returns the places of the result. The selected nodes are kept as far as a rule could tell that they are missing. */
export function applyRules(rules: RuleSet, focus: Places, flow: ProjectionFlow): Places {
  return flow.reach(rules, { linkage: flow.linkage, focus, modes: new Set([rules]) }, (unit) => dispatch(rules, unit));
}

function dispatch(rules: RuleSet, unit: Unit): Places {
  const { flow, focus, modes } = unit;
  const { graph } = flow;
  const passedOn = flow.held(rules);
  const results: Places[] = [];
  const { typed, failsOnMultipleMatch, warnsOnMultipleMatch, warnsOnNoMatch, onNoMatch } = rules.properties;
  const isChecked = typed || failsOnMultipleMatch || warnsOnMultipleMatch || warnsOnNoMatch || onNoMatch === "fail";
  const claims = new Claims();
  if (isChecked) graph.keep(focus);
  // Every rule is analysed, if only with no focus: it may fire for another document, and read a global variable.
  for (const { declared, template, linkage, isCertain } of rules.rules) {
    const test = testOf(declared.itemType);
    const { pattern, terms } = declared.matcher.parts();
    const body = template.body();
    // A check for rivals tests the patterns of worse rules too.
    const reached = isChecked ? graph.narrow(rules, focus, test) : claims.unclaimed(test, focus, rules, graph);
    const matched = union(reached, graph.narrow(rules, passedOn, test));
    const expression = body.prepare();
    const doesNothing = expression instanceof Literal && count(expression.value) === 0 && !terms[0].hasExpressions;
    if (!doesNothing) graph.keep(matched);
    // What is selected along with the document node is kept already.
    if (matched.size > +matched.has(graph.root) && expression.dependencies & (Depends.POSITION | Depends.SIZE)) {
      graph.keep(focus);
    }
    testPattern(pattern, terms, { flow, linkage, focus: matched, modes: NO_MODE });
    results.push(flow.call(body, { linkage, focus: matched, modes }));
    if (isCertain) claims.add(test);
  }
  const unmatched = claims.unclaimed(testOf(ANY_NODE), focus, rules, graph);
  applyBuiltIn(rules, union(unmatched, passedOn), unit);
  return union(...results);
}

/** The nodes that the better rules are certain to take. */
class Claims {
  private kinds = 0;
  /** By kind, as a bit. */
  private readonly names = new Map<number, string[]>();

  add({ kinds, name: { key } }: PlaceTest): void {
    if (key === undefined) this.kinds |= kinds;
    else this.names.set(kinds, [...this.names.get(kinds) ?? [], key]);
  }

  /** Those of some nodes that pass a test and are left for the next rule, in places of one kind each. */
  unclaimed({ kinds, name }: PlaceTest, places: Places, site: object, graph: PlaceGraph): Places {
    const left = KIND_NAMES.map((_, kind) => 1 << kind).filter((bit) => bit & kinds & ~this.kinds);
    return union(...left.map((bit) => graph.narrow(site, places, { kinds: bit, name, except: this.names.get(bit) })));
  }
}

function applyBuiltIn(rules: RuleSet, nodes: Places, { flow, result }: Unit): void {
  const { graph } = flow;
  const { onNoMatch } = rules.properties;
  const ofKinds = (kinds: number): Places => graph.narrow(rules, nodes, { kinds, name: NameTest.ANY });
  if (onNoMatch === "deep-copy") return graph.keepWhole(nodes);
  if (onNoMatch === "text-only-copy") graph.keep(ofKinds(Kinds.TEXT | Kinds.ATTRIBUTE));
  if (onNoMatch === "shallow-copy") {
    graph.keep(nodes);
    graph.keepWhole(result);
  }
  const parents = onNoMatch === "deep-skip" ? ofKinds(Kinds.DOCUMENT) : nodes;
  const kinds = CHILD_KINDS | (onNoMatch.startsWith("shallow") ? Kinds.ATTRIBUTE : 0);
  if (onNoMatch !== "fail") applyRules(rules, graph.under(rules, parents, { kinds, name: NameTest.ANY }), flow);
}

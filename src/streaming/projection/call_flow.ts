/** How nodes flow through calls of components and of the functions that their signatures do not describe. */
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { BuiltInCall } from "../../functions/built_in_call.ts";
import { packageOf } from "../../functions/xslt/arguments.ts";
import { isDynamicFunction } from "../../functions/xslt/dynamic.ts";
import type { Accumulator } from "../../instructions/components/accumulator.ts";
import { UseAttributeSet } from "../../instructions/components/attribute_set.ts";
import { CallTemplate } from "../../instructions/components/call_template.ts";
import { GlobalReference } from "../../instructions/components/global_reference.ts";
import type { Key } from "../../instructions/components/key.ts";
import { OptionalArgument } from "../../instructions/components/optional_argument.ts";
import { TemplateCall } from "../../instructions/components/template_call.ts";
import { UserFunctionCall } from "../../instructions/components/user_function_call.ts";
import { ForEachGroup } from "../../instructions/control/for_each_group.ts";
import { Merge } from "../../instructions/control/merge.ts";
import { splitFragment } from "../../instructions/control/source_document.ts";
import { ApplyTemplates } from "../../instructions/rules/apply_templates.ts";
import { NextMatch } from "../../instructions/rules/next_match.ts";
import type { MatcherSource } from "../../instructions/rules/pattern.ts";
import { textOf } from "../../model/atomic/strings.ts";
import type { QName } from "../../model/names/qname.ts";
import { resolveUri } from "../../model/names/uri.ts";
import type { Item } from "../../model/sequence.ts";
import { trim } from "../../model/whitespace.ts";
import { ofOperands, placesOf } from "./expression_flow.ts";
import { NO_MODE, type ProjectionScope } from "./flow.ts";
import { testOf, testPattern } from "./pattern_flow.ts";
import { ANY_ELEMENT, NOWHERE, type PlaceGraph, type Places, union, Unprojectable } from "./place_graph.ts";
import { ofApplyTemplates, ofNextMatch } from "./rule_flow.ts";

/** The functions that return some nodes of their arguments, and read no more of them than where they stand. */
const SELECTING =
  /^(fn:(reverse|innermost)|exsl:node-set|set:(difference|intersection|leading|trailing|has-same-node))$/;
/** Those that read their values too. */
const SELECTING_BY_VALUE = /^(fn:trace|set:distinct|math:(lowest|highest))$/;

export function ofCall(expression: Expression, scope: ProjectionScope): Places | undefined {
  const { flow, linkage, focus, modes } = scope;
  if (expression instanceof BuiltInCall) return ofBuiltIn(expression, scope);
  if (expression instanceof GlobalReference) {
    const { implementation, linkage: own } = linkage.resolve(expression.component);
    if (implementation.staticValue !== undefined || implementation.missingCode) return NOWHERE;
    const document = own.isTopLevel ? flow.graph.document : NOWHERE;
    return flow.call(implementation.body(), { linkage: own, focus: document, modes: NO_MODE });
  }
  if (expression instanceof UseAttributeSet) {
    const target = linkage.resolve(expression.component);
    return union(
      ...target.implementation.parts.map(({ body }) => flow.call(body(), { ...scope, linkage: target.linkage })),
    );
  }
  if (expression instanceof OptionalArgument) return union(flow.held(OptionalArgument), ofOperands(expression, scope));
  if (expression instanceof UserFunctionCall) {
    const target = linkage.resolve(expression.component);
    const { body, traits } = target.implementation;
    expression.args.forEach(({ expression: argument }, i) => {
      flow.held(traits.seesCaller ? OptionalArgument : body().options.parameters![i], placesOf(argument, scope));
    });
    const caller = traits.seesCaller ? { focus, modes } : { focus: NOWHERE, modes: NO_MODE };
    return flow.call(body(), { ...caller, linkage: target.linkage });
  }
  if (!(expression instanceof TemplateCall)) return undefined;
  // A parameter may pass through built-in rules and tunnels, so it is taken to reach all that have its name.
  for (const { name, value } of expression.withParams) flow.held(name.key, placesOf(value.expression, scope));
  if (expression instanceof ApplyTemplates) return ofApplyTemplates(expression, scope);
  if (expression instanceof NextMatch) return ofNextMatch(scope);
  if (!(expression instanceof CallTemplate)) return undefined;
  const target = linkage.resolve(expression.callee);
  return flow.call(target.implementation.body(), { ...scope, linkage: target.linkage });
}

/**
 * What the source may have of the documents that a construct reads.
 * @param reference Gives their URIs, if that is one operand.
 */
export function documentsAt(
  site: object,
  reference: Expression | undefined,
  baseUri: string | undefined,
  { flow }: ProjectionScope,
): Places {
  const { graph, sourceUri } = flow;
  const text = reference instanceof Literal ? textOf(reference.value as Item) : undefined;
  if (sourceUri === undefined) return NOWHERE;
  if (text !== undefined) {
    const [address, fragment] = splitFragment(trim(text));
    if ((resolveUri(address, baseUri) ?? address) !== sourceUri) return NOWHERE;
    if (fragment === undefined) return graph.document;
  }
  return union(graph.document, identified(site, graph));
}

/** The elements that an ID may select. */
function identified(site: object, graph: PlaceGraph): Places {
  const elements = graph.anywhere(site, ANY_ELEMENT);
  graph.keep(elements);
  return elements;
}

function ofBuiltIn(call: BuiltInCall, scope: ProjectionScope): Places | undefined {
  const { flow } = scope;
  const { graph } = flow;
  const { args, site } = call;
  const name = call.definition.name.lexical;
  /** Analyses the arguments, and gives the places of one of them in place of using it. */
  const argument = (at: number): Places => ofOperands(call, scope, (_, places, i) => i === at ? places : undefined);
  if (SELECTING.test(name) || SELECTING_BY_VALUE.test(name)) {
    const places = ofOperands(call, scope, (operand, places) => operand.usage === "navigation" ? places : undefined);
    if (SELECTING_BY_VALUE.test(name)) graph.keepWhole(places);
    return places;
  }
  switch (name) {
    case "fn:root":
      return argument(0).size > 0 ? graph.document : NOWHERE;
    case "fn:id":
    case "fn:element-with-id":
      return argument(1).size > 0 ? identified(call, graph) : NOWHERE;
    case "fn:unparsed-entity-uri":
    case "fn:unparsed-entity-public-id":
      return ofOperands(call, scope);
    case "fn:current-group":
      return flow.held(ForEachGroup);
    case "fn:current-merge-group":
      return union(ofOperands(call, scope), flow.held(Merge));
    case "fn:document":
      return union(
        ofOperands(call, scope),
        documentsAt(call, args.length === 1 ? args[0] : undefined, site.baseUri, scope),
      );
    case "fn:doc":
    case "fn:collection": {
      ofOperands(call, scope);
      const isFound = name === "fn:doc" && args[0] instanceof Literal
        ? documentsAt(call, args[0], site.baseUri, scope).size > 0
        : flow.sourceUri !== undefined;
      return isFound ? graph.document : NOWHERE;
    }
    case "fn:key": {
      const top = argument(2);
      const searchesSource = (args.length > 2 ? top : scope.focus).size > 0;
      return union(...named(call, packageOf(site).keys).map((key) => ofKey(key, searchesSource, scope)));
    }
    case "fn:accumulator-before":
    case "fn:accumulator-after":
      ofOperands(call, scope);
      // The context node may be a copy of a node of the source, which has the values of its original.
      return union(...named(call, packageOf(site).accumulators).map((each) => ofAccumulator(each, scope)));
  }
  if (name === "fn:function-lookup" || name === "fn:transform" || isDynamicFunction(call.definition.name)) {
    throw new Unprojectable(`what ${name} reads is not known before the run`);
  }
}

/** The declarations that the first argument of a call may name. */
function named<T extends { readonly name: QName }>(call: BuiltInCall, declared: ReadonlyMap<string, T>): T[] {
  const text = call.literal(0);
  return [...declared.values()].filter(({ name }) => typeof text !== "string" || trim(text).endsWith(name.local));
}

/** Keeps the nodes that a declaration's pattern may match, and returns their places. */
function matching(matcher: MatcherSource, scope: ProjectionScope): Places {
  const { graph } = scope.flow;
  const { pattern, terms } = matcher.parts();
  const focus = scope.focus.size > 0
    ? union(...terms.map((term) => graph.anywhere(term, testOf(term.itemType))))
    : NOWHERE;
  graph.keep(focus);
  testPattern(pattern, terms, { ...scope, focus });
  return focus;
}

function ofKey(key: Key, searchesSource: boolean, { flow, linkage }: ProjectionScope): Places {
  const focus = searchesSource ? flow.graph.document : NOWHERE;
  const places = flow.reach(
    key,
    { linkage, focus, modes: NO_MODE },
    (unit) =>
      union(...key.definitions.map(({ matcher, use: body }) => {
        const matched = matching(matcher, unit);
        flow.graph.keepWhole(flow.call(body(), { ...unit, focus: matched }));
        return matched;
      })),
  );
  return searchesSource ? places : NOWHERE;
}

function ofAccumulator(accumulator: Accumulator, { flow, linkage }: ProjectionScope): Places {
  return flow.reach(accumulator, { linkage, focus: flow.graph.document, modes: NO_MODE }, (unit) =>
    union(
      flow.call(accumulator.initialValue(), unit),
      ...accumulator.rules.map(({ matcher, body }) => {
        flow.held(body().options.parameters![0], unit.result);
        return flow.call(body(), { ...unit, focus: matching(matcher, unit) });
      }),
    ));
}

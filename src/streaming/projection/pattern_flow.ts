/** What must be kept for a pattern to match the same nodes, and for `xsl:number` to count the same. */
import { isPositional } from "../../expressions/paths/filter.ts";
import type { PlaceMarker } from "../../instructions/constructors/place_marker.ts";
import { OverlapPattern, PathPattern, UnionPattern } from "../../instructions/rules/patterns/combinations.ts";
import { FilteredPattern } from "../../instructions/rules/patterns/filtered.ts";
import { ItemPattern } from "../../instructions/rules/patterns/item.ts";
import { StepPattern } from "../../instructions/rules/patterns/step.ts";
import { NodeTerm, type PatternTerm, ROOTED } from "../../instructions/rules/patterns/term.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { NameTest, NodeType } from "../../model/types/node_type.ts";
import type { Pattern } from "../../instructions/rules/pattern.ts";
import { placesOf } from "./expression_flow.ts";
import type { ProjectionScope } from "./flow.ts";
import type { PlaceTest } from "./place.ts";
import { NOWHERE, type Places, union, Unprojectable } from "./place_graph.ts";

/** A test that every node of a type passes. */
export function testOf(type: ItemType): PlaceTest {
  return { kinds: type.kinds & Kinds.NODE, name: type instanceof NodeType ? type.name : NameTest.ANY };
}

/** Tests the focus against some alternatives of a pattern. The value is a boolean, so it is nowhere. */
export function testPattern(pattern: Pattern, terms: readonly PatternTerm[], scope: ProjectionScope): Places {
  for (const current of pattern.variables()) scope.flow.held(current, scope.focus);
  for (const term of terms) originsOf(term, scope.focus, scope, false);
  return NOWHERE;
}

/**
 * Matches a term upwards from some nodes, and returns the origins that would select them.
 * @param hasOrigin Whether another term is matched against those.
 */
function originsOf(term: PatternTerm, tested: Places, scope: ProjectionScope, hasOrigin: boolean): Places {
  const { graph } = scope.flow;
  const test = testOf(term.itemType);
  let nodes = graph.narrow(term, tested, test);
  if (term instanceof StepPattern) {
    if (term.height === undefined) return union(nodes, graph.ancestorsOf(nodes));
    return term.height === 0 ? nodes : graph.parentsOf(nodes);
  }
  if (term instanceof PathPattern) {
    return originsOf(term.left, originsOf(term.right, nodes, scope, true), scope, hasOrigin);
  }
  if (term instanceof UnionPattern || term instanceof OverlapPattern) {
    return union(originsOf(term.left, nodes, scope, hasOrigin), originsOf(term.right, nodes, scope, hasOrigin));
  }
  if (term instanceof FilteredPattern) {
    if (isPositional(term.predicate.expression)) {
      const siblings = graph.under(term, graph.parentsOf(nodes), test);
      graph.keep(siblings);
      nodes = union(nodes, siblings);
    }
    placesOf(term.predicate.expression, { ...scope, focus: nodes });
    return originsOf(term.base, nodes, scope, hasOrigin);
  }
  // Any other term is evaluated at the node or at the root, or else would have to be at every node.
  const isRooted = term instanceof NodeTerm && term.height === ROOTED;
  if (nodes.size > 0 && !(term instanceof ItemPattern) && (hasOrigin || !isRooted)) {
    throw new Unprojectable("a pattern cannot be matched upwards", term.location?.line);
  }
  const focus = isRooted && nodes.size > 0 ? graph.document : nodes;
  for (const { expression } of term.operands()) placesOf(expression, { ...scope, focus });
  return NOWHERE;
}

/** `xsl:number` looks at the node and its ancestors, and at their siblings or, with `level="any"`, at any node. */
export function countPlaces(marker: PlaceMarker, scope: ProjectionScope): Places {
  const { graph } = scope.flow;
  const { level, select, count, from } = marker;
  const nodes = select ? placesOf(select.expression, scope) : scope.focus;
  const line = union(nodes, graph.ancestorsOf(nodes));
  const candidates = (test: PlaceTest): Places => {
    if (nodes.size === 0) return NOWHERE;
    const others = level === "any" ? graph.anywhere(marker, test) : graph.under(marker, graph.parentsOf(line), test);
    graph.keep(others);
    return union(others, line);
  };
  if (!count) {
    for (const { test } of [...nodes]) {
      candidates({ kinds: test.kinds & ~Kinds.DOCUMENT, name: test.name });
    }
  }
  for (const operand of [count, from]) {
    const pattern = operand?.expression as Pattern | undefined;
    const focus = union(...pattern?.alternatives.map((term) => candidates(testOf(term.itemType))) ?? []);
    if (pattern) testPattern(pattern, pattern.alternatives, { ...scope, focus });
  }
  return NOWHERE;
}

/**
 * The proof that a source can be streamed unasked. A streamed source is read as segments: small trees that each hold a
 * run of nodes under copies of their ancestors' start tags. Code may do what it likes with the nodes that are handed
 * down to it and all beneath them, so the proof shows only that it never goes sideways, or down from an ancestor.
 */
import { type FlowAnalysis, nameOf, type NodesByRule, type Visit } from "./flow/analysis.ts";
import { FlowWalker } from "./flow/walker.ts";
import { obstacleTo, refuse, type StreamingObstacle } from "./unstreamable.ts";
import { type ItemType, Kinds } from "../model/types/item_type.ts";
import { ONE, SequenceType } from "../model/types/sequence_type.ts";
import type { Expression } from "../expressions/expression.ts";
import type { NodeFlow, NodeStep, NodeUse, UnknownCode } from "../expressions/node_flow.ts";
import { testsContent } from "../expressions/operand.ts";
import { Depends } from "../expressions/traits.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { RuleSet } from "../instructions/rules/rule_set.ts";
import type { PatternTerm } from "../instructions/rules/patterns/term.ts";
import { type Component, Linkage } from "../dynamic_context/component.ts";
import type { Package } from "../instructions/components/package.ts";

/** What the proof knows about a value: a set of the ways in which its nodes may have been reached, one bit each. */
const From = {
  /** The document node of the source, handed down. */
  TOP: 1,
  /** Another node of the source, all of whose content can be had. */
  BELOW: 2,
  /** An ancestor, of which a segment has only the name, attributes and namespaces. */
  ABOVE: 4,
  /** An element that a pattern is testing, of which only the start tag has been read. */
  TESTED: 8,
  SOURCE: 15,
  /** A document that is loaded by its URI, which could be the source's own. */
  LOADED: 16,
  /** Only in a focus: it is the global context item. */
  GLOBAL: 32,
  /** Only in a focus: its size is that of a selection that is still being read. */
  UNCOUNTED: 64,
} as const;

const INCOMPLETE = From.ABOVE | From.TESTED;

/** The origins that are left, given the static type of the value. */
function narrow(origins: number, type: ItemType): number {
  // A map, array or function may hold loaded nodes, but never nodes of the source.
  if (!type.overlaps(Kinds.NODE)) return type.overlaps(Kinds.CALLABLE) ? origins & From.LOADED : 0;
  if (!type.overlaps(Kinds.DOCUMENT)) origins &= ~From.TOP;
  if (!type.overlaps(Kinds.NODE & ~Kinds.DOCUMENT)) origins &= ~From.BELOW;
  const isLeaf = !type.overlaps(Kinds.DOCUMENT | Kinds.ELEMENT);
  return isLeaf && origins & INCOMPLETE ? (origins & ~INCOMPLETE) | From.BELOW : origins;
}

/** Demands that all the content of the nodes can be had. */
function readContent(origins: number): void {
  if (origins & From.ABOVE) refuse("the stylesheet reads the content of a node that it reached by going up");
  if (origins & From.TESTED) refuse("a pattern reads the content of an element that it tests, or of an ancestor");
}

function refuseEscape(visit: Visit<number> | undefined): never {
  return refuse(`${visit ? nameOf(visit) : "a pattern"} could go anywhere from a node of the source`);
}

class Locality implements FlowAnalysis<number> {
  readonly none = 0;
  readonly globalFocus = From.GLOBAL;
  /** Section 19 vouches for a streamable accumulator on the source. What is left to follow is the globals that it reads. */
  readonly accumulated = From.LOADED;
  readonly foreign = From.LOADED;

  join(known: number, added: number): number {
    return known | added;
  }

  narrow(_site: object, origins: number, type: ItemType): number {
    return narrow(origins, type);
  }

  itemOf(focus: number): number {
    if (focus & From.GLOBAL) refuse("a global variable reads the source");
    return focus & ~From.UNCOUNTED;
  }

  step(_site: object, origins: number, { axis }: NodeStep, _: boolean, visit?: Visit<number>): number {
    const loaded = origins & From.LOADED;
    if (!(origins & From.SOURCE) || axis === "self") return origins;
    if (axis === "anywhere" || axis === "beside") refuseEscape(visit);
    if (axis === "root") return loaded | origins & From.TOP | (origins & From.SOURCE & ~From.TOP ? From.ABOVE : 0);
    if (axis === "attribute" || axis === "namespace") return loaded | From.BELOW;
    if (/^(following|preceding)/.test(axis)) refuse(`the stylesheet goes along the ${axis} axis`);
    const self = axis.endsWith("self") ? origins : loaded;
    if (axis === "parent" || axis.startsWith("ancestor")) return self | From.ABOVE;
    readContent(origins);
    return self | From.BELOW;
  }

  load(): number {
    return From.LOADED;
  }

  use(origins: number, { escapes, reads, awaits }: NodeUse, visit?: Visit<number>): void {
    if (escapes && origins & From.SOURCE) refuseEscape(visit);
    if (reads || awaits) readContent(origins);
  }

  compare(origins: number): void {
    if (origins & From.SOURCE && origins & From.LOADED) {
      refuse(
        "the stylesheet compares nodes of the source with nodes of a loaded document, which could be the same one",
      );
    }
  }

  runUnknown(code: UnknownCode | undefined, visit: Visit<number>): void {
    if (code === "workers") refuse("a loop has saxon:threads, and its workers need the whole tree");
    // Another stylesheet can get nodes of the source only in a map, and they escape when that is made.
    if (code !== "another stylesheet") refuse(`${nameOf(visit)} runs code that is not known beforehand`);
  }

  select(origins: number, selection: Expression, { focus }: Visit<number>): number {
    if (origins & From.ABOVE) refuse("the stylesheet applies templates to a node that it reached by going up");
    readContent(origins);
    // Copies and values of streamed nodes arrive one by one too.
    const isStreamed = focus & From.SOURCE && selection.dependencies & (Depends.ITEM | Depends.ROOT);
    return isStreamed ? origins | From.UNCOUNTED : origins;
  }

  chooseRules({ rules }: RuleSet, selected: number, passedOn: number): NodesByRule<number> {
    const all = (selected | passedOn) & ~From.GLOBAL;
    const nodes = all & ~From.UNCOUNTED;
    const size = all & (From.SOURCE | From.UNCOUNTED) ? From.UNCOUNTED : 0;
    return { matched: rules.map(({ declared }) => narrow(nodes, declared.itemType) | size), unmatched: nodes };
  }

  test(term: PatternTerm, focus: number, { matches }: NodeFlow): number {
    const origins = this.itemOf(focus);
    if (!(origins & From.SOURCE)) return narrow(origins, term.itemType);
    if (!matches) refuse("a pattern is matched by searching the document");
    if (matches.countsSiblings) refuse("a pattern has a predicate that could be a position among siblings");
    if (testsContent(new SequenceType(term.itemType, ONE))) refuse("a pattern tests the content of the document node");
    return narrow(From.TESTED | From.BELOW | origins & From.LOADED, term.itemType);
  }

  finish(returned: number, { expression, flow, focus, values }: Visit<number>): number {
    if (focus & From.UNCOUNTED && !flow.calls && expression.dependsItselfOn(Depends.SIZE)) {
      refuse("last() asks for the size of a selection that is still being read");
    }
    // What is looked up in a map, an array or a function, or is given to one by a call or an error, may be loaded nodes.
    const callables = values.filter((_, i) => expression.operands()[i].expression.type.item.overlaps(Kinds.CALLABLE));
    const isHandedFocus = expression.dependsItselfOn(Depends.ITEM) && expression.type.item.overlaps(Kinds.CALLABLE);
    const inside = callables.reduce(this.join, isHandedFocus ? focus : 0) & From.LOADED;
    return narrow(returned | inside, expression.type.item);
  }
}

const verdicts = new WeakMap<Component<Mode>, StreamingObstacle | undefined>();

/** Why streaming the principal source from this initial mode might change the result; undefined if it cannot. */
export function obstacleToLocality(compiled: Package, mode: Component<Mode>): StreamingObstacle | undefined {
  if (!verdicts.has(mode)) verdicts.set(mode, obstacleTo(() => prove(compiled, mode)));
  return verdicts.get(mode);
}

function prove(compiled: Package, mode: Component<Mode>): void {
  const linkage = new Linkage();
  const rules = RuleSet.of(linkage.resolve(mode));
  const { accumulators } = rules.properties;
  const declared = compiled.globalContextItem;
  if (declared && testsContent(new SequenceType(declared.type, ONE))) {
    refuse("xsl:global-context-item tests the content of the document node");
  }
  if (accumulators === "all" && compiled.components.all().some(({ origin }) => origin)) {
    refuse("the accumulators of used packages may apply to the source");
  }
  const walker = new FlowWalker(new Locality());
  for (const accumulator of accumulators === "all" ? compiled.accumulators.values() : accumulators) {
    const { name, streamable, location } = accumulator;
    if (!streamable) refuse(`the accumulator ${name} applies to the source and is not streamable`, location);
    walker.accumulate(accumulator, linkage);
  }
  // What the rules return is copied to the principal result.
  walker.units.settle(() => readContent(walker.apply(rules, From.TOP)));
}

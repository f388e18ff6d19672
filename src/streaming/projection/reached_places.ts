/** The places of the nodes of each value, and what must be kept of the source for it to have that value. */
import { type FlowAnalysis, nameOf, type NodesByRule, type Visit } from "../flow/analysis.ts";
import { takesOutermost } from "../flow/outermost.ts";
import { refuse } from "../unstreamable.ts";
import type { PlaceTest } from "./place.ts";
import { NOWHERE, type PlaceGraph, type Places, union } from "./place_graph.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import { ANY_NODE, KIND_NAMES, NODE_OF_KIND, nodeTestOf } from "../../model/types/node_type.ts";
import { Literal } from "../../expressions/literal.ts";
import type { LoadedDocuments, NodeFlow, NodeStep, NodeUse, UnknownCode } from "../../expressions/node_flow.ts";
import { Depends } from "../../expressions/traits.ts";
import { fixedString } from "../../instructions/constructors/simple_content.ts";
import { splitFragment } from "../../instructions/control/source_document.ts";
import { count } from "../../model/sequence.ts";
import { trim } from "../../model/whitespace.ts";
import { resolveUri } from "../../model/names/uri.ts";
import { ELEMENT } from "../../model/tree/columns.ts";
import type { Rule } from "../../instructions/rules/rule.ts";
import type { RuleSet } from "../../instructions/rules/rule_set.ts";
import { SelectionPattern } from "../../instructions/rules/patterns/selection.ts";
import { type PatternTerm, ROOTED } from "../../instructions/rules/patterns/term.ts";

export class ReachedPlaces implements FlowAnalysis<Places> {
  readonly none: Places = NOWHERE;
  readonly foreign: Places = NOWHERE;
  declare readonly globalFocus: Places;
  declare readonly accumulated: Places;

  /** @param sourceUri The URI by which the run can get at the source once more. */
  constructor(private readonly graph: PlaceGraph, private readonly sourceUri: string | undefined) {
    this.globalFocus = graph.document;
    this.accumulated = graph.document;
  }

  join(known: Places, added: Places): Places {
    if (known.size === 0) return added.size === 0 ? known : added;
    this.graph.spend(added.size);
    if ([...added].every((place) => known.has(place))) return known;
    this.graph.spend(known.size);
    return union(known, added);
  }

  hasLearnt(): boolean {
    const { hasGrown } = this.graph;
    this.graph.hasGrown = false;
    return hasGrown;
  }

  narrow(site: object, places: Places, type: ItemType): Places {
    return this.graph.narrow(site, places, nodeTestOf(type));
  }

  step(site: object, origins: Places, { axis, test }: NodeStep, ignoresBarren: boolean): Places {
    const { graph } = this;
    const tests = test ? [test] : Array.from(origins, ({ test: { kinds, name } }) => ({ kinds, name }));
    const places = union(...tests.map((each) => graph.along(site, origins, axis, each)));
    // An ancestor is there for the sake of the origin.
    if (!ignoresBarren && axis !== "parent" && axis !== "ancestor") graph.keep(places);
    return places;
  }

  load({ loaded, uri, baseUri }: LoadedDocuments, { expression }: Visit<Places>): Places {
    const { graph, sourceUri } = this;
    const text = uri && fixedString(uri);
    const [address, fragment] = splitFragment(trim(text ?? ""));
    const isKnown = text !== undefined && !uri?.type.allowsMany;
    if (sourceUri === undefined || isKnown && (resolveUri(address, baseUri) ?? address) !== sourceUri) return NOWHERE;
    if (loaded === "documents" || isKnown && fragment === undefined) return graph.document;
    const identified = this.step(expression, graph.document, { axis: "anywhere", test: NODE_OF_KIND[ELEMENT] }, false);
    return union(graph.document, identified);
  }

  use(places: Places, { escapes, reads }: NodeUse): void {
    this.graph.spend();
    if (escapes && places.size > 0) refuse("it may go anywhere from a node");
    if (reads) this.graph.keepWhole(places);
  }

  runUnknown(_code: UnknownCode | undefined, visit: Visit<Places>): never {
    return refuse(`what ${nameOf(visit)} reads is not known before the run`);
  }

  select(places: Places): Places {
    if (places.has(this.graph.root)) this.graph.keep(places);
    return places;
  }

  /** The selected nodes are kept as far as a rule could tell that they are missing. */
  chooseRules(rules: RuleSet, places: Places, passedOn: Places): NodesByRule<Places> {
    const { graph } = this;
    const { typed, failsOnMultipleMatch, warnsOnMultipleMatch, warnsOnNoMatch, onNoMatch } = rules.properties;
    const isChecked = typed || failsOnMultipleMatch || warnsOnMultipleMatch || warnsOnNoMatch || onNoMatch === "fail";
    const claims = new Claims(rules, places, graph);
    if (isChecked) graph.keep(places);
    // Every rule is followed, if only with no focus: it may fire for another document, and read a global variable.
    const matched = rules.rules.map((rule) => {
      const { itemType, matcher } = rule.declared;
      const test = nodeTestOf(itemType);
      // A check for rivals tests the patterns of worse rules too.
      const reached = isChecked ? graph.narrow(rules, places, test) : claims.unclaimed(test);
      const focus = union(reached, graph.narrow(rules, passedOn, test));
      const body = rule.template.body().prepare();
      const doesNothing = body instanceof Literal && count(body.value) === 0 &&
        !matcher.parts().terms.some(({ hasExpressions }) => hasExpressions);
      if (!doesNothing) graph.keep(focus);
      // What is selected along with the document node is kept already.
      if (focus.size > +focus.has(graph.root) && body.dependencies & (Depends.POSITION | Depends.SIZE)) {
        graph.keep(places);
      }
      claims.add(rule, test);
      return focus;
    });
    return { matched, unmatched: union(claims.unclaimed(ANY_NODE), passedOn) };
  }

  test(term: PatternTerm, tested: Places, { matches }: NodeFlow): Places {
    const { graph } = this;
    const test = nodeTestOf(term.itemType);
    const nodes = graph.narrow(term, tested, test);
    if (matches?.countsSiblings) {
      const siblings = graph.under(term, graph.parentsOf(nodes), test);
      graph.keep(siblings);
      return union(nodes, siblings);
    }
    if (matches || nodes.size === 0) return nodes;
    // Any other term is evaluated at the root, or else would have to be at every node.
    const isRooted = term instanceof SelectionPattern && term.height === ROOTED;
    return isRooted ? graph.document : refuse("a pattern cannot be matched upwards");
  }
}

/** The nodes that the better rules of a mode are certain to take. */
class Claims {
  private kinds = 0;
  /** By kind, as a bit. */
  private readonly names = new Map<number, string[]>();

  constructor(private readonly site: object, private places: Places, private readonly graph: PlaceGraph) {}

  add(rule: Rule, { kinds, name: { key } }: PlaceTest): void {
    const { outermost, outermostName } = this.graph;
    if (outermost && this.places.has(outermost) && takesOutermost(rule, outermostName)) {
      this.places = new Set([...this.places].filter((place) => place !== outermost));
    }
    if (!rule.isCertain) return;
    if (key === undefined) this.kinds |= kinds;
    else this.names.set(kinds, [...this.names.get(kinds) ?? [], key]);
  }

  /** The nodes that pass a test and are left for the next rule, in places of one kind each. */
  unclaimed({ kinds, name }: PlaceTest): Places {
    const { site, places, graph, names } = this;
    const left = KIND_NAMES.map((_, kind) => 1 << kind).filter((bit) => bit & kinds & ~this.kinds);
    return union(...left.map((bit) => graph.narrow(site, places, { kinds: bit, name, except: names.get(bit) })));
  }
}

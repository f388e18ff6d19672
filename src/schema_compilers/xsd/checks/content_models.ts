/** Element Declarations Consistent and Unique Particle Attribution (Structures 3.8.6.3 and 3.8.6.4). */
import {
  type LeafPosition,
  pruned,
  type Remainder,
  startOf,
  stateKey,
  visitSteps,
} from "../../../validation/content_models/automaton.ts";
import { type ContentModel, declarationsOf, type Term } from "../../../validation/content_models/content_model.ts";
import { leavesOf, withCounts } from "../../../validation/content_models/particle.ts";
import type { ElementDeclaration } from "../../../validation/xsd/components/declarations.ts";
import { Wildcard } from "../../../validation/xsd/components/wildcard.ts";
import { isAll } from "../components/particles.ts";
import { overlaps } from "../components/wildcards.ts";
import type { XsdElement } from "../documents/xsd_element.ts";

/** Nested occurrence counts can lead to very many states, so the search for an ambiguity ends after this many. */
const MOST_STATES = 20_000;

/** Whether two element declarations have the same type alternatives. */
export function haveSameAlternatives(a: ElementDeclaration, b: ElementDeclaration): boolean {
  return a.alternatives.length === b.alternatives.length &&
    a.alternatives.every(({ test, type }, i) =>
      test?.text === b.alternatives[i].test?.text && type.is(b.alternatives[i].type)
    );
}

function inconsistency(model: ContentModel, leaves: readonly Term[]): string | undefined {
  const wildcards = [...leaves, model.openContent?.wildcard].filter((leaf) => leaf instanceof Wildcard)
    .filter(({ processContents }) => processContents !== "skip");
  for (const element of leaves.flatMap(declarationsOf)) {
    const { name } = element;
    const other = model.declared.get(name.key)!;
    const global = model.globals.get(name.key);
    if (!element.type.is(other.type) || !haveSameAlternatives(element, other)) {
      return `The element ${name.local} is declared twice in this content, so both must have the same named type`;
    }
    if (
      global && !haveSameAlternatives(element, global) && wildcards.some((wildcard) => model.matches(wildcard, name))
    ) {
      return `A wildcard here takes the global element ${name.local}, whose type alternatives differ from the local one's`;
    }
  }
  return undefined;
}

/**
 * Describes an element that two of these terms could both match, if there is one. An element declaration and a wildcard
 * do not compete.
 */
function competition(terms: readonly Term[], allowsXsd10: boolean): string | undefined {
  const names = new Set<string>();
  const wildcards: Wildcard[] = [];
  for (const term of terms) {
    if (term instanceof Wildcard) {
      if (wildcards.some((other) => overlaps(term, other))) return "An element could match two wildcards";
      wildcards.push(term);
    }
    for (const element of declarationsOf(term)) {
      const { name } = element;
      // In XSD 1.0 an abstract element is in no substitution group.
      if (allowsXsd10 && element !== term && element.isAbstract) continue;
      if (names.size === names.add(name.key).size) return `The element ${name.local} could match two particles`;
    }
  }
  return undefined;
}

/** Looks for a point in the content at which two particles compete. */
function ambiguity({ particle }: ContentModel, allowsXsd10: boolean): string | undefined {
  // All that matters about counts is whether a particle must repeat, and whether it then may.
  const start = startOf(withCounts(particle, (min, max) => {
    const least = Math.min(min, 2);
    return [least, max === Infinity ? max : max === min ? least : Math.min(max, Math.max(least + 1, 2))];
  }));
  const states = new Map<string, Remainder<Term>[]>([["", [start]]]);
  for (const state of states.values()) {
    const steps = new Map<LeafPosition<Term>, Remainder<Term>[]>();
    for (const remainder of state) {
      visitSteps(remainder, (position, after) => steps.get(position)?.push(after) ?? steps.set(position, [after]));
    }
    const problem = competition([...steps.keys()].map(({ leaf }) => leaf), allowsXsd10);
    if (problem) return problem;
    let previous: Remainder<Term> | undefined;
    for (const remainders of states.size < MOST_STATES ? steps.values() : []) {
      // The branches of a choice mostly lead to the same remainder, which needs visiting only once.
      if (remainders.length === 1 && remainders[0] === previous) continue;
      previous = remainders.length === 1 ? remainders[0] : undefined;
      const next = pruned(remainders);
      states.set(stateKey(next), next);
    }
  }
  return undefined;
}

export function checkConsistency(model: ContentModel, at: XsdElement): void {
  const inconsistent = inconsistency(model, leavesOf(model.particle));
  if (inconsistent) at.report("cos-element-consistent", inconsistent);
}

/** Checks the whole content of a type. A named group on its own need only be consistent. */
export function checkContentModel(model: ContentModel, at: XsdElement): void {
  checkConsistency(model, at);
  const possibleCompetition = competition(leavesOf(model.particle), at.allowsXsd10);
  const ambiguous = possibleCompetition &&
    (isAll(model.particle.term) ? possibleCompetition : ambiguity(model, at.allowsXsd10));
  if (ambiguous) {
    at.report("cos-nonambig", `${ambiguous} of this content, and which one must be clear without looking ahead`);
  }
}

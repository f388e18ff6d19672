/** Content type restricts (Structures 3.4.6.4): whether one content model allows only what another does. */
import { groupedBy } from "../../../model/collections/grouped.ts";
import { QName } from "../../../model/names/qname.ts";
import {
  ContentModel,
  declarationsOf,
  type State,
  type Term,
} from "../../../validation/content_models/content_model.ts";
import { leavesOf, ModelGroup, type Particle, withCounts } from "../../../validation/content_models/particle.ts";
import { ElementDeclaration } from "../../../validation/xsd/components/declarations.ts";
import { Derivation } from "../../../validation/xsd/components/schema_type.ts";
import { Wildcard } from "../../../validation/xsd/components/wildcard.ts";
import { lostFixedValue } from "../components/declaring.ts";
import { isAll } from "../components/particles.ts";
import { isWeaker } from "../components/wildcards.ts";
import { haveSameAlternatives } from "./content_models.ts";
import { isDerived } from "./derivation.ts";

/** The search for a counter-example ends after this many pairs of states. */
const MOST_PAIRS = 20_000;
/** Occurrence counts above this are scaled down for the search. They keep their order, but not their size. */
const LARGEST_EXACT_COUNT = 200;
/** No document can use this as a name or a namespace, so it stands for all that the models do not mention. */
const OTHER = "\0";

function spell({ uri, local }: QName): string {
  if (local !== OTHER) return local;
  return `(an element in ${uri === OTHER ? "another namespace" : uri === "" ? "no namespace" : uri})`;
}

/**
 * Describes how the term that matches a name in a restriction allows more than the term that matches it in the base.
 * Undefined if it does not.
 */
function termExcess(
  term: Term,
  base: Term,
  name: QName,
  globals: ContentModel["globals"],
  allowsXsd10: boolean,
): string | undefined {
  if (term === base) return undefined;
  const subject = `the element ${spell(name)}`;
  if (base instanceof Wildcard) {
    return term instanceof Wildcard && isWeaker(term, base)
      ? `a wildcard has a weaker processContents than the base's`
      : undefined;
  }
  const element = term instanceof ElementDeclaration ? term : term.processContents !== "skip" && globals.get(name.key);
  if (!element) return `a wildcard takes ${subject}, which the base declares`;
  if (element.isNillable && !base.isNillable) return `${subject} is nillable, and in the base it is not`;
  const fixed = lostFixedValue(element.value, base.value);
  if (fixed !== undefined) return `${subject} must keep the fixed value "${fixed}"`;
  if (base.block & ~element.block) return `${subject} must block all that it blocks in the base`;
  // XSD 1.0 has no way to repeat a constraint, and lets a restriction drop it.
  if (!allowsXsd10 && base.constraints.some((each) => !element.constraints.includes(each))) {
    return `${subject} must keep its identity constraints`;
  }
  if (!isDerived(element.type, base.type, Derivation.extension, allowsXsd10)) {
    return `the type of ${subject} must restrict ${base.type}`;
  }
  return haveSameAlternatives(element, base) ? undefined : `${subject} must keep its type alternatives`;
}

function termsOf({ particle, openContent }: ContentModel): Term[] {
  return leavesOf(particle, openContent ? [openContent.wildcard] : []);
}

/** One name for each class of names that some models can tell apart. */
function alphabetOf(models: readonly ContentModel[]): QName[] {
  const terms = models.flatMap(termsOf);
  const wildcards = terms.filter((term) => term instanceof Wildcard);
  const globals = wildcards.some(({ excludesDefined }) => excludesDefined) ? [...models[0].globals.values()] : [];
  const names = [
    ...[...terms.flatMap(declarationsOf), ...globals].map(({ name }) => name),
    ...wildcards.flatMap(({ excludedNames }) => [...excludedNames.values()]),
    ...[OTHER, "", ...wildcards.flatMap(({ namespaces }) => namespaces)].map((uri) => new QName(uri, OTHER)),
  ];
  return [...new Map(names.map((name) => [name.key, name])).values()];
}

/** The same models with large counts made small. */
function scaledDown(models: readonly ContentModel[]): ContentModel[] {
  const large = new Set<number>();
  const isLarge = (count: number): boolean => count > LARGEST_EXACT_COUNT && count < Infinity;
  for (const { particle } of models) {
    withCounts(particle, (min, max) => {
      for (const count of [min, max].filter(isLarge)) large.add(count);
      return [min, max];
    });
  }
  const sorted = [...large].sort((a, b) => a - b);
  const scaled = (count: number): number => isLarge(count) ? LARGEST_EXACT_COUNT + 1 + sorted.indexOf(count) : count;
  return models.map(({ particle, openContent, globals }) =>
    new ContentModel(withCounts(particle, (min, max) => [scaled(min), scaled(max)]), openContent, globals)
  );
}

/** Runs both models side by side, in search of the shortest content that only the first allows. */
function search(model: ContentModel, base: ContentModel, allowsXsd10: boolean): string | undefined {
  const alphabet = alphabetOf([model, base]);
  const pairs = new Map<string, [State, State, string]>([["", [model.start, base.start, ""]]]);
  for (const [state, baseState, path] of pairs.values()) {
    const where = path === "" ? "at the start" : `after ${path.length > 80 ? `...${path.slice(-77)}` : path}`;
    if (state.isFinal && !baseState.isFinal) return `its content may end ${where}, and the base's may not`;
    const terms = state.terms();
    const hasWildcard = model.openContent || terms.some((term) => term instanceof Wildcard);
    for (const name of hasWildcard ? alphabet : terms.flatMap(declarationsOf).map(({ name }) => name)) {
      const step = state.peek(name);
      if (!step || (step.term instanceof ElementDeclaration && step.term.isAbstract && !baseState.peek(name))) continue;
      const baseStep = baseState.peek(name);
      if (!baseStep) return `it allows ${spell(name)} ${where}, and the base does not`;
      const excess = termExcess(step.term, baseStep.term, name, model.globals, allowsXsd10);
      const key = `${step.state.key}/${baseStep.state.key}`;
      if (excess) return excess;
      if (pairs.size < MOST_PAIRS && !pairs.has(key)) {
        pairs.set(key, [step.state, baseStep.state, `${path}${path && ", "}${spell(name)}`]);
      }
    }
  }
  return undefined;
}

/** For each member of an `xs:all`, the fewest and the most children that a particle can give it. */
function occurrenceRanges(
  { min, max, term }: Particle<Term>,
  memberOf: (name: QName) => number,
): Map<number, [number, number]> {
  const isGroup = term instanceof ModelGroup;
  const isChoice = !isGroup || term.compositor === "choice";
  const parts = isGroup
    ? term.particles.map((particle) => occurrenceRanges(particle, memberOf))
    : declarationsOf(term).map(({ name }) => new Map([[memberOf(name), [1, 1]]]));
  const totals = new Map<number, [number, number]>();
  for (const [member, entries] of groupedBy(parts.flatMap((part) => [...part]), ([member]) => member)) {
    const total = (end: number, pick: (a: number, b: number) => number): number =>
      entries.map(([, range]) => range[end]).reduce(isChoice ? (a, b) => pick(a, b) : (a, b) => a + b);
    totals.set(member, [
      isChoice && entries.length < parts.length ? 0 : min * total(0, Math.min),
      max * total(1, Math.max),
    ]);
  }
  return totals;
}

/**
 * Compares a model with an `xs:all` group by counting occurrences. A search would need a state for each subset of the
 * members. It works only where no wildcard is involved.
 */
function count(
  model: ContentModel,
  base: ContentModel,
  members: readonly Particle<Term>[],
  allowsXsd10: boolean,
): string | undefined {
  for (const element of leavesOf(model.particle).flatMap(declarationsOf)) {
    const old = base.declared.get(element.name.key);
    const excess = old
      ? termExcess(element, old, element.name, model.globals, allowsXsd10)
      : `the base does not allow ${element.name.local}`;
    if (excess) return excess;
  }
  if (model.start.isFinal && !base.start.isFinal) return "its content may be empty, and the base's may not";
  const indexes = new Map(
    members.flatMap(({ term }, i) => declarationsOf(term as Term).map(({ name }) => [name.key, i])),
  );
  const totals = occurrenceRanges(
    { ...model.particle, min: Math.max(model.particle.min, 1) },
    ({ key }) => indexes.get(key)!,
  );
  for (const [i, { min, max, term }] of totals.size === 0 ? [] : members.entries()) {
    const [least, most] = totals.get(i) ?? [0, 0];
    if (least >= min && most <= max) continue;
    return `it allows ${(term as ElementDeclaration).name.local} ${
      least < min ? "less" : "more"
    } often than the base does`;
  }
  return undefined;
}

/**
 * Describes how a model allows more than a base model. Undefined if it does not. Without a base model, the base is
 * empty.
 */
export function excessOf(
  model: ContentModel,
  base: ContentModel | undefined,
  allowsXsd10: boolean,
): string | undefined {
  base ??= new ContentModel({ min: 1, max: 1, term: new ModelGroup("sequence", []) }, undefined, model.globals);
  const { term } = base.particle;
  if (isAll(term) && ![model, base].flatMap(termsOf).some((each) => each instanceof Wildcard)) {
    return count(model, base, term.particles, allowsXsd10);
  }
  const [small, smallBase] = scaledDown([model, base]);
  return search(small, smallBase, allowsXsd10);
}

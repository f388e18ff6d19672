/** What a schema decides about the object for a validated node. It uses no class of the validator, so needs none. */
import { parseDouble } from "../../model/atomic/floating.ts";
import type { QName } from "../../model/names/qname.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { tokens } from "../../model/whitespace.ts";
import type { ContentModel, Term } from "../../validation/content_models/content_model.ts";
import type { Particle } from "../../validation/content_models/particle.ts";
import type { SimpleType } from "../../validation/xsd/components/simple_type.ts";

/** A double holds every integer of this many digits. */
const SAFE_DIGITS = 15;

/**
 * The JavaScript value for a valid text. Its JavaScript type depends on the schema type alone, so a type that allows
 * more digits than a number holds always gives a string.
 */
export function plainValueOf(text: string, type: SimpleType): unknown {
  const { atomicType, itemType } = type;
  if (itemType) {
    // The mark tells a list from the array of a repeated element.
    return Object.defineProperty(tokens(text).map((token) => plainValueOf(token, itemType)), "~name", {
      value: "~list",
    });
  }
  if (!atomicType) return text;
  const normalized = type.normalize(text);
  if (atomicType.within(Kinds.BOOLEAN)) return normalized === "true" || normalized === "1";
  if (atomicType.within(Kinds.FLOAT | Kinds.DOUBLE)) return parseDouble(normalized);
  // Adding zero turns "-0" into plain zero.
  return atomicType.within(Kinds.INTEGER) && isSafeInteger(type) ? Number(normalized) + 0 : normalized;
}

function isSafeInteger({ atomicType, facets }: SimpleType): boolean {
  const { totalDigits = Infinity, minInclusive, minExclusive, maxInclusive, maxExclusive } = facets;
  const builtIn = atomicType?.builtIn.local ?? "";
  const isSafe = (bound: unknown): boolean => Number.isSafeInteger(Number(String(bound)));
  const hasFloor = isSafe(minInclusive) || isSafe(minExclusive) || /^(unsigned|nonNegative|positive)/.test(builtIn);
  const hasCeiling = isSafe(maxInclusive) || isSafe(maxExclusive) || /^(nonPositive|negative)/.test(builtIn);
  return totalDigits <= SAFE_DIGITS || /(int|short|byte)$/i.test(builtIn) || hasFloor && hasCeiling;
}

/** The names of the declared children that may repeat, by their keys, for each content model that has been asked. */
const repeatable = new WeakMap<ContentModel, ReadonlyMap<string, QName>>();

function repeatableIn(model: ContentModel): ReadonlyMap<string, QName> {
  const known = repeatable.get(model);
  if (known) return known;
  const declared = [...model.declared.values()].filter(({ name, isAbstract }) =>
    !isAbstract && allowsMany(model, name)
  );
  const found = new Map(declared.map(({ name }) => [name.key, name]));
  repeatable.set(model, found);
  return found;
}

/** The declared children that an element may have more than one of. */
export function repeatableChildren(model: ContentModel): Iterable<QName> {
  return repeatableIn(model).values();
}

/** Whether an element may have more than one child of this name. */
export function mayRepeat(model: ContentModel, name: QName): boolean {
  return model.declared.has(name.key) ? repeatableIn(model).has(name.key) : allowsMany(model, name);
}

function allowsMany(model: ContentModel, name: QName): boolean {
  const mostIn = ({ max, term }: Particle<Term>): number => {
    const counts = "particles" in term ? term.particles.map(mostIn) : [model.matches(term, name) ? 1 : 0];
    const isChoice = "particles" in term && term.compositor === "choice";
    const once = counts.reduce((most, count) => isChoice ? Math.max(most, count) : most + count, 0);
    return once === 0 || max === 0 ? 0 : once * max;
  };
  const { openContent, particle } = model;
  return mostIn(particle) > 1 || (openContent !== undefined && model.matches(openContent.wildcard, name));
}

import { type MatcherSource, matcherSource, type Pattern } from "../instructions/rules/pattern.ts";
import type { PatternTerm } from "../instructions/rules/patterns/term.ts";
import { madeBy } from "../model/recipe.ts";
import type { Declaration } from "./declaration.ts";

/**
 * Compiles the pattern of a template rule, a key or an accumulator rule, which has a frame of its own if it needs any.
 * @returns For the pattern, or for one of its alternatives, a function that elaborates it.
 */
export function standalonePattern(pattern: Pattern, owner: Declaration): (alternative?: PatternTerm) => MatcherSource {
  const body = pattern.hasExpressions ? owner.body(`pattern of ${owner.name}`, () => [pattern]) : undefined;
  return (alternative) => madeBy(matcherSource, pattern, body, alternative);
}

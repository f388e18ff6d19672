import type { Matcher, Pattern } from "../instructions/rules/pattern.ts";
import type { PatternTerm } from "../instructions/rules/patterns/term.ts";
import type { Declaration } from "./declaration.ts";

/**
 * Compiles the pattern of a template rule, a key or an accumulator rule, which has a frame of its own if it needs any.
 * @returns A function that elaborates the pattern, or one of its alternatives.
 */
export function standalonePattern(pattern: Pattern, owner: Declaration): (alternative?: PatternTerm) => Matcher {
  const body = pattern.hasExpressions ? owner.body(`pattern of ${owner.name}`, () => [pattern]) : undefined;
  return (alternative) => pattern.standaloneMatcher(body?.(), alternative);
}

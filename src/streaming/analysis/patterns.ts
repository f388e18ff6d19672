/** The streamability of patterns (XSLT 19.8.10). */
import { SelectionPattern } from "../../instructions/rules/patterns/selection.ts";
import { PatternTerm } from "../../instructions/rules/patterns/term.ts";
import type { Pattern } from "../../instructions/rules/pattern.ts";
import { type Assessment, unstreamable } from "./assessment.ts";
import { checkPatternPredicate } from "./paths.ts";
import type { AnalysisScope } from "./scope.ts";

/** Demands that a pattern is motionless: that it can be tested at the start tag of a streamed node. */
export function checkPattern(pattern: Pattern, scope: AnalysisScope): void {
  const value: Assessment = { posture: "climbing", consumes: false, type: pattern.itemType };
  for (const current of pattern.variables()) scope.findings.streamed.set(current, { value, depth: scope.depth });
  const check = (term: PatternTerm): void => {
    if (term instanceof SelectionPattern) {
      unstreamable(
        "a pattern that starts with a variable or a call, or counts descendants, needs the whole document",
        term,
      );
    }
    for (const { expression } of term.operands()) {
      if (expression instanceof PatternTerm) check(expression);
      else checkPatternPredicate(expression, term.itemType, scope);
    }
  };
  pattern.alternatives.forEach(check);
}

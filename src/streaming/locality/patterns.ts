/** What matching a pattern reads. */
import { testsContent } from "../../expressions/operand.ts";
import { isPositional } from "../../expressions/paths/filter.ts";
import { PathPattern } from "../../instructions/rules/patterns/combinations.ts";
import { FilteredPattern } from "../../instructions/rules/patterns/filtered.ts";
import { SelectionPattern } from "../../instructions/rules/patterns/selection.ts";
import { PatternTerm } from "../../instructions/rules/patterns/term.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";
import type { Pattern } from "../../instructions/rules/pattern.ts";
import type { LocalityFlow } from "./flow.ts";
import { refuse } from "./obstacle.ts";
import { From, narrow } from "./origins.ts";
import type { Reach } from "./reach.ts";

/** Follows some alternatives of a pattern that is tested against nodes with these origins. */
export function followPattern(
  pattern: Pattern,
  terms: readonly PatternTerm[],
  origins: number,
  reach: Reach,
  flow: LocalityFlow,
): void {
  const tested = origins & From.SOURCE ? From.TESTED | From.BELOW | (origins & From.LOADED) : origins & From.LOADED;
  const follow = (term: PatternTerm): void => {
    const focus = narrow(tested, term.itemType);
    const fault = tested & From.SOURCE ? faultOf(term) : undefined;
    if (fault) refuse(`a pattern ${fault}`, term.location ?? pattern.location);
    for (const { expression } of term.operands()) {
      if (expression instanceof PatternTerm) follow(expression);
      else reach.of(expression, focus);
    }
  };
  for (const term of terms) {
    for (const current of pattern.variables()) flow.give(current, narrow(tested, pattern.itemType));
    follow(term);
  }
}

/** What a term itself needs, beyond the start tags of the node and its ancestors. */
function faultOf(term: PatternTerm): string | undefined {
  if (term instanceof FilteredPattern && isPositional(term.predicate.expression)) {
    return "has a predicate that could be a position among siblings";
  }
  const searches = term instanceof SelectionPattern || (term instanceof PathPattern && !term.right.isDownward);
  if (searches) return "is matched by searching the document";
  return testsContent(new SequenceType(term.itemType, ONE)) ? "tests the content of the document node" : undefined;
}

/** Which patterns a phase makes active. */
import type { RuleBook, SchematronPattern } from "../../instructions/schematron/rule_book.ts";
import { fail, juteCode, type Location, quote } from "../../model/error.ts";
import { didYouMean } from "../../model/suggestion.ts";

export const SCHEMATRON_ERROR: string = /* @__PURE__ */ juteCode("schematron");

/** Checks the name of a phase, and replaces `#DEFAULT` with what it stands for. */
export function phaseNamed(
  name: string,
  { phases, defaultPhase }: Pick<RuleBook, "phases" | "defaultPhase">,
  location?: Location,
): string {
  const ids = phases.map(({ id }) => id);
  if (name === "#DEFAULT") return defaultPhase;
  if (name === "#ALL" || name === "#ANY" || ids.includes(name)) return name;
  const advice = didYouMean(String(name), ids) || `. Choose from ${[...ids, "#ALL"].join(", ")}`;
  return fail(SCHEMATRON_ERROR, `The rules have no phase ${quote(String(name))}${advice}`, location);
}

/** The patterns of a phase, or of `#ALL`, in the order of the schema. */
export function activePatterns({ phases, patterns }: RuleBook, id: string): readonly SchematronPattern[] {
  const phase = phases.find((phase) => phase.id === id);
  if (!phase) return patterns;
  const missing = phase.active.find((id) => !patterns.some((pattern) => pattern.id === id));
  if (missing !== undefined) {
    fail(SCHEMATRON_ERROR, `The phase ${id} needs the pattern ${quote(missing)}, which is not there`, phase.location);
  }
  return patterns.filter(({ id }) => id !== undefined && phase.active.includes(id));
}

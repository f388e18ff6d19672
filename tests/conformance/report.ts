/** Printing the verdicts of a suite. */
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { readKnownFailures } from "./known_failures.ts";
import type { Verdict } from "./supervisor.ts";

export function printFailure({ name, file, failure }: Verdict): void {
  console.log(`${name}  ${relative(Deno.cwd(), fileURLToPath(file))}\n${failure!.replace(/^/gm, "  ")}`);
}

/** The keys with the number of verdicts for each, commonest first. */
function tally(verdicts: readonly Verdict[], keyOf: (verdict: Verdict) => string): [string, number][] {
  return [...Map.groupBy(verdicts, keyOf)]
    .map(([key, group]): [string, number] => [key, group.length])
    .sort((a, b) => b[1] - a[1]);
}

const percent = (part: number, whole: number) => (Math.floor(part / whole * 10_000) / 100).toFixed(2);

export function printCounts(suite: string, verdicts: readonly Verdict[]): void {
  const known = readKnownFailures(suite);
  const applicable = verdicts.filter((verdict) => !verdict.notApplicable);
  for (const [heading, group] of Map.groupBy(applicable, (verdict) => verdict.countedApart)) {
    const failed = group.filter((verdict) => verdict.failure !== undefined);
    const passed = group.length - failed.length;
    console.log(
      `${suite}${heading ? `, ${heading}` : ""}: ${passed} of ${group.length} pass (${percent(passed, group.length)}%)`,
    );
    const sets = tally(failed, (verdict) => verdict.set).map(([set, count]) => `${set} ${count}`);
    if (sets.length > 0) console.log(`  failures by set: ${sets.join(", ")}`);
    const inWhitespace = failed.filter(({ name }) => known.get(name)?.startsWith("differs in whitespace alone")).length;
    if (inWhitespace === 0) continue;
    const others = group.length - inWhitespace;
    console.log(
      `  apart from ${inWhitespace} whose expected whitespace is wrong: ${passed} of ${others} (${
        percent(passed, others)
      }%)`,
    );
  }
  const others = verdicts.filter((verdict) => verdict.notApplicable);
  const reasons = tally(others, (verdict) => verdict.notApplicable!).map(([reason, count]) => `${reason}: ${count}`);
  if (others.length > 0) console.log(`${suite}: ${others.length} not applicable (${reasons.join("; ")})`);
}

export function printNames(heading: string, names: readonly string[]): void {
  const shown = names.slice(0, 40).join(" ") + (names.length > 40 ? " ..." : "");
  if (names.length > 0) console.log(`${heading} (${names.length}): ${shown}`);
}

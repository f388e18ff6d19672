/** Printing the verdicts of a suite. */
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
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

export function printCounts(suite: string, verdicts: readonly Verdict[]): void {
  const applicable = verdicts.filter((verdict) => !verdict.notApplicable);
  for (const [heading, group] of Map.groupBy(applicable, (verdict) => verdict.countedApart)) {
    const failed = group.filter((verdict) => verdict.failure !== undefined), passed = group.length - failed.length;
    const percent = (Math.floor(passed / group.length * 10_000) / 100).toFixed(2);
    console.log(`${suite}${heading ? `, ${heading}` : ""}: ${passed} of ${group.length} pass (${percent}%)`);
    const sets = tally(failed, (verdict) => verdict.set).map(([set, count]) => `${set} ${count}`);
    if (sets.length > 0) console.log(`  failures by set: ${sets.join(", ")}`);
  }
  const others = verdicts.filter((verdict) => verdict.notApplicable);
  const reasons = tally(others, (verdict) => verdict.notApplicable!).map(([reason, count]) => `${reason}: ${count}`);
  if (others.length > 0) console.log(`${suite}: ${others.length} not applicable (${reasons.join("; ")})`);
}

export function printNames(heading: string, names: readonly string[]): void {
  const shown = names.slice(0, 40).join(" ") + (names.length > 40 ? " ..." : "");
  if (names.length > 0) console.log(`${heading} (${names.length}): ${shown}`);
}

/** The committed lists of the cases that fail. Each line is a case's name, a space, and the reason. */
import type { Verdict } from "./supervisor.ts";

const listOf = (suite: string) => new URL(`known_failures/${suite}.txt`, import.meta.url);

/** The reasons, by the name of the case. */
export function readKnownFailures(suite: string): Map<string, string> {
  const lines = Deno.readTextFileSync(listOf(suite)).split("\n").filter((line) => line !== "");
  return new Map(lines.map((line) => {
    const [, name, reason] = /^(\S+) +(\S.*)$/.exec(line) ?? [];
    if (!reason) throw new Error(`Expected a name and a reason in the known failures of ${suite}, but found "${line}"`);
    return [name, reason];
  }));
}

/** Brings the list into line with the verdicts. Reasons stay, and so do the cases that did not run, unless `whole`. */
export function updateKnownFailures(suite: string, verdicts: readonly Verdict[], whole: boolean): void {
  const known = readKnownFailures(suite);
  const updated = new Map(whole ? [] : known);
  for (const { name, failure } of verdicts) {
    if (failure === undefined) updated.delete(name);
    else updated.set(name, known.get(name) ?? `Not yet examined: ${symptomOf(failure)}`);
  }
  const lines = [...updated].map(([name, reason]) => `${name} ${reason}\n`);
  Deno.writeTextFileSync(listOf(suite), lines.sort().join(""));
}

/** The kind of a failure, without the suite's own text or this machine's paths. */
function symptomOf(failure: string): string {
  const code = /^actual +error (\S+):/m.exec(failure)?.[1];
  return code ? `raises ${code}` : /^(crashed|stopped)/.exec(failure)?.[1] ?? "gives another result";
}

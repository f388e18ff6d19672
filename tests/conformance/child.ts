/** The process in which cases run. Each line of its input is a `Job`, and each line of its output a `Report`. */
import { createInterface } from "node:readline";
import process from "node:process";
import { closeWorkers } from "./detours.ts";
import { suiteRoot } from "./files.ts";
import { matcher } from "./patterns.ts";
import { type Case, loadSuite, NotApplicable, type RunOptions } from "./suite.ts";

export interface Job extends RunOptions {
  readonly suite: string;
  readonly set: string;
  /** Patterns for the names of the cases to run; none for all. */
  readonly cases: readonly string[];
  /** How many of those cases already have a verdict. */
  readonly skip: number;
}

export type CaseSummary = Pick<Case, "name" | "notApplicable" | "countedApart"> & { readonly file: string };

/** First the job's cases, and then the outcome of each that applies. */
export interface Report {
  readonly cases?: readonly CaseSummary[];
  readonly failure?: string;
  readonly notApplicable?: string;
  readonly tookDetour?: boolean;
}

function report(message: Report): void {
  const bytes = new TextEncoder().encode(`${JSON.stringify(message)}\n`);
  for (let written = 0; written < bytes.length;) written += Deno.stdout.writeSync(bytes.subarray(written));
}

async function attempt(testCase: Case, options: RunOptions): Promise<Report> {
  let tookDetour: true | undefined;
  try {
    return { failure: await testCase.run({ ...options, onDetour: () => tookDetour = true }), tookDetour };
  } catch (error) {
    if (error instanceof NotApplicable) return { notApplicable: error.message };
    const trace = error instanceof Error && error.stack || String(error);
    return { failure: `crashed: ${trace.split("\n").slice(0, 4).join("\n")}` };
  }
}

// The output belongs to the reports.
console.log = console.error;
for await (const line of createInterface({ input: process.stdin })) {
  const job: Job = JSON.parse(line);
  const suite = await loadSuite(job.suite);
  const selects = matcher(job.cases);
  const cases = suite.cases(suiteRoot(job.suite), job.set).filter(({ name }) => selects(name)).slice(job.skip);
  report({
    cases: cases.map(({ name, file, notApplicable, countedApart }) => (
      { name, file: file.href, notApplicable, countedApart }
    )),
  });
  for (const testCase of cases) if (!testCase.notApplicable) report(await attempt(testCase, job));
}
await closeWorkers();

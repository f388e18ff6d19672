/** Runs the W3C suites and holds the verdicts against the known failures. */
import { parseArgs } from "node:util";
import { exists, missingSuiteMessage, suiteRoot } from "./files.ts";
import { readKnownFailures, updateKnownFailures } from "./known_failures.ts";
import { matcher } from "./patterns.ts";
import { printCounts, printFailure, printNames } from "./report.ts";
import { loadSuite, SUITE_NAMES } from "./suite.ts";
import { Supervisor, type Verdict } from "./supervisor.ts";

const USAGE = `Usage: deno task conformance [SUITE [SET...]] [OPTION...]

SUITE is one of ${SUITE_NAMES.join(", ")}; without it, all run. In a SET or CASE, * stands for any text.

  -c, --case CASE    Run only these cases; may be repeated
  -s, --show         Show each failure: its file, and the expected and actual result
  -n, --show-new     Show only the failures that are not listed as known
  --no-optimizer     Turn the optimizer off
  --resume HOW       Force the resumable form: "waiting" for every resource, or "deep" in a recursion
  --window BYTES     Stream with this window, and wherever that is safe
  --export           Run each stylesheet from its export
  --tracing          Compile each stylesheet with tracing, and run it with a tracer
  --threads          Share the outermost xsl:for-each that can be shared between two workers
  --standalone N     Also run one stylesheet in N as a standalone bundle, which must give what the library does
  --update           Rewrite the list of known failures, keeping the reasons
  --jobs N           Run N sets at a time (default 1)
  --timeout SECONDS  Stop a case after this long (default 60)`;

const { values: flags, positionals: [chosenSuite, ...setPatterns] } = parseArgs({
  allowPositionals: true,
  options: {
    "case": { type: "string", short: "c", multiple: true, default: [] },
    "show": { type: "boolean", short: "s" },
    "show-new": { type: "boolean", short: "n" },
    "no-optimizer": { type: "boolean" },
    "resume": { type: "string" },
    "window": { type: "string" },
    "export": { type: "boolean" },
    "tracing": { type: "boolean" },
    "threads": { type: "boolean" },
    "standalone": { type: "string" },
    "update": { type: "boolean" },
    "jobs": { type: "string", default: "1" },
    "timeout": { type: "string", default: "60" },
    "help": { type: "boolean", short: "h" },
  },
});

const FEWEST_DETOURS = 500;

const options = {
  optimize: !flags["no-optimizer"],
  exports: flags.export,
  tracing: flags.tracing,
  threads: flags.threads,
  standalone: flags.standalone === undefined ? undefined : Number(flags.standalone),
  resumes: flags.resume,
  window: flags.window === undefined ? undefined : Number(flags.window),
};

async function run(suite: string, onFailure: (verdict: Verdict) => void): Promise<Verdict[]> {
  const sets = (await loadSuite(suite)).sets(suiteRoot(suite)).filter(matcher(setPatterns));
  const queue = sets.entries();
  const bySet: Verdict[][] = [];
  await Promise.all(Array.from({ length: Number(flags.jobs) }, async () => {
    const supervisor = new Supervisor(Number(flags.timeout));
    for (const [index, set] of queue) {
      bySet[index] = await supervisor.runSet({ suite, set, cases: flags.case, ...options });
      bySet[index].filter((verdict) => verdict.failure !== undefined).forEach(onFailure);
    }
    supervisor.stop();
  }));
  return bySet.flat();
}

/** Runs a suite, and counts the passes and the verdicts that the list of known failures does not foresee. */
async function check(suite: string): Promise<{ passed: number; surprises: number }> {
  const known = readKnownFailures(suite);
  const whole = setPatterns.length === 0 && flags.case.length === 0;
  const verdicts = await run(suite, (verdict) => {
    if (flags.show || flags["show-new"] && !known.has(verdict.name)) printFailure(verdict);
  });
  if (verdicts.length === 0) {
    console.error(`No case of ${suite} matches`);
    Deno.exit(2);
  }
  printCounts(suite, verdicts);
  const detours = verdicts.filter(({ tookDetour }) => tookDetour).length;
  const helper = flags.threads ? "workers" : flags.tracing ? "tracers" : flags.standalone && "bundles";
  if (helper) console.log(`${suite}: ${helper} had a part in ${detours} cases`);
  // The same verdicts prove nothing if every loop has stayed on the main thread, or no bundle was made.
  if (helper && whole && suite === "xslt30" && detours < FEWEST_DETOURS) return { passed: 0, surprises: 1 };
  const failing = new Set(verdicts.filter((verdict) => verdict.failure !== undefined).map(({ name }) => name));
  const passed = verdicts.filter((verdict) => !verdict.notApplicable && verdict.failure === undefined).length;
  if (flags.update) {
    updateKnownFailures(suite, verdicts, whole);
    return { passed, surprises: 0 };
  }
  const listed = whole ? [...known.keys()] : verdicts.map(({ name }) => name).filter((name) => known.has(name));
  const broken = [...failing].filter((name) => !known.has(name));
  const fixed = listed.filter((name) => !failing.has(name));
  printNames("Failing, and not listed as known", broken);
  printNames("Listed as known, and not failing (use --update)", fixed);
  return { passed, surprises: broken.length + fixed.length };
}

if (flags.help || chosenSuite !== undefined && !SUITE_NAMES.includes(chosenSuite)) {
  console.error(USAGE);
  Deno.exit(flags.help ? 0 : 2);
}
const suites = chosenSuite ? [chosenSuite] : SUITE_NAMES;
const missing = suites.filter((suite) => !exists(suiteRoot(suite)));
if (missing.length > 0) {
  console.error(missing.map(missingSuiteMessage).join("\n"));
  Deno.exit(2);
}
let passed = 0;
let failed = 0;
for (const suite of suites) {
  const counts = await check(suite);
  passed += counts.passed;
  failed += counts.surprises;
}
console.log(`conformance: ${passed} passed, ${failed} failed`);
Deno.exit(failed === 0 ? 0 : 1);

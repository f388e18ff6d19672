/** The benchmark: Jute and its peers in one run, with their results compared before any time counts. */
import { parseArgs } from "node:util";
import { browser } from "./browser.ts";
import { docbook } from "./docbook.ts";
import { large, largeTime, split } from "./large.ts";
import { edge } from "./edge.ts";
import { fromExport, threads } from "./exports.ts";
import { library, recordsMemory } from "./library.ts";
import { manyRuns } from "./many_runs.ts";
import { packaged } from "./packaged.ts";
import { real, realProcesses } from "./real.ts";
import { streaming } from "./streaming.ts";
import { schematronFindings, schematronSpeed } from "./schematron.ts";
import { traps } from "./traps.ts";
import { realSchemas, validation } from "./validation.ts";
import { scaling, warm } from "./warm.ts";
import { memory, wholeProcess } from "./whole_process.ts";
import type { Settings } from "./workloads.ts";

const MODES: Record<string, (settings: Settings) => void | Promise<void>> = {
  warm,
  real,
  "real-process": realProcesses,
  process: wholeProcess,
  export: fromExport,
  threads,
  edge,
  memory,
  large,
  race: largeTime,
  split,
  stream: streaming,
  scaling,
  runs: manyRuns,
  traps,
  docbook,
  validate: validation,
  schemas: realSchemas,
  rules: schematronSpeed,
  findings: schematronFindings,
  library,
  records: recordsMemory,
  packaged,
  browser,
};

const USAGE = `Usage: deno task bench [MODE...] [OPTION...]

  warm     Twelve workloads, warm, from source bytes to result bytes (the default)
  real     Production stylesheets from --checkouts, warm
  real-process  The same as whole processes
  process  Whole processes: the README's example, a 5 KB document, DocBook HTML, and compiling a 1 MB stylesheet
  export   The last two of those from an export, and the last against a JVM without flags too
  threads  A whole process on 30 MB, with saxon:threads at 1 and at 2
  edge     Bundles in workerd, plain and standalone: size, start-up and first request. With --checkouts, UBL too
  memory   Peak memory for a report that needs the whole tree of 98 MB
  large    Peak memory of five stylesheets that are streamed or projected, on 3 GB
  race     The same five on 300 MB, against Saxon-HE's time and bytes
  split    Peak memory for splitting 1 GB into 100,000 result documents
  stream   Peak memory of eight stylesheets on 1 GB, through the command and through the library on Deno and Node
  scaling  Each workload at ten times its size
  runs     Memory over 100,000 runs on documents with ever new names
  traps    Constructs that tend to be quadratic, at two sizes
  docbook  No times: the results of DocBook's stylesheets against Saxon-HE's and xsltproc's
  packaged No times: Debian's stylesheet sets for XSLT 1.0 against xsltproc
  browser  XSLTProcessor in Chromium, against Chromium's own
  validate An XML Schema on 100 MB against xmllint and the JDK, and its peak memory on 3 GB
  schemas  Three real schemas: the time to compile, and verdicts against the JDK's
  rules    The Schematron rules of EN 16931 from --checkouts, warm, against SchXslt2 on Saxon-HE 12.5
  findings Six public rule sets from --checkouts: the time to compile, and findings against SchXslt2's
  library  records, toObject and compileXPath against saxes, fast-xml-parser and fontoxpath, on Deno and Node
  records  Peak memory of records with toObject on 3 GB
  all      Every mode

  --peers NAME,...  Of saxon (9.9), saxon12, libxslt and saxonjs (default all but the last; "" for none)
  --checkouts DIR   Where public repositories are checked out, as DIR/OWNER/NAME
  --jobs FILE       A list of real jobs, beside those of tools/bench/real_jobs.json; may be repeated
  --only ROW,...    Measure only these rows
  --scale N         Multiply the sizes (default 1)
  --seconds N       How long to repeat a warm transformation (default 8)
  --runs N          How often to time each whole process, of which the median counts (default 5)
  --rounds N        How many turns each side of any other comparison gets, of which its best counts (default 3)

The peers and DocBook come from Debian, conda-forge and npm, and are fetched on first use. Scratch files go to
$JUTE_SCRATCH, or else to jute-bench in the temporary folder.`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    peers: { type: "string", default: "saxon,saxon12,libxslt" },
    checkouts: { type: "string" },
    jobs: { type: "string", multiple: true, default: [] },
    only: { type: "string" },
    scale: { type: "string", default: "1" },
    seconds: { type: "string", default: "8" },
    runs: { type: "string", default: "5" },
    rounds: { type: "string", default: "3" },
    help: { type: "boolean", short: "h" },
  },
});

const modes = positionals.includes("all") ? Object.keys(MODES) : positionals.length > 0 ? positionals : ["warm"];
if (flags.help || !modes.every((mode) => Object.hasOwn(MODES, mode))) {
  console.error(USAGE);
  Deno.exit(flags.help ? 0 : 2);
}
for (const mode of modes) {
  console.log(`\n${mode}`);
  await MODES[mode]({
    peers: flags.peers.split(",").filter((peer) => peer !== ""),
    scale: Number(flags.scale),
    seconds: Number(flags.seconds),
    runs: Number(flags.runs),
    rounds: Number(flags.rounds),
    checkouts: flags.checkouts,
    jobLists: flags.jobs,
    selects: (name) => flags.only?.split(",").includes(name) ?? true,
  });
}

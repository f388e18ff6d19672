/** Production stylesheets on their own sample sources, from checkouts of public repositories. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { assignments, COMMANDS, DRIVERS, type Transformation, tunedForShortRun } from "./engines.ts";
import { comparableContent } from "./results.ts";
import { HERE, processTimes, run, SCRATCH } from "./tools.ts";
import { bestOfTurns, checkedOut, measureRow, row, type Settings, summaryRows } from "./workloads.ts";

/** A job as a list gives it. Its paths are relative to their repositories, which are named `OWNER/NAME`. */
interface ListedJob {
  readonly name: string;
  readonly repo: string;
  readonly stylesheet: string;
  readonly source: string;
  /** The source's repository, if that is not the stylesheet's. */
  readonly sourceRepo?: string;
  readonly params?: Readonly<Record<string, string>>;
  /** Set for a stylesheet that libxslt can run. */
  readonly xslt?: "1.0";
}

/** Times one job on each of the engines, which have a transformation each. */
type Timer = (engines: readonly string[], transformations: readonly Transformation[]) => number[];

/** Whether a peer runs a job at all. Saxon refuses some stylesheets for XSLT 1.0 that libxslt lets pass. */
function canRun(peer: string, transformation: Transformation): boolean {
  if (!(peer in COMMANDS)) return true;
  const [program, ...args] = COMMANDS[peer](transformation);
  return spawnSync(program, args, { stdio: "ignore" }).status === 0;
}

/** Throws unless Jute's result, the last, has the content of some peer's. The peers may differ among themselves. */
function requireResultOfAPeer(outputs: readonly string[]): void {
  const contents = outputs.map(comparableContent);
  if (outputs.length === 1 || contents.slice(0, -1).includes(contents[contents.length - 1])) return;
  outputs.forEach((output, i) => writeFileSync(`${output}.txt`, contents[i]));
  throw new Error(`No peer has Jute's result. See diff ${outputs[0]}.txt ${outputs.at(-1)}.txt`);
}

/** Prints a row for each job, and returns how many times as fast as the fastest peer Jute was on each. */
function compareJobs(settings: Settings, timer: Timer): Map<ListedJob, number> {
  const { peers } = settings;
  const jobs = [...settings.jobLists, `${HERE}/real_jobs.json`]
    .flatMap((list): ListedJob[] => JSON.parse(readFileSync(list, "utf8")));
  const ratios = new Map<ListedJob, number>();
  row("job", ...[...peers, "jute"].map((engine) => `${engine} ms`), "best peer/jute");
  for (const job of jobs) {
    measureRow(job.name, settings, () => {
      const transformationFor = (engine: string): Transformation => ({
        stylesheet: checkedOut(settings, job.repo, job.stylesheet),
        source: checkedOut(settings, job.sourceRepo ?? job.repo, job.source),
        output: `${SCRATCH}/${job.name}.${engine}.out`,
        params: job.params,
      });
      const able = peers.filter((peer) =>
        job.xslt === "1.0" ? canRun(peer, transformationFor(peer)) : peer !== "libxslt"
      );
      const engines = [...able, "jute"];
      const transformations = engines.map(transformationFor);
      const times = timer(engines, transformations);
      requireResultOfAPeer(transformations.map(({ output }) => output));
      const { jute, ...others } = Object.fromEntries(engines.map((engine, i) => [engine, times[i]]));
      if (engines.length > 1) ratios.set(job, Math.min(...Object.values(others)) / jute);
      return [...peers.map((peer) => others[peer]), jute, ratios.get(job)];
    });
  }
  return ratios;
}

/** Each job warm, from source bytes to result bytes. */
export function real(settings: Settings): void {
  const ratios = compareJobs(settings, (engines, transformations) =>
    bestOfTurns(engines, settings, (engine, i) => {
      const { stylesheet, source, output, params } = transformations[i];
      const args = [stylesheet, source, String(settings.seconds), output, ...assignments(params)];
      return Number(run([...DRIVERS[engine](), ...args]));
    }));
  summaryRows([...ratios.values()]);
}

/** Each job as a whole process that has been run before. The jobs that xsltproc can run are summed up apart. */
export function realProcesses(settings: Settings): void {
  const ratios = compareJobs(settings, (engines, transformations) => {
    const commands = engines.map((engine, i) => tunedForShortRun(COMMANDS[engine](transformations[i])));
    return processTimes(commands, settings.runs);
  });
  for (const isXslt1 of [false, true]) {
    console.log(isXslt1 ? "XSLT 1.0" : "XSLT 2.0 and 3.0");
    summaryRows([...ratios].filter(([job]) => (job.xslt === "1.0") === isXslt1).map(([, ratio]) => ratio));
  }
}

import { Exit } from "../command_error.ts";
import { canStartWorkers, sharedExport } from "./threads.ts";
import type { Flags } from "../arguments/flags.ts";
import { STANDARD_STREAMS } from "../process/streams.ts";
import { shown } from "../../host/paths.ts";
import type { Job, Plan } from "./plan.ts";
import { Progress } from "../process/progress.ts";
import { standardInputUri } from "../reading/reader.ts";
import type { Runner } from "./runner.ts";
import type { JobOutcome } from "./session.ts";
import { Worker } from "./worker.ts";
import { hostProcess } from "../../host/host.ts";

/** Unless `--jobs` says otherwise, a worker must have this many sources to be worth starting. */
const SOURCES_PER_WORKER = 50;

/** Carries out all the jobs, even if some fail. Returns the exit code of the first that failed. */
export async function runBatch({ jobs, stylesheet }: Plan, flags: Flags, runner: Runner): Promise<number> {
  const toFiles = jobs[0].output !== undefined;
  const workerCount = toFiles ? workerCountFor(jobs, flags) : 1;
  const progress = new Progress(jobs.length, toFiles && !flags.quiet && hostProcess.stderr.isTerminal());
  const outcomes: JobOutcome[] = [];
  const queue = jobs.entries();
  runner.log = (text) => progress.log(text);
  const exported = workerCount > 1 && stylesheet
    ? sharedExport(await runner.session.stylesheet(stylesheet))
    : undefined;
  await Promise.all(Array.from({ length: workerCount }, async () => {
    let worker: Worker | undefined;
    for (const [i, job] of queue) {
      if (workerCount > 1 && (!worker || worker.isLost)) worker = new Worker(flags, stylesheet, undefined, exported);
      outcomes[i] = await (worker ? runner.delegate(job, worker) : runner.perform(job, stylesheet));
      progress.advance();
    }
    worker?.close();
  }));
  progress.erase();
  return summarize(jobs, outcomes, toFiles && !flags.quiet);
}

export function workerCountFor(jobs: readonly Job[], flags: Flags): number {
  const usual = Math.min(hostProcess.processorCount(), Math.floor(jobs.length / SOURCES_PER_WORKER));
  const wanted = Math.min(Number(flags.jobs ?? usual), jobs.length);
  return wanted <= 1 || jobs.some(({ source }) => source === standardInputUri()) || !canStartWorkers() ? 1 : wanted;
}

function summarize(jobs: readonly Job[], outcomes: readonly JobOutcome[], showsSuccess: boolean): number {
  const failed = jobs.filter((_, i) => outcomes[i].exitCode !== Exit.OK);
  const name = (job: Job) => shown(job.source!);
  const lines = failed.map((job) => `  ${name(job)}`);
  const writers = new Map<string, Job>();
  const done = `Transformed ${jobs.length - failed.length} of ${jobs.length} files`;
  if (failed.length > 0) lines.unshift(`${done}; ${failed.length} failed:`);
  else if (showsSuccess) lines.unshift(done);
  jobs.forEach((job, i) => {
    for (const file of outcomes[i].written) {
      const rival = writers.get(file);
      if (rival) lines.unshift(`jute: warning: ${name(rival)} and ${name(job)} both wrote ${shown(file)}`);
      writers.set(file, job);
    }
  });
  STANDARD_STREAMS.log(lines.map((line) => `${line}\n`).join(""));
  return outcomes.find(({ exitCode }) => exitCode !== Exit.OK)?.exitCode ?? Exit.OK;
}

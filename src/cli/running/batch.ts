import { Exit } from "../command_error.ts";
import { canStartWorkers, sharedExport } from "./threads.ts";
import type { Flags } from "../arguments/flags.ts";
import { STANDARD_STREAMS } from "../host/host.ts";
import { shown } from "../host/paths.ts";
import type { Job, Plan } from "./plan.ts";
import { Progress } from "../host/progress.ts";
import { standardInputUri } from "../reading/reader.ts";
import type { Runner } from "./runner.ts";
import type { JobOutcome } from "./session.ts";
import { Worker } from "./worker.ts";

/** Unless `--jobs` says otherwise, a worker must have this many sources to be worth starting. */
const SOURCES_PER_WORKER = 50;

/** Carries out all the jobs, even if some fail. Returns the exit code of the first that failed. */
export async function runBatch({ tasks, stylesheet }: Plan, flags: Flags, runner: Runner): Promise<number> {
  const toFiles = tasks[0].output !== undefined;
  const jobs = toFiles ? jobCount(tasks, flags) : 1;
  const progress = new Progress(tasks.length, toFiles && !flags.quiet && Deno.stderr.isTerminal());
  const outcomes: JobOutcome[] = [];
  const queue = tasks.entries();
  runner.log = (text) => progress.log(text);
  const exported = jobs > 1 && stylesheet ? sharedExport(await runner.session.stylesheet(stylesheet)) : undefined;
  await Promise.all(Array.from({ length: jobs }, async () => {
    let worker: Worker | undefined;
    for (const [i, task] of queue) {
      if (jobs > 1 && (!worker || worker.isLost)) worker = new Worker(flags, stylesheet, undefined, exported);
      outcomes[i] = await (worker ? runner.delegate(task, worker) : runner.perform(task, stylesheet));
      progress.advance();
    }
    worker?.close();
  }));
  progress.erase();
  return summarize(tasks, outcomes, toFiles && !flags.quiet);
}

export function jobCount(tasks: readonly Job[], flags: Flags): number {
  const usual = Math.min(navigator.hardwareConcurrency, Math.floor(tasks.length / SOURCES_PER_WORKER));
  const wanted = Math.min(Number(flags.jobs ?? usual), tasks.length);
  return wanted <= 1 || tasks.some(({ source }) => source === standardInputUri()) || !canStartWorkers() ? 1 : wanted;
}

function summarize(tasks: readonly Job[], outcomes: readonly JobOutcome[], showsSuccess: boolean): number {
  const failed = tasks.filter((_, i) => outcomes[i].exitCode !== Exit.OK);
  const name = (task: Job) => shown(task.source!);
  const lines = failed.map((task) => `  ${name(task)}`);
  const writers = new Map<string, Job>();
  const done = `Transformed ${tasks.length - failed.length} of ${tasks.length} files`;
  if (failed.length > 0) lines.unshift(`${done}; ${failed.length} failed:`);
  else if (showsSuccess) lines.unshift(done);
  tasks.forEach((task, i) => {
    for (const file of outcomes[i].written) {
      const rival = writers.get(file);
      if (rival) lines.unshift(`jute: warning: ${name(rival)} and ${name(task)} both wrote ${shown(file)}`);
      writers.set(file, task);
    }
  });
  STANDARD_STREAMS.log(lines.map((line) => `${line}\n`).join(""));
  return outcomes.find(({ exitCode }) => exitCode !== Exit.OK)?.exitCode ?? Exit.OK;
}

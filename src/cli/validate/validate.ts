/** `jute validate SCHEMA FILE...` */
import { XsltError } from "../../../mod.ts";
import { workerCountFor } from "../running/batch.ts";
import { CommandError, Exit, usageError } from "../command_error.ts";
import type { Flags } from "../arguments/flags.ts";
import { print, STANDARD_STREAMS, usesColor } from "../process/streams.ts";
import { shown, uriOf } from "../../host/paths.ts";
import { type Job, sourcesIn } from "../running/plan.ts";
import { reported, ValidationSession, type Verdict } from "./validation_session.ts";
import { Worker } from "../running/worker.ts";

/** Validates all the files, and returns the exit code of the first that failed. Without files, checks the schema. */
export async function validate(flags: Flags, operands: readonly string[]): Promise<number> {
  const [schema, ...sources] = [...operands, ...flags.source].map(uriOf);
  const { log } = STANDARD_STREAMS;
  if (operands.length === 0) usageError("Name a schema: jute validate SCHEMA FILE...");
  if (flags.output !== undefined || flags.watch) usageError("jute validate takes neither --output nor --watch");
  const jobs = sources.flatMap((source) => sourcesIn(source, ".xml")).map((source): Job => ({ source, folder: "" }));
  const session = new ValidationSession(flags, STANDARD_STREAMS, usesColor());
  try {
    await session.schema(schema);
  } catch (error) {
    const { text, exitCode } = session.diagnostics.failure(error);
    if (flags.json && error instanceof CommandError) {
      const errors = error.cause instanceof XsltError ? error.cause.errors : [error];
      printJson({ valid: false, schemaErrors: errors.map(reported), files: [] });
    } else log(text);
    return exitCode;
  }
  const verdicts = await performAll(jobs, schema, session, flags);
  const failed = verdicts.filter(({ exitCode }) => exitCode !== Exit.OK);
  if (flags.json) printJson({ valid: failed.length === 0, files: verdicts.map(({ entry }) => entry) });
  else if (failed.length > 0 || !flags.quiet) log(summary(schema, jobs, verdicts));
  return failed[0]?.exitCode ?? Exit.OK;
}

function printJson(report: object): void {
  print(`${JSON.stringify(report, undefined, 2)}\n`);
}

/** Shows the errors in the order of the files, however many workers there are. */
async function performAll(
  jobs: readonly Job[],
  schema: string,
  session: ValidationSession,
  flags: Flags,
): Promise<Verdict[]> {
  const workerCount = workerCountFor(jobs, flags);
  const queue = jobs.entries();
  const verdicts: (Verdict & { log?: readonly string[] })[] = [];
  let done = 0;
  await Promise.all(Array.from({ length: workerCount }, async () => {
    let worker: Worker | undefined;
    for (const [i, job] of queue) {
      if (workerCount > 1 && (!worker || worker.isLost)) worker = new Worker(flags, schema, "validate");
      verdicts[i] = await (worker ?? session).perform(job, schema);
      for (; verdicts[done]; done++) {
        const { log = [], error = "", exitCode, entry } = verdicts[done];
        STANDARD_STREAMS.log(log.join("") + error);
        verdicts[done] = { exitCode, entry, written: [] };
      }
    }
    worker?.close();
  }));
  return verdicts;
}

function summary(schema: string, jobs: readonly Job[], verdicts: readonly Verdict[]): string {
  const failed = jobs.filter((_, i) => verdicts[i].exitCode !== Exit.OK).map(({ source }) => `  ${shown(source!)}\n`);
  if (jobs.length === 0) return `${shown(schema)} is a valid schema\n`;
  if (jobs.length === 1) return `${shown(jobs[0].source!)} is ${failed.length === 0 ? "" : "not "}valid\n`;
  const counted = `${jobs.length - failed.length} of ${jobs.length} files are valid`;
  return failed.length === 0 ? `${counted}\n` : `${counted}; these are not:\n${failed.join("")}`;
}

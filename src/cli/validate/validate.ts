/** `jute validate [SCHEMA...] FILE...` */
import { XsltError } from "../../../mod.ts";
import { fileUrl, shown, uriOf } from "../../host/paths.ts";
import type { Flags } from "../arguments/flags.ts";
import { CommandError, Exit, usageError } from "../command_error.ts";
import { print, STANDARD_STREAMS, usesColor } from "../process/streams.ts";
import { ResourceReader } from "../reading/reader.ts";
import { workerCountFor } from "../running/batch.ts";
import { type Job, jobsFor, sourcesIn } from "../running/plan.ts";
import { Worker } from "../running/worker.ts";
import { checkNotAmong, checkPermitted, replaceFiles } from "../writing/writer.ts";
import { unusedFlags } from "./flag_use.ts";
import { countSchemas } from "./operands.ts";
import { fromError, reported } from "./problems.ts";
import type { SchemaCheck } from "./schema_compiler.ts";
import { errorsIn, ValidationSession, type Verdict } from "./validation_session.ts";

/** Validates all the files, and returns the exit code of the first that failed. Without files, checks the schemas. */
export async function validate(given: Flags, operands: readonly string[]): Promise<number> {
  const { log } = STANDARD_STREAMS;
  const reader = new ResourceReader(given, STANDARD_STREAMS);
  const count = await countSchemas(operands, reader);
  const flags = { ...given, schema: [...operands.slice(0, count), ...given.schema] };
  const schemas = [...flags.schema, ...flags.rules].map(uriOf);
  const sources = [...operands.slice(count), ...flags.source].map(uriOf);
  if (schemas.length + sources.length === 0) usageError("Name what to check: jute validate [SCHEMA...] FILE...");
  const jobs = jobsOf(sources, flags);
  const session = new ValidationSession(flags, STANDARD_STREAMS, usesColor(), reader);
  const inputs = [...schemas, ...jobs.flatMap(({ source }) => source ?? [])];
  try {
    unusedFlags(flags).forEach((warning) => session.warn(warning));
    const checks = await session.prepare();
    if (flags.export) await writeExport(checks, flags, inputs, session);
  } catch (error) {
    const { text, exitCode } = session.diagnostics.failure(error);
    if (flags.json && error instanceof CommandError && exitCode !== Exit.USAGE) {
      const schemaErrors = errorsIn(error).map((each) => reported(fromError(each, "error")));
      printJson({ valid: false, schemaErrors, files: [] });
    } else log(text);
    return exitCode;
  }
  const verdicts = await performAll(jobs, session, flags, inputs);
  const failed = verdicts.filter(({ exitCode }) => exitCode !== Exit.OK);
  if (flags.json) printJson({ valid: failed.length === 0, files: verdicts.map(({ entry }) => entry) });
  else if (failed.length > 0 || !flags.quiet) log(summary(schemas, jobs, verdicts));
  return failed[0]?.exitCode ?? Exit.OK;
}

/** A job for each file. Its output is where its SVRL report goes. */
function jobsOf(sources: readonly string[], flags: Flags): Job[] {
  if (flags.watch) usageError("jute validate does not take --watch");
  if (flags.output !== undefined && !flags.svrl) {
    usageError("jute validate takes --output only for the report of --svrl");
  }
  const files = sources.flatMap((source) => sourcesIn(source, ".xml"));
  if (!flags.svrl) return files.map((source) => ({ source, folder: "" }));
  if (files.length === 0) usageError("--svrl needs a file to report on");
  const isBatch = files.length > 1 || files[0] !== sources[0];
  const jobs = jobsFor(sources, isBatch, { ...flags, json: false, extension: "svrl" });
  if (jobs[0].output !== undefined) return jobs;
  if (jobs.length > 1) usageError("An SVRL report is about one file. For several, give -o FOLDER");
  return flags.json ? usageError("--json and --svrl cannot share standard output. Give -o FILE for the SVRL") : jobs;
}

/** Writes a file, or standard output, without replacing an input. */
async function write(
  uri: string | undefined,
  bytes: Uint8Array,
  what: string,
  flags: Flags,
  inputs: readonly string[],
) {
  if (uri === undefined) return void STANDARD_STREAMS.output(bytes);
  checkNotAmong(inputs, fileUrl(uri) ?? usageError(`${what} must be a local file, which ${uri} is not`), what);
  checkPermitted(uri, flags);
  await replaceFiles(new Map([[uri, bytes]]));
}

async function writeExport(checks: readonly SchemaCheck[], flags: Flags, inputs: string[], session: ValidationSession) {
  const [check, ...others] = checks;
  if (!check || check.kind === "dtd" || others.length > 0) {
    usageError("An export holds either XML Schemas or one set of Schematron rules. Name just those");
  }
  for (const name of (["root", "phase"] as const).filter((name) => flags[name])) {
    session.warn(new XsltError("Q{urn:jute:errors}export", `An export does not hold --${name}. Give that to each run`));
  }
  const target = flags.export === "-" ? undefined : uriOf(flags.export ?? "");
  await write(target, check.schema.export(), "The export", flags, [...inputs, ...session.reader.moduleUris()]);
}

function printJson(report: object): void {
  print(`${JSON.stringify(report, undefined, 2)}\n`);
}

/** Shows the errors in the order of the files, however many workers there are. */
async function performAll(
  jobs: readonly Job[],
  session: ValidationSession,
  flags: Flags,
  inputs: readonly string[],
): Promise<Verdict[]> {
  const workerCount = workerCountFor(jobs, flags);
  const queue = jobs.entries();
  const verdicts: (Verdict & { log?: readonly string[] })[] = [];
  let done = 0;
  await Promise.all(Array.from({ length: workerCount }, async () => {
    let worker: Worker | undefined;
    try {
      for (const [i, job] of queue) {
        if (workerCount > 1 && (!worker || worker.isLost)) worker = new Worker(flags, undefined, "validate");
        const verdict: Verdict = await (worker ?? session).perform(job);
        if (verdict.svrl !== undefined) {
          const target = job.output && job.output + (job.extension ?? "");
          await write(target, new TextEncoder().encode(verdict.svrl), "The report", flags, inputs);
        }
        verdicts[i] = verdict;
        for (; verdicts[done]; done++) {
          const { log = [], error = "", exitCode, entry } = verdicts[done];
          STANDARD_STREAMS.log(log.join("") + error);
          verdicts[done] = { exitCode, entry, written: [] };
        }
      }
    } finally {
      worker?.close();
    }
  }));
  return verdicts;
}

function summary(schemas: readonly string[], jobs: readonly Job[], verdicts: readonly Verdict[]): string {
  const failed = jobs.filter((_, i) => verdicts[i].exitCode !== Exit.OK).map(({ source }) => `  ${shown(source!)}\n`);
  if (jobs.length === 0) return schemas.map((schema) => `${shown(schema)} is a valid schema\n`).join("");
  if (jobs.length === 1 && verdicts[0].exitCode === Exit.USAGE) return "";
  if (jobs.length === 1) return `${shown(jobs[0].source!)} is ${failed.length === 0 ? "" : "not "}valid\n`;
  const counted = `${jobs.length - failed.length} of ${jobs.length} files are valid`;
  return failed.length === 0 ? `${counted}\n` : `${counted}; these are not:\n${failed.join("")}`;
}

/** The command from start to finish. */
import { readArguments } from "./arguments/arguments.ts";
import { runBatch } from "./running/batch.ts";
import { bundle } from "./bundle/bundle.ts";
import { FILL_CACHE, startFillingCache } from "./cache/cache.ts";
import { fillCache } from "./cache/fill.ts";
import { Exit, usageError } from "./command_error.ts";
import { checkAsJson } from "./debugging/check.ts";
import { tracingFlag } from "./debugging/observation.ts";
import { DiagnosticPrinter } from "./diagnostics.ts";
import { writeExport } from "./exports.ts";
import type { Flags } from "./arguments/flags.ts";
import { help, VERSION } from "./arguments/help.ts";
import { hasLostMessages, print, STANDARD_STREAMS, usesColor } from "./process/streams.ts";
import { fileUrl, uriOf } from "../host/paths.ts";
import { type Plan, planFor } from "./running/plan.ts";
import { checkNoRunOnlyFlags, warnOfRunFlags } from "./arguments/run_flags.ts";
import { Runner } from "./running/runner.ts";
import { refuseValidationFlags } from "./validate/flag_use.ts";
import { validate } from "./validate/validate.ts";
import { untilChanged } from "./running/watch.ts";
import { restoreIgnoredSignals } from "./process/signals.ts";
import { xpath } from "./xpath/xpath.ts";
import { checkNotAmong } from "./writing/writer.ts";

/**
 * Runs the command, and returns its exit code.
 * @param command The URL of the command's module, by which it can start itself again.
 */
export async function main(args: readonly string[], command: string): Promise<number> {
  if (args[0] === FILL_CACHE && args.length === 3) return await fillCache(args[1], args[2]).then(() => Exit.OK);
  restoreIgnoredSignals();
  const exitCode = await dispatch(args);
  startFillingCache(command);
  return exitCode === Exit.OK && hasLostMessages() ? Exit.OUTPUT : exitCode;
}

async function dispatch(args: readonly string[]): Promise<number> {
  try {
    const isBundle = args[0] === "bundle";
    const isValidate = args[0] === "validate";
    const isXPath = args[0] === "xpath";
    const { flags, operands } = readArguments(args.slice(isBundle || isValidate || isXPath ? 1 : 0), isXPath);
    if (flags.help || flags.version) {
      print(flags.help ? help() : `jute ${VERSION}\n`);
      return Exit.OK;
    }
    if (!isValidate && !isBundle) refuseValidationFlags(flags);
    if (isXPath) return await xpath(flags, operands);
    if (flags.namespace.length > 0) usageError("--namespace is for jute xpath");
    if (isBundle) checkNoRunOnlyFlags("jute bundle", flags);
    if (isValidate) return await validate(flags, operands);
    for (;;) {
      const runner = new Runner(flags);
      const { session } = runner;
      const work = isBundle ? bundle(flags, operands, session) : run(flags, operands, runner);
      const exitCode = await work.catch((error) => report(error, session.diagnostics));
      session.close();
      if (!flags.watch || exitCode === Exit.USAGE) return exitCode;
      await untilChanged(session.reader.stamps, [...operands, ...flags.source].map(uriOf));
    }
  } catch (error) {
    return report(error, new DiagnosticPrinter(usesColor()));
  }
}

async function run(flags: Flags, operands: readonly string[], runner: Runner): Promise<number> {
  const { session } = runner;
  const plan = await planFor(flags, operands, session.reader);
  const tracing = tracingFlag(flags);
  checkReportsReplaceNoInput(flags, plan);
  if (flags.export) {
    if (tracing) usageError(`Give --${tracing} when running the export, and not with --export`);
    const uri = plan.stylesheet!;
    const hasEntry = flags["initial-template"] ?? flags["initial-function"];
    const sheet = await session.stylesheet(uri);
    await writeExport(sheet, [uri, ...plan.jobs.flatMap(({ source }) => source ?? [])], flags.export);
    if (plan.jobs[0].source === undefined && !hasEntry && !flags.explain) {
      warnOfRunFlags("An export", flags, sheet);
      return Exit.OK;
    }
  }
  if (flags.check && flags.json && plan.stylesheet !== undefined) {
    return await checkAsJson(plan.stylesheet, session, flags["fatal-warnings"]);
  }
  const isSingle = !plan.isBatch && !flags.check && !flags.explain;
  const stages = isSingle || plan.stylesheet === undefined ? [] : await session.stylesheets.pipeline(plan.stylesheet);
  if (flags.check || flags.explain) {
    if (stages.length === 0) usageError("--check and --explain need a stylesheet");
    if (flags.explain) print(stages.map((sheet) => sheet.explain()).join("\n"));
    return Exit.OK;
  }
  const exitCode = isSingle
    ? (await runner.performAlone(plan.jobs[0], plan.stylesheet)).exitCode
    : await runBatch(plan, tracing ? { ...flags, jobs: "1" } : flags, runner);
  await session.observation?.finish(exitCode);
  return exitCode;
}

/** Fails if a flag that names a file for a report names one that the command line also has it read. */
function checkReportsReplaceNoInput(flags: Flags, { stylesheet, jobs }: Plan): void {
  for (const name of ["coverage", "trace-to", "profile-to", "explain-to"] as const) {
    const path = flags[name];
    const target = path === undefined ? undefined : fileUrl(uriOf(path));
    if (!target) continue;
    const inputs = [stylesheet, ...jobs.map(({ source }) => source), ...[...flags.then, ...flags.plugin].map(uriOf)];
    checkNotAmong(inputs.filter((uri) => uri !== undefined), target, `--${name}`);
  }
}

function report(error: unknown, diagnostics: DiagnosticPrinter): number {
  const { text, exitCode } = diagnostics.failure(error);
  STANDARD_STREAMS.log(text);
  return exitCode;
}

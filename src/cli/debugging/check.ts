/** `--check --json`: the errors and warnings of a compilation, for an editor. */
import { XsltError } from "../../../mod.ts";
import { shown } from "../../host/paths.ts";
import { CommandError, Exit } from "../command_error.ts";
import { descriptionOf } from "../diagnostics.ts";
import { print } from "../process/streams.ts";
import type { Session } from "../running/session.ts";

function diagnostic(severity: "error" | "warning", error: Error): object {
  if (!(error instanceof XsltError)) return { severity, description: error.message };
  const { code, module, line, column } = error;
  return { severity, code, description: descriptionOf(error), file: module && shown(module), line, column };
}

/** Compiles the stylesheets of a pipeline, prints the report, and returns the exit code. */
export async function checkAsJson(uri: string, session: Session, failsOnWarnings: boolean): Promise<number> {
  const warnings = session.collectWarnings();
  let errors: readonly Error[] = [];
  let exitCode: number = Exit.OK;
  try {
    await session.stylesheets.pipeline(uri);
  } catch (error) {
    if (!(error instanceof CommandError) || error.exitCode === Exit.USAGE) throw error;
    errors = error.cause instanceof XsltError ? error.cause.errors : [error];
    exitCode = error.exitCode;
  }
  if (failsOnWarnings && warnings.length > 0) exitCode ||= Exit.STATIC;
  const diagnostics = [
    ...errors.map((error) => diagnostic("error", error)),
    ...warnings.map((warning) => diagnostic(failsOnWarnings ? "error" : "warning", warning)),
  ];
  print(`${JSON.stringify({ valid: exitCode === Exit.OK, diagnostics }, undefined, 2)}\n`);
  return exitCode;
}

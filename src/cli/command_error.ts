import { XsltError } from "../../mod.ts";
import { shown } from "../host/paths.ts";

/** The command's exit codes. */
export const Exit = {
  OK: 0,
  INTERNAL: 1,
  USAGE: 2,
  STATIC: 3,
  INPUT: 4,
  DYNAMIC: 5,
  OUTPUT: 6,
  INVALID: 7,
  EMPTY: 8,
} as const;

/** The errors that, without a location, are about a name or a serialization parameter on the command line. */
const BAD_OPTION = ["FOCA0002", "SEPM0016"];

/** Ends a job with an exit code. The cause, if it is an `XsltError`, is shown with its location. */
export class CommandError extends Error {
  constructor(readonly exitCode: number, message: string, cause?: unknown) {
    super(message, { cause });
  }
}

export function usageError(message: string): never {
  throw new CommandError(Exit.USAGE, message);
}

/** Gives an error of the library its exit code, and the file that it is about. */
export function classified(error: unknown, exitCode: number, uri: string | undefined): unknown {
  if (!(error instanceof XsltError)) return error;
  if (error.module === undefined && BAD_OPTION.includes(error.code)) return new CommandError(Exit.USAGE, "jute", error);
  return new CommandError(exitCode, uri === undefined ? "jute" : shown(uri), error);
}

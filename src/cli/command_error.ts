/** The command's exit codes. */
export const Exit = { OK: 0, INTERNAL: 1, USAGE: 2, STATIC: 3, INPUT: 4, DYNAMIC: 5, OUTPUT: 6, INVALID: 7 } as const;

/** Ends a job with an exit code. The cause, if it is an `XsltError`, is shown with its location. */
export class CommandError extends Error {
  constructor(readonly exitCode: number, message: string, cause?: unknown) {
    super(message, { cause });
  }
}

export function usageError(message: string): never {
  throw new CommandError(Exit.USAGE, message);
}

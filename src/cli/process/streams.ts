/** The standard streams and the environment. */
import { CommandError, Exit } from "../command_error.ts";
import { Input } from "../reading/input.ts";
import { uriOf } from "../../host/paths.ts";
import { isBrokenPipe, reasonOf } from "../../host/errors.ts";
import { hostProcess } from "../../host/host.ts";
import type { OutputStream } from "../../host/interfaces.ts";

const encoder = new TextEncoder();

/** The environment variables that the command may read. Under a scoped `--allow-env` they cannot be listed. */
export function environment(): Record<string, string> {
  if (hostProcess.isGranted("env")) return hostProcess.variables();
  return new Proxy({}, {
    get: (_, name) => hostProcess.variable(String(name)),
    getOwnPropertyDescriptor(_, name) {
      const value = hostProcess.variable(String(name));
      return value === undefined ? undefined : { value, enumerable: true, configurable: true };
    },
  });
}

/** Whether messages should be in colour. */
export function usesColor(): boolean {
  return !hostProcess.refusesColor() && hostProcess.stderr.isTerminal();
}

/** Writes to a standard stream. A reader that has stopped, such as `head`, is no error: the result is false. */
function writeQuietly(stream: OutputStream, content: string | Uint8Array): boolean {
  try {
    stream.write(typeof content === "string" ? encoder.encode(content) : content);
    return true;
  } catch (error) {
    if (!isBrokenPipe(error)) throw error;
    return false;
  }
}

/** Where a job's input and output go: the standard streams, or in a worker the messages to and from the main thread. */
export interface Streams {
  /** Returns standard input, as the same object on each call. */
  input(): Input;
  /** Writes to standard output, and returns whether its reader is still reading. */
  output(bytes: Uint8Array): boolean;
  /** Takes whole lines for standard error. */
  log(text: string): void;
}

/** Standard input, once it has been opened. */
let standardInput: Input | undefined;

let isLogBroken = false;

/** Whether standard error could not take some text. That cannot be reported there, so only the exit code tells. */
export function hasLostMessages(): boolean {
  return isLogBroken;
}

function writeLog(text: string): void {
  try {
    writeQuietly(hostProcess.stderr, text);
  } catch {
    isLogBroken = true;
  }
}

function writeOutput(content: string | Uint8Array): boolean {
  try {
    return writeQuietly(hostProcess.stdout, content);
  } catch (error) {
    throw new CommandError(Exit.OUTPUT, `Cannot write to standard output: ${reasonOf(error)}`);
  }
}

/** Writes text to standard output. */
export function print(text: string): void {
  writeOutput(text);
}

export const STANDARD_STREAMS: Streams = {
  input: () => standardInput ??= new Input(uriOf("-"), hostProcess.stdin),
  output: writeOutput,
  log: writeLog,
};

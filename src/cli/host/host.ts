/** The standard streams and the environment. */
import { Input } from "../reading/input.ts";
import { uriOf } from "./paths.ts";
import { whenReady, writeNonBlocking } from "./non_blocking.ts";

const encoder = new TextEncoder();

/** Whether Deno grants something outright, so that using it neither fails nor prompts. */
export function isGranted(name: "read" | "write" | "run" | "env" | "net"): boolean {
  return Deno.permissions.querySync({ name }).state === "granted";
}

function variable(name: string): string | undefined {
  if (!/^[^=\0]+$/.test(name) || Deno.permissions.querySync({ name: "env", variable: name }).state !== "granted") {
    return;
  }
  return Deno.env.get(name);
}

/** The environment variables that the command may read. Under a scoped `--allow-env` they cannot be listed. */
export function environment(): Record<string, string> {
  if (isGranted("env")) return Deno.env.toObject();
  return new Proxy({}, {
    get: (_, name) => variable(String(name)),
    getOwnPropertyDescriptor(_, name) {
      const value = variable(String(name));
      return value === undefined ? undefined : { value, enumerable: true, configurable: true };
    },
  });
}

/** What Linux says about this process in a file of `/proc/self`, if that may be read. */
export function processFile(name: string): string | undefined {
  try {
    return Deno.build.os === "linux" && (["read", "write", "run", "env", "net"] as const).every(isGranted)
      ? Deno.readTextFileSync(`/proc/self/${name}`)
      : undefined;
  } catch {
    return undefined;
  }
}

/** Whether messages should be in colour. */
export function usesColor(): boolean {
  return !Deno.noColor && Deno.stderr.isTerminal();
}

export function writeAll(stream: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) written += stream.writeSync(bytes.subarray(written));
}

/** From this length on, it pays to find out whether standard output can be written in one go. */
const LONG_OUTPUT = 8192;
const NON_BLOCKING_FLAG = 0o4000;

function isSureToBlock(): boolean {
  const flags = /^flags:\s*(\d+)/m.exec(processFile("fdinfo/1") ?? "")?.[1];
  return flags !== undefined && (parseInt(flags, 8) & NON_BLOCKING_FLAG) === 0;
}

/** Writes to a standard stream. A reader that has stopped, such as `head`, is no error: the result is false. */
function writeQuietly(stream: typeof Deno.stdout, content: string | Uint8Array): boolean {
  const bytes = typeof content === "string" ? encoder.encode(content) : content;
  try {
    if (stream === Deno.stderr) writeAll({ writeSync: (part) => whenReady(() => stream.writeSync(part)) }, bytes);
    else if (Deno.build.os === "windows" || (bytes.length > LONG_OUTPUT && isSureToBlock())) writeAll(stream, bytes);
    else writeNonBlocking(bytes);
    return true;
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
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

/** Writes text to standard output. */
export function print(text: string): void {
  writeQuietly(Deno.stdout, text);
}

export const STANDARD_STREAMS: Streams = {
  input: () => standardInput ??= new Input(uriOf("-"), Deno.stdin),
  output: (content) => writeQuietly(Deno.stdout, content),
  log: (text) => void writeQuietly(Deno.stderr, text),
};

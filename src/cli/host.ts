/** The standard streams and the environment. */

const encoder = new TextEncoder();

/** Whether Deno grants something outright, so that using it neither fails nor prompts. */
export function isGranted(name: "read" | "write" | "run" | "env" | "net"): boolean {
  return Deno.permissions.querySync({ name }).state === "granted";
}

/** The environment variables, if the command may read them. */
export function environment(): Record<string, string> {
  return isGranted("env") ? Deno.env.toObject() : {};
}

/** Whether messages should be in colour. */
export function usesColor(): boolean {
  return !Deno.noColor && Deno.stderr.isTerminal();
}

export function writeAll(stream: { writeSync(bytes: Uint8Array): number }, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? encoder.encode(content) : content;
  for (let written = 0; written < bytes.length;) written += stream.writeSync(bytes.subarray(written));
}

/** Writes to a standard stream. A reader that has stopped, such as `head`, is no error. */
function writeQuietly(stream: typeof Deno.stdout, content: string | Uint8Array): void {
  try {
    writeAll(stream, content);
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

/** Where a task's input and output go: the standard streams, or in a worker the messages to and from its parent. */
export interface Streams {
  /** All of standard input; the same each time. */
  input(): Uint8Array;
  output(bytes: Uint8Array): void;
  /** Takes whole lines for standard error. */
  log(text: string): void;
}

/** Standard input, once it has been read. */
let standardInput: Uint8Array | undefined;

export function inputSoFar(): Uint8Array | undefined {
  return standardInput;
}

/** Writes text to standard output. */
export function print(text: string): void {
  writeQuietly(Deno.stdout, text);
}

export const STANDARD_STREAMS: Streams = {
  input: () => standardInput ??= readToEnd(),
  output: (content) => writeQuietly(Deno.stdout, content),
  log: (text) => writeQuietly(Deno.stderr, text),
};

function readToEnd(): Uint8Array {
  let bytes = new Uint8Array(1 << 16), length = 0;
  for (;;) {
    const count = Deno.stdin.readSync(bytes.subarray(length));
    if (count === null) break;
    length += count;
    if (length < bytes.length) continue;
    const larger = new Uint8Array(2 * length);
    larger.set(bytes);
    bytes = larger;
  }
  return bytes.subarray(0, length);
}

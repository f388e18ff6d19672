/** Workers carry out the tasks of a batch. Each is a process, and messages are lines of JSON on its standard streams. */
import { fromBase64, toBase64 } from "./base64.ts";
import { Exit } from "./command_error.ts";
import type { Flags } from "./flags.ts";
import { inputSoFar, isGranted, print, STANDARD_STREAMS, usesColor, variablesRead } from "./host.ts";
import { Input } from "./input.ts";
import { standardInputUri } from "./reader.ts";
import type { Task } from "./plan.ts";
import { type Outcome, Session } from "./session.ts";
import { ValidationSession } from "./validation_session.ts";
import { onSignal, unlessStopping } from "./signals.ts";

/** The first message to a worker. Bytes are in base 64. */
interface Setup {
  readonly flags: Flags;
  readonly stylesheet: string | undefined;
  /** For `jute validate`, `stylesheet` is the schema. */
  readonly command: "validate" | undefined;
  readonly color: boolean;
  readonly input: string;
}

/** A worker's answer to a task. */
export interface Report extends Outcome {
  readonly log: readonly string[];
  readonly output: readonly string[];
  readonly stamps: readonly [uri: string, stamp: string][];
}

/** A worker gets the permissions that its parent has outright, and is of no use without these. */
export function canStartWorkers(flags: Flags): boolean {
  // A scoped --allow-env cannot be listed, and so cannot be passed on for a stylesheet to use.
  if (flags["allow-environment"] && !isGranted("env")) return false;
  return isGranted("run") && isGranted("read") && isGranted("write") && !Deno.build.standalone;
}

/** The parent's end of a worker. */
export class Worker {
  private readonly process: Deno.ChildProcess;
  private readonly requests: WritableStreamDefaultWriter<Uint8Array>;
  private readonly replies: AsyncIterator<string>;
  /** Whether it has stopped answering. */
  isLost = false;

  constructor(flags: Flags, stylesheet: string | undefined, command?: "validate") {
    const permissions = (["read", "write", "env", "net"] as const).filter(isGranted).map((name) => `--allow-${name}`);
    if (!isGranted("env") && variablesRead.size > 0) permissions.push(`--allow-env=${[...variablesRead]}`);
    const options = ["--quiet", "--no-config", "--no-prompt", ...permissions];
    // In a bundled command this module's URL is the command's, which is why that too knows --worker.
    const args = ["run", ...options, import.meta.url, "--worker"];
    this.process = new Deno.Command(Deno.execPath(), { args, stdin: "piped", stdout: "piped" }).spawn();
    this.requests = this.process.stdin.getWriter();
    this.replies = linesOf(this.process.stdout);
    this.send({ flags, stylesheet, command, color: usesColor(), input: toBase64(inputSoFar() ?? new Uint8Array()) });
  }

  /** Carries out a task, and passes on what it writes to standard output. */
  async perform(task: Task): Promise<Report> {
    this.send(task);
    // An idle worker needs no telling: it ends with its input.
    const release = onSignal((signal) => {
      this.process.kill(signal);
      return this.process.status;
    });
    const { done, value } = await this.replies.next();
    await unlessStopping();
    release();
    if (done) {
      this.isLost = true;
      const { signal, code } = await this.process.status,
        error = `jute: error: A worker ended with ${signal ?? code}\n`;
      return { exitCode: Exit.INTERNAL, error, written: [], log: [], output: [], stamps: [] };
    }
    const report: Report = JSON.parse(value);
    for (const part of report.output) STANDARD_STREAMS.output(fromBase64(part));
    return report;
  }

  async close(): Promise<void> {
    await this.requests.close().catch(() => {});
    await this.process.status;
  }

  /** A message that cannot be sent shows as a missing reply. */
  private send(message: Setup | Task): void {
    this.requests.write(new TextEncoder().encode(`${JSON.stringify(message)}\n`)).catch(() => {});
  }
}

/** The worker's end: answers tasks until its input ends. */
export async function serve(): Promise<number> {
  const requests = linesOf(Deno.stdin.readable);
  const { flags, stylesheet, command, color, input }: Setup = JSON.parse((await requests.next()).value!);
  const log: string[] = [], output: string[] = [], standardInput = new Input(standardInputUri(), fromBase64(input));
  const session = new (command ? ValidationSession : Session)(flags, {
    input: () => standardInput,
    output: (bytes) => output.push(toBase64(bytes)) > 0,
    log: (text) => log.push(text),
  }, color);
  // The parent has compiled it too, and shown its warnings. A failure comes up again with each task.
  if (stylesheet !== undefined) {
    await (session instanceof Session ? session.stylesheet(stylesheet) : session.schema(stylesheet)).catch(() => {});
  }
  log.length = 0;
  for await (const request of requests) {
    const report: Report = {
      ...await session.perform(JSON.parse(request), stylesheet),
      log: log.splice(0),
      output: output.splice(0),
      stamps: [...session.reader.stamps],
    };
    session.reader.stamps.clear();
    print(`${JSON.stringify(report)}\n`);
  }
  return Exit.OK;
}

async function* linesOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>): AsyncGenerator<string, undefined> {
  let pending = "";
  for await (const chunk of stream.pipeThrough(new TextDecoderStream())) {
    const [first, ...others] = chunk.split("\n");
    pending += first;
    for (const next of others) {
      yield pending;
      pending = next;
    }
  }
}

if (import.meta.main) await serve();

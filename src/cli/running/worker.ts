/** Workers carry out the jobs of a batch. Each is a worker of the library, with a session of its own. */
import { Workers, XsltError } from "../../../mod.ts";
import { Exit } from "../command_error.ts";
import type { Flags } from "../arguments/flags.ts";
import { STANDARD_STREAMS, usesColor } from "../process/streams.ts";
import type { Job } from "./plan.ts";
import { type JobOutcome, Session } from "./session.ts";
import { leaveSignalsToMainThread, onSignal, runCleanUps, SignalState, unlessStopping } from "../process/signals.ts";
import { ValidationSession } from "../validate/validation_session.ts";

/** The first request to a worker. */
interface Setup {
  readonly flags: Flags;
  /** The stylesheet. The schemas of `jute validate` are in the flags. */
  readonly uri: string | undefined;
  readonly command: "validate" | undefined;
  /** The stylesheet's export, which spares the worker compiling it. */
  readonly exported: Uint8Array | undefined;
  readonly color: boolean;
  readonly signals: Int32Array;
}

/** A worker's answer to a job. */
export interface Report extends JobOutcome {
  readonly log: readonly string[];
  readonly output: readonly Uint8Array[];
  readonly stamps: readonly [uri: string, stamp: string][];
}

/** The main thread's handle on a worker. */
export class Worker {
  private readonly workers = new Workers({ size: 1, url: import.meta.url });
  private readonly thread = this.workers.threads[0];
  private readonly signals = new SignalState();
  private readonly ready: Promise<unknown>;

  constructor(flags: Flags, uri: string | undefined, command?: "validate", exported?: Uint8Array) {
    const setup: Setup = { flags, uri, command, exported, color: usesColor(), signals: this.signals.cells };
    // A failure of the setup is reported with the first job.
    this.ready = this.thread.request("setup", setup).catch(() => {});
  }

  /** Whether it has stopped answering. */
  get isLost(): boolean {
    return this.thread.endReason !== undefined;
  }

  /** Carries out a job, and passes on what it writes to standard output. */
  async perform(job: Job): Promise<Report> {
    // A worker that has nothing to clean up is not asked: it may be too busy to answer, and it ends with the process.
    const release = onSignal(async (signal) => this.signals.stop() && await this.thread.request("cleanUp", signal));
    try {
      await this.ready;
      const report = await this.thread.request<Report>("perform", job);
      for (const bytes of report.output) STANDARD_STREAMS.output(bytes);
      return report;
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      const text = `jute: error: ${error.description}\n`;
      return { exitCode: Exit.INTERNAL, error: text, written: [], log: [], output: [], stamps: [] };
    } finally {
      await unlessStopping();
      release();
    }
  }

  close(): void {
    this.workers.close();
  }
}

/** Answers the requests of the main thread, inside a worker. */
function serve(): void {
  const log: string[] = [];
  const output: Uint8Array[] = [];
  let session: Session | ValidationSession;
  let uri: string | undefined;
  Workers.serve({
    async setup(setup: Setup): Promise<void> {
      leaveSignalsToMainThread(new SignalState(setup.signals));
      uri = setup.uri;
      session = new (setup.command ? ValidationSession : Session)(setup.flags, {
        input: STANDARD_STREAMS.input,
        output: (bytes) => output.push(bytes.slice()) > 0,
        log: (text) => log.push(text),
      }, setup.color);
      if (session instanceof Session && uri !== undefined && setup.exported) {
        session.stylesheets.provide(uri, session.stylesheets.load(setup.exported));
      }
      // The main thread has compiled it too, and shown its warnings. A failure is reported again with each job.
      if (session instanceof ValidationSession) await session.prepare().catch(() => {});
      else if (uri !== undefined) await session.stylesheets.pipeline(uri).catch(() => {});
      log.length = 0;
    },
    async perform(job: Job): Promise<Report> {
      const outcome = await session.perform(job, uri);
      const stamps = [...session.reader.stamps];
      session.reader.stamps.clear();
      return { ...outcome, log: log.splice(0), output: output.splice(0), stamps };
    },
    cleanUp: runCleanUps,
  });
}

if (Workers.isInside) serve();

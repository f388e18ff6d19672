import type { Flags } from "./flags.ts";
import { STANDARD_STREAMS, usesColor } from "./host.ts";
import type { Task } from "./plan.ts";
import { type Outcome, Session } from "./session.ts";
import { canStartWorkers, Worker } from "./worker.ts";

const MORE_STACK = "A deeper stack needs a second process: run Deno with --allow-run, --allow-read and --allow-write\n";

/** Carries out tasks in this process, and turns to a worker for one that overflows the stack here. */
export class Runner {
  readonly session: Session;
  /** Where messages go. A batch puts its progress bar in between. */
  log: (text: string) => void = STANDARD_STREAMS.log;
  /** How many messages the current task has shown. */
  private logged = 0;
  private deepWorker: Worker | undefined = undefined;

  constructor(private readonly flags: Flags) {
    const log = (text: string): void => {
      this.logged++;
      this.log(text);
    };
    this.session = new Session(flags, { ...STANDARD_STREAMS, log }, usesColor());
  }

  /** Carries out a task, and shows its failure. */
  async perform(task: Task, stylesheet: string | undefined): Promise<Outcome> {
    this.logged = 0;
    const outcome = await this.session.perform(task, stylesheet);
    if (outcome.overflowed) {
      if (this.deepWorker?.isLost) this.deepWorker = undefined;
      if (canStartWorkers(this.flags)) {
        this.deepWorker ??= new Worker(this.flags, stylesheet);
        return this.delegate(task, this.deepWorker, this.logged);
      }
    }
    if (outcome.error) this.log(outcome.error + (outcome.overflowed ? MORE_STACK : ""));
    return outcome;
  }

  /** Has a worker carry out a task, and shows its messages apart from the first few, which have been shown already. */
  async delegate(task: Task, worker: Worker, alreadyShown = 0): Promise<Outcome> {
    const report = await worker.perform(task), text = report.log.slice(alreadyShown).join("") + (report.error ?? "");
    if (text !== "") this.log(text);
    for (const [uri, stamp] of report.stamps) this.session.reader.stamps.set(uri, stamp);
    return report;
  }

  async close(): Promise<void> {
    await this.deepWorker?.close();
  }
}

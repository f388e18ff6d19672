import type { Flags } from "../arguments/flags.ts";
import { STANDARD_STREAMS, usesColor } from "../process/streams.ts";
import type { Job } from "./plan.ts";
import { Progress } from "../process/progress.ts";
import { type JobOutcome, Session } from "./session.ts";
import type { Worker } from "./worker.ts";
import { hostProcess } from "../../host/host.ts";

/** Carries out jobs in this thread or in a worker, and shows their messages and failures. */
export class Runner {
  readonly session: Session;
  /** Where messages go. A batch replaces this, so that they appear above its progress bar. */
  log: (text: string) => void = STANDARD_STREAMS.log;

  constructor(private readonly flags: Flags) {
    this.session = new Session(flags, { ...STANDARD_STREAMS, log: (text) => this.log(text) }, usesColor());
  }

  async perform(job: Job, stylesheet: string | undefined): Promise<JobOutcome> {
    const outcome = await this.session.perform(job, stylesheet);
    if (outcome.error) this.log(outcome.error);
    return outcome;
  }

  /** Carries out the only job, with a progress bar while a large source is read. */
  async performAlone(job: Job, stylesheet: string | undefined): Promise<JobOutcome> {
    const mayShow = !this.flags.quiet && hostProcess.stderr.isTerminal() &&
      (job.output !== undefined || !hostProcess.stdout.isTerminal());
    let bar: Progress | undefined;
    this.log = (text) => bar ? bar.log(text) : STANDARD_STREAMS.log(text);
    const outcome = await this.session.perform(job, stylesheet, (done, size) => {
      if (mayShow) (bar ??= new Progress(size, true, "MB")).moveTo(done, size);
    });
    bar?.erase();
    bar = undefined;
    if (outcome.error) this.log(outcome.error);
    return outcome;
  }

  async delegate(job: Job, worker: Worker): Promise<JobOutcome> {
    const report = await worker.perform(job);
    const text = report.log.join("") + (report.error ?? "");
    if (text !== "") this.log(text);
    for (const [uri, stamp] of report.stamps) this.session.reader.stamps.set(uri, stamp);
    return report;
  }
}

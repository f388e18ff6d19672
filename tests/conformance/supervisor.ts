/** Runs test sets in a child process, and replaces it when a case hangs or brings it down. */
import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { CaseSummary, Job, Report } from "./child.ts";

export interface Verdict extends CaseSummary {
  readonly set: string;
  readonly failure?: string;
  /** Whether workers have done any of its work, or it has run as a bundle. */
  readonly tookDetour?: boolean;
}

const CHILD = fileURLToPath(new URL("child.ts", import.meta.url));
/** Starting and reading a catalog may take longer than the caller allows a case. */
const SECONDS_TO_START = 120;

export class Supervisor {
  private child: { process: ChildProcess; lines: AsyncIterator<string> } | undefined;

  /** @param seconds How long one case may take. */
  constructor(private readonly seconds: number) {}

  async runSet(job: Omit<Job, "skip">): Promise<Verdict[]> {
    const verdicts: Verdict[] = [];
    while (!await this.resume({ ...job, skip: verdicts.length }, verdicts));
    return verdicts;
  }

  stop(): void {
    this.child?.process.kill("SIGKILL");
    this.child = undefined;
  }

  /** Adds verdicts until the job is done, which returns true, or the child is lost. */
  private async resume(job: Job, verdicts: Verdict[]): Promise<boolean> {
    if (!this.child) {
      const process = spawn(Deno.execPath(), ["run", "--allow-all", CHILD], { stdio: ["pipe", "pipe", "inherit"] });
      this.child = { process, lines: createInterface({ input: process.stdout })[Symbol.asyncIterator]() };
    }
    this.child.process.stdin!.write(`${JSON.stringify(job)}\n`);
    const { cases, failure } = await this.nextReport(SECONDS_TO_START);
    if (!cases) throw new Error(`Could not load the test set ${job.set}: ${failure}`);
    for (const summary of cases) {
      verdicts.push({ ...summary, set: job.set, ...summary.notApplicable ? {} : await this.nextReport(this.seconds) });
      if (!this.child) return false;
    }
    return true;
  }

  private async nextReport(seconds: number): Promise<Report> {
    const { process, lines } = this.child!;
    let failure = "crashed: the process ended";
    const timer = setTimeout(() => {
      failure = `stopped after ${seconds} seconds`;
      process.kill("SIGKILL");
    }, seconds * 1000);
    const line = await lines.next();
    clearTimeout(timer);
    if (!line.done && !process.killed) return JSON.parse(line.value);
    this.child = undefined;
    return { failure };
  }
}

import { juteCode, XsltError } from "../../model/error.ts";
import { type Thread, workerError } from "../../threads/thread.ts";
import type { TransformResult } from "../running/result.ts";
import type { WorkerJob } from "./worker_job.ts";

/** Gives each job a worker of its own, in the order in which they come. */
export class JobQueue {
  /** The indexes of the workers that have no job. The one that finished last is the warmest, and is taken first. */
  declare private readonly idle: number[];
  /** The jobs that wait, each with the function that gives it the index of a worker. */
  private readonly waiting = new Map<WorkerJob, (index: number) => void>();
  /** Why no more jobs are taken. Undefined until the queue is closed. */
  private closeReason: string | undefined = undefined;

  /** @param threads The workers. One that has ended is replaced in this array by what `newThread` gives. */
  constructor(
    private readonly threads: Thread[],
    private readonly newThread: () => Thread,
    private readonly mostWaiting: number,
  ) {
    this.idle = [...threads.keys()];
  }

  /** Fails unless another job can start or wait. */
  checkRoom(): void {
    if (this.closeReason) throw workerError(this.closeReason);
    if (this.idle.length > 0 || this.waiting.size < this.mostWaiting) return;
    const description =
      `All the workers are busy, and ${this.mostWaiting} jobs are waiting. Try later, or raise maxQueued`;
    throw new XsltError(juteCode("busy"), description);
  }

  async run(job: WorkerJob): Promise<TransformResult> {
    const index = this.idle.pop() ?? await this.turnOf(job);
    try {
      this.replaceIfEnded(index);
      return await job.runOn(this.threads[index]);
    } finally {
      this.replaceIfEnded(index);
      this.release(index);
    }
  }

  /** Fails the jobs that wait, and every later one. */
  close(reason: string): void {
    this.closeReason = reason;
    for (const job of this.waiting.keys()) job.stop(workerError(reason));
  }

  private turnOf(job: WorkerJob): Promise<number> {
    const { signal } = job;
    return new Promise((resolve, reject) => {
      this.waiting.set(job, resolve);
      signal.addEventListener("abort", () => {
        this.waiting.delete(job);
        reject(signal.reason);
      });
    });
  }

  private replaceIfEnded(index: number): void {
    if (this.threads[index].endReason && !this.closeReason) this.threads[index] = this.newThread();
  }

  private release(index: number): void {
    const [next] = this.waiting;
    if (!next) return void this.idle.push(index);
    const [job, start] = next;
    this.waiting.delete(job);
    start(index);
  }
}

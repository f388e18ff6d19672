/** Decides whether an evaluation of a loop has enough work to be worth a round trip to the workers. */
import type { SharedLoop, WorkerResult } from "../dynamic_context/loop_sharing.ts";
import type { Task } from "../model/task.ts";
import type { Dispatcher } from "./dispatcher.ts";

/** Sharing costs about 2 ms for each evaluation of a loop, and two threads save at most half of its work. */
const WORTHWHILE_MILLISECONDS = 5;
/** Items that have taken less time than this say too little about the time that the others will take. */
const SAMPLE_MILLISECONDS = 1;

/** What a run remembers of a loop from one evaluation to the next. */
export class LoopHistory {
  /** The time that the items of the last evaluation took, summed over all threads. At first the author is trusted. */
  milliseconds = Infinity;
}

/**
 * One evaluation of a loop. It is shared from its first item if the loop's last evaluation was long, or there has been
 * none. Otherwise it starts on the main thread, and is shared only once the remaining items look long enough.
 */
export class TimedLoop implements SharedLoop {
  private readonly startTime = performance.now();
  /** How many items the main thread has been given, and the time that they took, before any sharing. */
  private itemsAlone = 0;
  private millisecondsAlone = 0;
  declare private dispatcher: Dispatcher | undefined;

  /** @param dispatchFrom Starts to share the items from an index on. Gives undefined if the workers are occupied. */
  constructor(
    private readonly size: number,
    private readonly history: LoopHistory,
    private readonly dispatchFrom: (index: number) => Dispatcher | undefined,
  ) {
    this.dispatcher = history.milliseconds >= WORTHWHILE_MILLISECONDS ? dispatchFrom(0) : undefined;
  }

  next(): Task<WorkerResult | undefined> | undefined {
    if (!this.dispatcher) {
      this.millisecondsAlone = performance.now() - this.startTime;
      if (this.isRestWorthSharing()) this.dispatcher = this.dispatchFrom(this.itemsAlone);
      this.itemsAlone++;
    }
    return this.dispatcher?.next();
  }

  close(): void {
    const { dispatcher } = this;
    dispatcher?.close();
    this.history.milliseconds = dispatcher
      ? this.millisecondsAlone + dispatcher.workerMilliseconds
      : performance.now() - this.startTime;
  }

  private isRestWorthSharing(): boolean {
    const { itemsAlone, millisecondsAlone } = this;
    const itemsLeft = this.size - itemsAlone;
    if (itemsAlone === 0 || itemsLeft < 2 || millisecondsAlone < SAMPLE_MILLISECONDS) return false;
    return millisecondsAlone / itemsAlone * itemsLeft >= WORTHWHILE_MILLISECONDS;
  }
}

import { juteCode, XsltError } from "../../model/error.ts";
import type { Task } from "../../model/task.ts";
import type { Run } from "../run.ts";

/** Something that hands out its content bit by bit, and only once: a streamed document or group. */
export interface Feed {
  /** Higher for a feed that began later. */
  readonly serial: number;
}

/** What a task yields to let whoever runs it do something else first. */
export class Pause {
  /**
   * @param until What must have settled before the task goes on.
   * @param feed The feed that the task is about to advance, which other tasks may still be reading.
   */
  constructor(readonly until?: Promise<unknown>, readonly feed?: Feed) {}
}

/** Wraps a thrown value, which may be anything, even undefined. */
export interface Thrown {
  readonly error: unknown;
}

/**
 * Throwing an error through a million tasks takes seconds. The error of a runaway recursion ends the run, so it need pass
 * through only this many tasks at either end of the stack: the innermost, which it lists as its calls, and the outermost,
 * which clean up after the run.
 */
const KEPT_TASKS = 1000;

const isRunaway = (error: unknown): boolean =>
  error instanceof XsltError && error.code === juteCode("recursion") && error.catchableDepth === 0;

/** A task in progress, with the tasks that it has called. Its stack is an array, so it can be as deep as memory allows. */
export class Fiber<T = unknown> {
  /** The result, once it has ended. */
  result: T | undefined = undefined;
  declare private readonly stack: Task<unknown>[];
  /** This fiber's values of `Run.depth` and `Run.tryDepth`. They are swapped with the run's while it advances. */
  declare private depth: number;
  declare private tryDepth: number;

  constructor(private readonly run: Run, task: Task<T>) {
    this.stack = [task];
    this.depth = run.depth;
    this.tryDepth = run.tryDepth;
  }

  /**
   * Runs until the task pauses, or ends, which gives undefined. Throws what the task throws.
   * @param thrown Thrown at the place where the task has paused.
   */
  advance(thrown?: Thrown): Pause | undefined {
    this.swapCounts();
    try {
      return this.step(thrown);
    } finally {
      this.swapCounts();
    }
  }

  /** Moves this fiber's unfinished tasks onto the fiber that runs the returned task. */
  *handOver(): Task<T> {
    this.swapCounts();
    try {
      return (yield this) as T;
    } finally {
      this.swapCounts();
    }
  }

  private swapCounts(): void {
    const { run, depth, tryDepth } = this;
    this.depth = run.depth;
    this.tryDepth = run.tryDepth;
    run.depth = depth;
    run.tryDepth = tryDepth;
  }

  private step(thrown: Thrown | undefined): Pause | undefined {
    const { stack } = this;
    let value: unknown;
    while (stack.length > 0) {
      const task = stack[stack.length - 1];
      let next: IteratorResult<unknown>;
      try {
        next = thrown ? task.throw(thrown.error) : task.next(value);
      } catch (error) {
        stack.pop();
        if (!thrown && stack.length > 2 * KEPT_TASKS && isRunaway(error)) {
          stack.splice(KEPT_TASKS, stack.length - 2 * KEPT_TASKS);
        }
        thrown = { error };
        continue;
      }
      const request = next.value;
      thrown = undefined;
      value = next.done ? request : undefined;
      if (next.done) stack.pop();
      else if (request instanceof Pause) return request;
      else if (request instanceof Fiber) {
        for (const paused of request.stack.splice(0)) stack.push(paused);
      } else stack.push(request as Task<unknown>);
    }
    if (thrown) throw thrown.error;
    this.result = value as T;
    return undefined;
  }
}

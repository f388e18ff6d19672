/** Tasks that take turns, so that several of them can read one stream in a single pass. */
import type { Task } from "../../model/task.ts";
import { newDocumentIdentity } from "../../model/tree/tree.ts";
import type { Run } from "../run.ts";
import { UNWIND } from "./drivers.ts";
import { Fiber, Pause, type Thrown } from "./fiber.ts";

/** Runs a fiber until it ends, or makes a pause that `isHeld` accepts, which is returned. Other pauses are passed on. */
export function* advanceUntil(fiber: Fiber, isHeld: (pause: Pause) => boolean): Task<Pause | undefined> {
  let pause = fiber.advance();
  while (pause && !isHeld(pause)) {
    let thrown: Thrown | undefined;
    try {
      if (pause !== UNWIND) yield pause;
    } catch (error) {
      thrown = { error };
    }
    pause = fiber.advance(thrown);
  }
  return pause;
}

/** Lets a fiber that has not ended clean up. */
export function abandon(fiber: Fiber): void {
  try {
    fiber.advance({ error: fiber });
  } catch (error) {
    if (error !== fiber) throw error;
  }
}

/** Runs tasks side by side. A feed that they share moves on only when each of them has ended or waits for that. */
export function* inLockstep(run: Run, tasks: readonly Task<unknown>[]): Task {
  const { serial } = newDocumentIdentity();
  const isShared = ({ feed }: Pause): boolean => (feed?.serial ?? serial) < serial;
  for (let fibers = tasks.map((task) => new Fiber(run, task)); fibers.length > 0;) {
    const waiting: Fiber[] = [];
    let sharedPause: Pause | undefined;
    for (const fiber of fibers) {
      const pause = yield* advanceUntil(fiber, isShared);
      if (pause) waiting.push(fiber);
      sharedPause ??= pause;
    }
    // This may itself be one of several tasks in lockstep.
    if (sharedPause) yield sharedPause;
    fibers = waiting;
  }
}

/** Takes the values of a producer one at a time. */
export class Cursor<T> {
  declare private readonly fiber: Fiber;
  private readonly valueReady = new Pause();
  private value: T | undefined = undefined;

  /** @param produce Gives each of its values to `hand`. */
  constructor(run: Run, produce: (hand: (value: T) => Task) => Task<unknown>) {
    this.fiber = new Fiber(run, produce((value) => this.hand(value)));
  }

  /** The next value, or undefined after the last. */
  *next(): Task<T | undefined> {
    return (yield* advanceUntil(this.fiber, (pause) => pause === this.valueReady)) && this.value;
  }

  /** Lets the producer clean up, if it has not ended. */
  close(): void {
    abandon(this.fiber);
  }

  private *hand(value: T): Task {
    this.value = value;
    yield this.valueReady;
  }
}

/** Runs a task that may be ended from deep inside, by a call of `stop`. Returns whether it was. */
export function* untilStopped(make: (stop: () => never) => Task<unknown>): Task<boolean> {
  const stop = (): never => {
    throw stop;
  };
  try {
    yield* make(stop);
    return false;
  } catch (error) {
    if (error !== stop) throw error;
    return true;
  }
}

import { limitError, type Limits } from "../model/limits.ts";

/** Reading the clock costs as much as some dozens of ticks. */
const TICKS_PER_READING = 256;

/** The time that a run has left. */
export class Budget {
  private ticksLeft = TICKS_PER_READING;
  private readonly deadline: number;

  constructor(readonly limits: Limits = {}) {
    this.deadline = limits.milliseconds === undefined ? Infinity : performance.now() + limits.milliseconds;
  }

  /** Counts one step of a loop or one call, and fails if the time is up. */
  tick(): void {
    if (--this.ticksLeft === 0) this.readClock();
  }

  private readClock(): void {
    this.ticksLeft = TICKS_PER_READING;
    if (this.deadline !== Infinity && performance.now() > this.deadline) {
      throw limitError("milliseconds", `The run took more than ${this.limits.milliseconds} ms`);
    }
  }
}

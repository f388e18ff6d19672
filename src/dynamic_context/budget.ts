import { limitError, type Limits } from "../model/limits.ts";
import {
  appendTo,
  count,
  type Item,
  LONGEST_ARRAY,
  type Sequence,
  SequenceView,
  slice,
  toArray,
} from "../model/sequence.ts";

/**
 * The stride is the number of ticks between two readings of the clock, which costs as much as several cheap ticks. A
 * longer stride than this would overshoot the deadline when the ticks turn slow.
 */
const LONGEST_STRIDE = 16;
/** The stride grows only while readings come within this many milliseconds of each other. */
const QUICK_STRIDE = 0.5;
/** The stride of a run without a time limit: the largest number that is a small integer on every engine. */
const IDLE_STRIDE = 2 ** 30 - 1;
/** How many items or characters are handled in about the time of a tick, as a power of two. */
const UNITS_PER_TICK = 4;
/** How many items of a long sequence are handled between two readings. */
const PIECE = 4096;

/** The time that a run has left. */
export class Budget {
  private stride = 1;
  protected ticksLeft = 1;
  private lastReading = 0;
  declare protected deadline: number;

  constructor(readonly limits: Limits = {}) {
    this.deadline = limits.milliseconds === undefined ? Infinity : performance.now() + limits.milliseconds;
  }

  /** The time that is left, in milliseconds. */
  get remaining(): number {
    return this.deadline - performance.now();
  }

  /** Moves the deadline, so that time spent waiting does not count. */
  extend(milliseconds: number): void {
    this.deadline += milliseconds;
  }

  /** Counts one step of a loop or one call, and fails if the time is up. */
  tick(): void {
    if (--this.ticksLeft <= 0) this.readClock();
  }

  /** Counts work on so many items or characters at once. */
  spend(units: number): void {
    this.ticksLeft -= units >>> UNITS_PER_TICK;
    if (this.ticksLeft <= 0) this.readClock();
  }

  /**
   * Passes a sequence to `take`. Under a time limit a long one goes in pieces, with the clock read between them, since
   * a range such as `1 to 1000000000` is made at once but takes long to read.
   */
  inPieces(sequence: Sequence, take: (piece: Sequence) => void): void {
    const length = count(sequence);
    if (this.deadline === Infinity || length <= PIECE) return take(sequence);
    for (let start = 0; start < length; start += PIECE) {
      this.spend(PIECE);
      take(slice(sequence, start, start + PIECE));
    }
  }

  /** The items of a sequence, counted as work. */
  itemsOf(sequence: Sequence): readonly Item[] {
    if (this.deadline === Infinity) return toArray(sequence);
    this.spend(count(sequence));
    if (!(sequence instanceof SequenceView) || sequence.length > LONGEST_ARRAY) return toArray(sequence);
    const items: Item[] = [];
    this.inPieces(sequence, (piece) => appendTo(items, piece));
    return items;
  }

  protected readClock(): void {
    if (this.deadline === Infinity) {
      this.ticksLeft = IDLE_STRIDE;
      return;
    }
    const now = performance.now();
    this.stride = now - this.lastReading < QUICK_STRIDE ? Math.min(2 * this.stride, LONGEST_STRIDE) : 1;
    this.ticksLeft = this.stride;
    this.lastReading = now;
    if (now > this.deadline) throw limitError("milliseconds", `The run took more than ${this.limits.milliseconds} ms`);
  }
}

/** Keeps what tasks have given, for a closure that cannot wait for them. */
import { rethrowUncatchable, type XsltError } from "../../model/error.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { bridge } from "../../dynamic_context/tasks/drivers.ts";

/**
 * The items that an evaluation gave, and the error that ended it, if any. The error is raised only when `value` is
 * read.
 */
export class Outcome {
  constructor(readonly items: Sequence, readonly error?: XsltError) {}

  get value(): Sequence {
    if (this.error) throw this.error;
    return this.items;
  }
}

/** Runs a task to its outcome. @param before What the task has given to a consumer so far. */
export function* outcomeOf(task: Task<Sequence | void>, before: Sequence = EMPTY): Task<Outcome> {
  try {
    return new Outcome((yield* task) ?? before);
  } catch (error) {
    rethrowUncatchable(error);
    return new Outcome(before, error);
  }
}

/** The outcomes of a series of evaluations. A closure that is called again after a wait is given them again. */
export class Log {
  readonly outcomes: Outcome[] = [];
  /** How many of the outcomes the current call of the closure has taken. */
  position = 0;

  /** @param unwinds As for `bridge`. */
  constructor(private readonly unwinds = true) {}

  /** The next outcome, from the task that `evaluate` makes if it is not known yet. */
  next(run: Run, evaluate: () => Task<Outcome>): Outcome {
    if (this.position === this.outcomes.length) bridge(run, this.record(evaluate()), this.unwinds);
    return this.outcomes[this.position++];
  }

  /**
   * The outcome of an evaluation that is made only once, from the task that `evaluate` makes if it is not known yet.
   */
  first(run: Run, evaluate: () => Task<Outcome>): Outcome {
    this.position = 0;
    return this.next(run, evaluate);
  }

  *record(task: Task<Outcome>): Task {
    this.outcomes.push(yield* task);
  }
}

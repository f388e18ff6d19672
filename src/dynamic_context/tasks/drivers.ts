/** How closures, which cannot pause, and tasks, which can, call each other. */
import { juteCode, rethrowUncatchable, XsltError } from "../../model/error.ts";
import type { Task } from "../../model/task.ts";
import type { Run } from "../run.ts";
import { Fiber, Pause, type Thrown } from "./fiber.ts";

/** Once this many calls are open, further ones are made as tasks. JavaScript's stack has room for some 700. */
export const MOST_CLOSURE_CALLS = 256;

/** Asks every `bridge` on JavaScript's stack to give up its task, so that the stack is low again. */
export const UNWIND: Pause = new Pause();
const MOST_BRIDGES = 24;

/** Thrown by a closure that has to wait. Nothing catches it but `retryAfterWaits`, which waits and calls the closure again. */
export class Suspension extends XsltError {
  readonly #request: Pause | Task<unknown>;

  /** @param subject Names what is waited for, for the error of a run that cannot wait. */
  constructor(request: Pause | Task<unknown>, subject = "A resource") {
    super(juteCode("pending"), `${subject} has not been loaded. Use transformAsync`);
    this.#request = request;
    this.escapeTo(0);
  }

  /** The pause or task to yield before the closure is called again. */
  get request(): Pause | Task<unknown> {
    return this.#request;
  }
}

/** Calls a closure until it no longer has to wait. What it does before it waits must be safe to do again. */
export function* retryAfterWaits<T>(run: Run, attempt: () => T): Task<T> {
  if (run.bridges > MOST_BRIDGES) yield UNWIND;
  for (;;) {
    let request: Suspension["request"];
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof Suspension)) throw error;
      request = error.request;
    }
    yield request;
  }
}

/**
 * Runs a task for a closure that is called by `retryAfterWaits`. If the task pauses, the closure is abandoned and the
 * task goes on without it. So the task must leave its result where the closure will find it when it is called again.
 * @param unwinds False for a closure that should be given up only for a real wait.
 */
export function bridge<T>(run: Run, task: Task<T>, unwinds = true): T {
  const fiber = new Fiber(run, task);
  run.bridges++;
  try {
    let pause = fiber.advance();
    while (pause === UNWIND && !unwinds) pause = fiber.advance();
    if (pause) throw new Suspension(restOf(fiber, pause));
    return fiber.result!;
  } finally {
    run.bridges--;
  }
}

function* restOf(fiber: Fiber, pause: Pause): Task {
  yield pause;
  yield* fiber.handOver();
}

/** The synchronous driver. A task that has to wait is given up, with a `Suspension`. */
export function runNow<T>(run: Run, task: Task<T>): T {
  const fiber = new Fiber(run, task);
  const { bridges } = run;
  run.bridges = 0;
  try {
    let pause = fiber.advance();
    while (pause) pause = fiber.advance(pause.until && { error: new Suspension(pause) });
    return fiber.result!;
  } finally {
    run.bridges = bridges;
  }
}

/**
 * The driver that awaits. Waiting does not count against the run's time.
 * @param wait Awaits what the task waits for. Its failure is thrown in the task.
 */
export async function runAwaiting<T>(
  run: Run,
  task: Task<T>,
  wait: (promise: Promise<unknown>) => Promise<unknown>,
): Promise<T> {
  const fiber = new Fiber(run, task);
  for (let pause = fiber.advance(); pause;) {
    let thrown: Thrown | undefined;
    if (pause.until) {
      const start = performance.now();
      thrown = await wait(pause.until).then(() => undefined, (error) => ({ error }));
      run.budget.extend(performance.now() - start);
    }
    pause = fiber.advance(thrown);
  }
  return fiber.result!;
}

/** Whether a run has no reason to pause now, other than a node that is open. */
export function isPlainRun({ waits, depth }: Run): boolean {
  return !waits && depth < MOST_CLOSURE_CALLS;
}

const DEFAULT_RECURSION_LIMIT = 120_000;

/** Counts a call that is made as a task. Returns the depth to go back to afterwards. */
export function countTaskCall(run: Run, callee: string): number {
  const { recursion = DEFAULT_RECURSION_LIMIT } = run.budget.limits;
  if (run.depth < recursion) return run.depth++;
  const description = `More than ${recursion} calls are nested, the last of them to ${callee}. ` +
    "The recursion may be endless; the option limits.recursion sets this limit";
  throw new XsltError(juteCode("recursion"), description).escapeTo(0);
}

/** In a run that waits, loads resources one after another, so that a closure which wants them all is not called again for each. */
export function preload<T>(run: Run, references: readonly T[], load: (reference: T) => unknown): void {
  if (!run.waits || references.length < 2) return;
  bridge(
    run,
    (function* (): Task {
      for (const reference of references) {
        try {
          yield* retryAfterWaits(run, () => load(reference));
        } catch (error) {
          // The closure gets the same error when it asks for this resource.
          rethrowUncatchable(error);
        }
      }
    })(),
  );
}

/** Waits for a promise, and gives its value or throws its failure. */
export function* awaiting<T>(promise: Promise<T>): Task<T> {
  let outcome!: { value: T } | Thrown;
  const keep = (settled: typeof outcome): void => {
    outcome = settled;
  };
  yield new Pause(promise.then((value) => keep({ value }), (error) => keep({ error })));
  if ("error" in outcome) throw outcome.error;
  return outcome.value;
}

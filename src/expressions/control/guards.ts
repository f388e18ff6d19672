/** Evaluating so that an error can be caught: as closures, and as tasks. */
import { XsltError } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import type { Rollback } from "../../model/events/sink.ts";
import type { Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { flushOutput } from "../../dynamic_context/streams/streamed_document.ts";
import type { Form, Pusher } from "../expression.ts";
import type { Output, Resumable } from "../resumable/output.ts";

/** Returns an exception if a try at this depth may catch it, and otherwise rethrows it. */
function caught(error: unknown, depth: number): XsltError {
  if (error instanceof XsltError && error.catchableDepth > depth) return error;
  throw error;
}

/** Evaluates under a guard: gives the value, or the error if a try at this depth may catch it. */
export function guarded<A, R>(evaluate: Form<A, R>, context: Context, argument: A): R | XsltError {
  const { run } = context;
  const depth = run.tryDepth++;
  try {
    return evaluate(context, argument);
  } catch (error) {
    return caught(error, depth);
  } finally {
    run.tryDepth = depth;
  }
}

export function* resumeGuarded(evaluate: Resumable, context: Context, out: Output): Task<Sequence | XsltError> {
  const { run } = context;
  const depth = run.tryDepth++;
  try {
    return yield* evaluate(context, out);
  } catch (error) {
    return caught(error, depth);
  } finally {
    run.tryDepth = depth;
  }
}

/**
 * Whether an error belongs to the instruction that constructs the enclosing node, so that a try inside its content must
 * not catch it.
 */
export function bypassesTry(error: XsltError, { run }: Context, out: Receiver): boolean {
  return out.owns(error) && !run.dialect.catchesContentErrors;
}

function rolledBack(outcome: unknown, rollBack: Rollback, context: Context, out: Receiver): XsltError | undefined {
  if (!(outcome instanceof XsltError)) return undefined;
  rollBack();
  if (bypassesTry(outcome, context, out)) throw outcome;
  return outcome;
}

/** Pushes under a guard. If that fails with an error that may be caught, takes back the output and returns the error. */
export function attempt(push: Pusher, context: Context, out: Receiver): XsltError | undefined {
  const rollBack = out.mark();
  try {
    return rolledBack(guarded(push, context, out), rollBack, context, out);
  } finally {
    out.release();
  }
}

export function* resumeAttempt(push: Resumable, context: Context, out: Receiver): Task<XsltError | undefined> {
  // Output cannot be flushed while a rollback mark is set. With a try around each record, this is the only moment when
  // no mark is set.
  if (context.item instanceof OpenNode) yield* flushOutput(context.run);
  const rollBack = out.mark();
  try {
    return rolledBack(yield* resumeGuarded(push, context, out), rollBack, context, out);
  } finally {
    out.release();
  }
}

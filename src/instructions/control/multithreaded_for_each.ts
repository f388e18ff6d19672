import { ForEach } from "../../expressions/control/for_each.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import type { Operand } from "../../expressions/operand.ts";
import { resumableString } from "../../expressions/resumable/operands.ts";
import { finishCalls, pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { XsltError } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { count, itemAt } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { WorkerResult } from "../../dynamic_context/loop_sharing.ts";
import { obstacleIn } from "./thread_obstacles.ts";

/**
 * `xsl:for-each` with `saxon:threads`. In a run that has workers, they evaluate the action for items ahead, and their
 * results are replayed here in order. An item that a worker cannot finish just as this thread would, if only because it
 * fails, is evaluated here in its turn. So nothing that can be observed depends on the threads.
 */
export class MultithreadedForEach extends ForEach {
  /** The string that says how many threads to use. */
  declare readonly threads: Operand;

  /** Makes the loop. `threads` is evaluated once, with the outer focus, and only in a run that has workers. */
  constructor(select: Expression, action: Expression, separator?: Expression, threads: Expression = new Literal("2")) {
    super(select, action, separator);
    this.threads = this.operand(threads, { conditional: true, usage: "absorption" });
  }

  /** @internal A subclass of this one may have hooks. */
  protected override get isWatched(): boolean {
    return this.constructor !== MultithreadedForEach;
  }

  /** It may wait for its workers, as a call may for a resource. */
  protected override ownDependencies(): number {
    return super.ownDependencies() | Depends.RUN | Depends.CALLS;
  }

  /** Says on how many threads it runs, or why on one. */
  protected override label(): string {
    if (this.isWatched) return `${super.label()} on one thread, as the hooks of a subclass are not in the workers`;
    const mostThreads = threadsIn(this.threads.expression);
    const obstacle = obstacleIn(this.action.expression);
    if (obstacle?.isCertain) return `for-each on one thread, as each item ${obstacle.reason}`;
    const label = `for-each on ${mostThreads === Infinity ? "several" : mostThreads} threads`;
    return obstacle ? `${label}, but on one thread for an item that ${obstacle.reason}` : label;
  }

  /** @internal A loop over streamed nodes runs on one thread. */
  override elaborateStreamed(): Resumable | undefined {
    return super.elaborateResumable();
  }

  /** @internal */
  override elaborateResumable(): Resumable | undefined {
    const alone = super.elaborateResumable();
    if (!alone || this.isWatched) return alone;
    let shared: Resumable | undefined;
    return (context, out) => {
      if (!context.run.loopSharer) return alone(context, out);
      shared ??= obstacleIn(this.action.expression)?.isCertain ? alone : pushing(this.elaborateShared());
      return shared(context, out);
    };
  }

  /** The loop as it runs when there are workers to share it with. */
  private elaborateShared(): (context: Context, out: Receiver) => Task {
    const select = resumable(this.select.expression);
    const threadCount = this.elaborateThreads();
    const separator = this.separator && resumableString(this.separator);
    const { expression } = this.action;
    const action = resumable(expression);
    const variables = freeVariables(expression);
    return function* (context, out): Task {
      const items = yield* select(context, undefined);
      const size = count(items);
      const { run } = context;
      const between = separator && (yield* separator(context));
      const threads = yield* threadCount(context);
      const loop = { action: expression, variables, items, threads, isCollected: out.collecting };
      const shared = threads > 1 && size > 1 ? run.loopSharer?.share(loop, context) : undefined;
      try {
        for (let i = 0; i < size; i++) {
          run.budget.tick();
          if (between !== undefined && i > 0) out.text(between);
          const waiting = shared?.next();
          const result = waiting && (yield* waiting);
          if (result && replay(result, context, out)) continue;
          yield* action(context.at(itemAt(items, i)!, i + 1, size), out);
          if (run.tailCall) yield* finishCalls(run, out);
        }
      } finally {
        shared?.close();
      }
    };
  }

  /** As the number changes no result, one that makes no sense means a single thread. */
  private elaborateThreads(): (context: Context) => Task<number> {
    const text = resumableString(this.threads);
    return function* (context): Task<number> {
      return Math.floor(Number(yield* text(context))) || 1;
    };
  }

  /** @internal */
  override flow(): NodeFlow {
    return { runs: "workers" };
  }
}

/** The number that `saxon:threads` gives if it is written out, and otherwise Infinity. */
export function threadsIn(threads: Expression): number {
  return threads instanceof Literal ? Math.floor(Number(String(threads.value))) : Infinity;
}

/**
 * Adds a worker's result to the output. If that fails, this adds nothing and returns false, so that the item is evaluated
 * again and the error gets the location of the instruction that causes it.
 */
function replay({ items, messages }: WorkerResult, { run }: Context, out: Receiver): boolean {
  const rollBack = out.mark();
  try {
    out.sequence(items);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    rollBack();
    return false;
  } finally {
    out.release();
  }
  for (const message of messages) run.settings.onMessage?.(message);
  return true;
}

/** The local variables that an expression reads and does not bind. */
function freeVariables(whole: Expression): Variable[] {
  const parts = [whole];
  const read = new Set<Variable>();
  const bound = new Set<Variable>();
  for (const part of parts) {
    if (part instanceof VariableReference) read.add(part.variable);
    for (const variable of part.variables()) bound.add(variable);
    for (const { expression } of part.operands()) parts.push(expression);
  }
  return [...read].filter((variable) => !bound.has(variable));
}

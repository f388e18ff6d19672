import { Closure } from "../../model/function_item.ts";
import { head, type Item, scan, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { untilStopped } from "../../dynamic_context/tasks/coroutines.ts";
import { retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import { type Evaluator, Expression, type ItemScanner } from "../expression.ts";
import { Depends } from "../traits.ts";
import { isStreaming, needsOf } from "./needs.ts";
import { Log, type Outcome, outcomeOf } from "./outcome.ts";
import type { Resumable } from "./output.ts";
import { HeldItems } from "../../dynamic_context/streams/held_items.ts";
import type { Consumer } from "../../dynamic_context/streams/open_node.ts";

/** The logs of one evaluation of a closure. There are two for each slot, and the construct's own is at index -1. */
export class Logs {
  private readonly logs: Log[] = [];

  /** @param unwinds As for `bridge`. */
  constructor(readonly owner?: Expression, private readonly unwinds = true) {}

  at(index: number): Log {
    return this.logs[index + 1] ??= new Log(this.unwinds);
  }

  rewind(): void {
    this.logs.forEach((log) => {
      log.position = 0;
    });
  }
}

/**
 * Holds, for a run, the logs of the closure that is now being called. Its slots read their recorded values from these.
 */
const activeLogs = (): { current: Logs } => ({ current: new Logs() });

/**
 * If a construct is being evaluated with slots, returns its own log. There it records what it evaluates besides its
 * operands, so that a repeated call does not evaluate that again.
 */
export function ownLog(construct: Expression, run: Run): Log | undefined {
  const logs = run.store(activeLogs).current;
  return logs.owner === construct ? logs.at(-1) : undefined;
}

/** Calls a closure that was elaborated with slots, and calls it again after each wait until it completes. */
export function replaying<T>(closure: Evaluator<T>, context: Context, logs: Logs): Task<T> {
  const store = context.run.store(activeLogs);
  return retryAfterWaits(context.run, () => {
    const outer = store.current;
    logs.rewind();
    store.current = logs;
    try {
      return closure(context);
    } finally {
      store.current = outer;
    }
  });
}

/** How a slot's operand is evaluated. */
export interface SlotOptions {
  /** Whether its parent asks for one value at most, however often. */
  readonly isSingle: boolean;
  /** Whether open nodes can be left unbuilt, because the parent only inspects them. */
  readonly leavesOpen: boolean;
  /** Whether the parent calls the functions that it gives. Their results are then logged too, in the next log. */
  readonly isCalled: boolean;
}

/** Adds the items to an array as they come, so that those before an error are not lost. */
function* gather(resume: Resumable, context: Context, held: HeldItems, leavesOpen: boolean, takesOne: boolean): Task {
  const keep: Consumer = leavesOpen ? (item) => held.add(item) : held.keep;
  if (!takesOne) return void (yield* resume(context, keep));
  yield* untilStopped((stop) =>
    resume(context, function* (item): Task {
      yield* keep(item) ?? [];
      stop();
    })
  );
}

/** Stands in for an operand while its parent is elaborated. It gives the parent's closure what a task has computed. */
export class Slot extends Expression {
  /** How much the parent asks for: the first item, items until it has enough, or the value. */
  private wanted: "first" | "some" | "all" = "first";

  constructor(
    private readonly original: Expression,
    private readonly resume: Resumable,
    /** The index of this slot's log in `Logs`. */
    readonly index: number,
    private readonly options: SlotOptions,
  ) {
    super();
    this.location = original.location;
  }

  protected override inferType(): SequenceType {
    return this.original.type;
  }

  protected override ownDependencies(): number {
    return this.original.dependencies;
  }

  override get properties(): number {
    return this.original.properties;
  }

  protected override label(): string {
    return "slot";
  }

  override toString(): string {
    return this.original.toString();
  }

  /** How much of the operand is evaluated. One that has effects is evaluated in full. */
  get extent(): "first" | "some" | "all" {
    const { type, dependencies } = this.original;
    return type.allowsMany && !(dependencies & Depends.EFFECTS) ? this.wanted : "all";
  }

  /** Evaluates the operand, no further than the parent's own closures would. */
  evaluate(context: Context): Task<Outcome> {
    const { resume, original } = this;
    const wanted = this.extent;
    const leavesOpen = this.options.leavesOpen && isStreaming(needsOf(original), context);
    if (wanted === "all" && !leavesOpen) return outcomeOf(resume(context, undefined));
    const held = new HeldItems(context.run);
    return outcomeOf(gather(resume, context, held, leavesOpen, wanted === "first"), held.items);
  }

  private outcome(context: Context): Outcome {
    const log = context.run.store(activeLogs).current.at(this.index);
    return log[this.options.isSingle ? "first" : "next"](context.run, () => this.evaluate(context));
  }

  override elaborateSequence(): Evaluator<Sequence> {
    this.wanted = "all";
    return (context) => this.outcome(context).value;
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    if (this.options.isCalled) return (context) => this.logged(head(this.outcome(context).value), context.run);
    if (!this.type.allowsMany) return super.elaborateItem();
    return (context) => {
      const outcome = this.outcome(context);
      return head(outcome.items) ?? head(outcome.value);
    };
  }

  override elaborateScan(): ItemScanner {
    if (this.wanted === "first") this.wanted = "some";
    return (context, visit) => {
      const outcome = this.outcome(context);
      if (scan(outcome.items, visit)) return true;
      if (outcome.error) throw outcome.error;
      return false;
    };
  }

  private logged(item: Item | undefined, run: Run): Item | undefined {
    if (!(item instanceof Closure) || !item.resume) return item;
    const { signature, name, resume } = item;
    const log = run.store(activeLogs).current.at(this.index + 1);
    return new Closure(signature, (args) => log.next(run, () => outcomeOf(resume(args))).value, name);
  }
}

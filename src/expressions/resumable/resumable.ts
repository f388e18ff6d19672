/**
 * The resumable form of any expression. Each evaluation takes the cheapest way that is open to it: the ordinary
 * closures, the form that the construct has written, or its closures over slots.
 */
import { located } from "../../model/error.ts";
import { Receiver } from "../../model/events/receiver.ts";
import { concatenate, count, EMPTY, type Item, itemAt, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { type Cardinality, MANY } from "../../model/types/sequence_type.ts";
import type { Context } from "../../runtime/context.ts";
import { type Consumer, OpenNode, wholeOf } from "../../runtime/streams/open_node.ts";
import { inLockstep } from "../../runtime/tasks/coroutines.ts";
import { isPlainRun, patiently, Suspension } from "../../runtime/tasks/drivers.ts";
import type { Evaluator, Expression, Pusher } from "../expression.ts";
import type { Operand } from "../operand.ts";
import { Depends } from "../traits.ts";
import { isPausing, isStreaming, type Needs, needsOf, readersOf, withWholeRoots } from "./needs.ts";
import { Log, Outcome, outcomeOf } from "./outcome.ts";
import { emit, itemByItem, type Output, type Resumable } from "./output.ts";
import { scanning } from "./scanning.ts";
import { replaying, Slot } from "./slot.ts";
import { isStrict, Slotted } from "./slotted.ts";
import { Use } from "./stream_traits.ts";

/** Evaluates with the operands that read what is being streamed side by side. */
type Forked = (context: Context, out: Output, readers: readonly Operand[]) => Task<Sequence>;

const OBSERVABLE = Depends.EFFECTS | Depends.CALLS;
const MAY_BE_STREAMED = Depends.ITEM | Depends.ROOT | Depends.VARIABLES | Depends.STATE;
const forms = new WeakMap<Expression, Resumable>();

/** Elaborates an expression to its resumable form. The work is put off until it is first evaluated. */
export function resumable(expression: Expression): Resumable {
  let form = forms.get(expression);
  if (!form) {
    const elaboration = new Elaboration(expression);
    form = (context, out) => elaboration.resume(context, out);
    forms.set(expression, form);
  }
  return form;
}

/** Whether the closures of an expression will do. */
export function isPlain(expression: Expression, context: Context): boolean {
  const needs = needsOf(expression);
  return !isStreaming(needs, context) && !isPausing(needs, context);
}

/** Elaborates an operand to a task that gives what one of its closures would, such as its effective boolean value. */
export function resumableAs<T>(
  operand: Operand,
  elaborate: (expression: Expression) => Evaluator<T>,
): (context: Context) => Task<T> {
  const { expression, usage } = operand,
    options = { isSingle: true, leavesOpen: usage === "inspection", isCalled: false };
  let plain: Evaluator<T> | undefined, slot: Slot | undefined, overSlot: Evaluator<T> | undefined;
  return function* (context): Task<T> {
    const needs = needsOf(expression);
    if (!isStreaming(needs, context) && (!isPausing(needs, context) || isRetryable(expression))) {
      const evaluate = plain ??= elaborate(expression);
      return isPausing(needs, context) ? yield* patiently(context.run, () => evaluate(context)) : evaluate(context);
    }
    slot ??= new Slot(expression, resumable(expression), 0, options);
    overSlot ??= elaborate(slot);
    const log = new Log();
    yield* log.record(slot.evaluate(context));
    return yield* replaying(overSlot, context, [log]);
  };
}

/** Does something for one item of a loop. The size is 0 where the items come as they are read. */
export type Turn = (item: Item, position: number, size: number) => Task<unknown> | void;

/** Elaborates to a loop over the items of an operand. */
export function resumableLoop(
  { expression }: Operand,
  needsSize: boolean,
): (context: Context, turn: Turn) => Task<unknown> {
  const select = resumable(expression);
  return function* (context, turn): Task<unknown> {
    let position = 0, size = 0;
    const consume: Consumer = (item) => {
      context.run.budget.tick();
      position++;
      return turn(item, position, size);
    };
    if (!needsSize && isStreaming(needsOf(expression), context)) return yield* select(context, consume);
    const items = yield* select(context, undefined);
    size = count(items);
    // Not by way of `emit`, since the last turn may leave a tail call.
    for (let i = 0; i < size; i++) {
      const task = consume(itemAt(items, i)!);
      if (task) yield* task;
    }
  };
}

/** Whether starting the closures afresh after a wait cannot be observed, and will not be needed often. */
function isRetryable(expression: Expression): boolean {
  return !(expression.dependencies & OBSERVABLE) && !needsOf(expression).waitsOften;
}

/** The ways of evaluating one expression, each made when it is first taken. */
class Elaboration {
  private needs: Needs | undefined = undefined;
  private evaluate: Evaluator<Sequence> | undefined = undefined;
  private push: Pusher | undefined = undefined;
  private paused: Resumable | undefined = undefined;
  /** These two are null if the construct has none. */
  private scan: Resumable | null | undefined = undefined;
  private streamed: Resumable | null | undefined = undefined;
  private slotted: Slotted | undefined = undefined;

  constructor(private readonly expression: Expression) {}

  resume(context: Context, out: Output): Task<Sequence> {
    const { expression } = this;
    // Most evaluations can be told to be plain without looking at the expression.
    if (!(expression.dependencies & MAY_BE_STREAMED) && isPlainRun(context.run)) return this.plainly(context, out);
    const needs = this.needs ??= needsOf(expression);
    if (isStreaming(needs, context)) return this.stream(context, out);
    if (!isPausing(needs, context)) return this.plainly(context, out);
    if (isRetryable(expression)) return this.retrying(context, out);
    this.paused ??= expression.elaborateResumable() ?? ((context, out) => this.overSlots.resume(context, out, []));
    return this.paused(context, out);
  }

  private get overSlots(): Slotted {
    return this.slotted ??= new Slotted(this.expression, resumable);
  }

  private *plainly(context: Context, out: Output): Task<Sequence> {
    if (out instanceof Receiver) {
      this.pusher(context, out);
      return EMPTY;
    }
    const value = this.evaluator(context);
    return out ? yield* emit(value, context, out) : value;
  }

  private get pusher(): Pusher {
    return this.push ??= this.expression.elaboratePush();
  }

  private get evaluator(): Evaluator<Sequence> {
    return this.evaluate ??= this.expression.elaborateSequence();
  }

  private *retrying(context: Context, out: Output): Task<Sequence> {
    const { run } = context;
    if (!(out instanceof Receiver)) {
      return yield* emit(yield* patiently(run, () => this.evaluator(context)), context, out);
    }
    const rollBack = out.mark();
    try {
      yield* patiently(run, () => {
        try {
          this.pusher(context, out);
        } catch (error) {
          if (error instanceof Suspension) rollBack();
          throw error;
        }
      });
    } finally {
      out.release();
    }
    return EMPTY;
  }

  private stream(context: Context, out: Output): Task<Sequence> {
    const { expression } = this;
    if (this.scan === undefined) this.scan = (expression.streamTraits().sorts && scanning(expression)) || null;
    if (this.scan && context.item instanceof OpenNode) return this.scan(context, out);
    const readers = readersOf(expression, context);
    if (!readers) return this.onWholeNodes(context, out);
    if (readers.length > 1) return this.forked(readers)?.(context, out, readers) ?? this.onWholeNodes(context, out);
    if (this.streamed === undefined) this.streamed = expression.elaborateStreamed() ?? null;
    if (this.streamed) return this.streamed(context, out);
    const { use } = expression.streamTraits();
    if (use === Use.RETURNS) return emit(this.sameNode(context), context, out, expression.location);
    return use ? this.onWholeNodes(context, out) : this.overSlots.resume(context, out, readers);
  }

  /** The value of a construct such as `.` or `self::a`. Another handle on the context node would not be open. */
  private sameNode(context: Context): Sequence {
    const value = this.evaluator(context), { item } = context;
    return item instanceof OpenNode && value instanceof XdmNode && value.is(item) ? item : value;
  }

  /** The way that is always open, at the price of holding the nodes. */
  private *onWholeNodes(context: Context, out: Output): Task<Sequence> {
    return yield* this.resume(yield* withWholeRoots(this.needs!, context), out);
  }

  private forked(readers: readonly Operand[]): Forked | undefined {
    const { expression } = this, { concatenates } = expression.streamTraits();
    if (concatenates !== "freely" && expression.dependencies & OBSERVABLE) return undefined;
    if (concatenates) return (context, out) => concatenateInLockstep(expression.operands(), readers, context, out);
    return readers.every(isStrict) && expression.variables().length === 0
      ? (...args) => this.overSlots.resume(...args)
      : undefined;
  }
}

/** The first reader's items go out as they come. Those of the others are held until it is their turn. */
function* concatenateInLockstep(
  operands: readonly Operand[],
  readers: readonly Operand[],
  context: Context,
  out: Output,
): Task<Sequence> {
  const outcomes = new Map<Operand, Outcome>();
  const read = function* (operand: Operand): Task {
    const task = resumable(operand.expression)(context, operand === readers[0] ? out : undefined);
    outcomes.set(operand, operand === readers[0] ? new Outcome(yield* task) : yield* outcomeOf(task));
  };
  let result: Sequence = EMPTY;
  for (const operand of operands) {
    if (operand === readers[0]) yield* inLockstep(context.run, readers.map(read));
    const { expression } = operand, held = outcomes.get(operand);
    const part = held ? emit(held.value, context, out, expression.location) : resumable(expression)(context, out);
    result = concatenate(result, yield* part);
  }
  return result;
}

/** Whether a subclass has closures of its own, which the resumable form of its parent class would pass by. */
export function overridesClosures(expression: Expression, parent: Expression): boolean {
  return expression.elaboratePush !== parent.elaboratePush || expression.elaborateSequence !== parent.elaborateSequence;
}

/** Elaborates to the values of some operands, one after another. */
export function inSequence(operands: readonly Operand[]): Resumable {
  const parts = operands.map(({ expression }) => resumable(expression));
  return function* (context, out): Task<Sequence> {
    let result: Sequence = EMPTY;
    for (const part of parts) result = concatenate(result, yield* part(context, out));
    return result;
  };
}

/** Elaborates to the string of an operand that gives exactly one. */
export function resumableString(operand: Operand): (context: Context) => Task<string> {
  return resumableAs(operand, (expression) => expression.elaborateString() as Evaluator<string>);
}

/** Elaborates an operand that `isAlias`. An open node stays so. */
export function resumableItem({ expression }: Operand): (context: Context) => Task<Item | undefined> {
  const select = resumable(expression);
  return function* (context): Task<Item | undefined> {
    let found: Item | undefined;
    yield* select(context, (item) => {
      found = item;
    });
    return found;
  };
}

/** Elaborates a construct that makes something of each item of an operand, for which it needs the item whole. */
export function eachWhole(
  construct: Expression,
  { expression }: Operand,
  make: (item: Item, context: Context) => Sequence,
): Resumable {
  const items = resumable(expression);
  return itemByItem(construct, (context, consume) =>
    items(context, function* (item): Task {
      yield* emit(make(item instanceof OpenNode ? yield* item.whole() : item, context), context, consume);
    }));
}

/**
 * Elaborates a construct that gives the items of an operand, perhaps converted, if their number is right.
 * @param check Is given each item; and two items or none, to fail, if the cardinality rules that out.
 */
export function eachChecked(
  construct: Expression,
  operand: Operand,
  cardinality: Cardinality,
  check: (items: Sequence) => Sequence,
): Resumable {
  const items = resumable(operand.expression), needsWhole = operand.usage !== "transmission";
  const checked = (value: Sequence): Sequence => {
    try {
      return check(value);
    } catch (error) {
      throw located(error, construct.location);
    }
  };
  return itemByItem(construct, function* (context, consume): Task {
    let first: Item | undefined;
    yield* items(context, function* (given): Task {
      const item = needsWhole ? yield* wholeOf(given) : given;
      if (first !== undefined && !(cardinality & MANY)) checked([first, item]);
      first ??= item;
      yield* emit(checked(item), context, consume);
    });
    if (first === undefined) checked(EMPTY);
  });
}

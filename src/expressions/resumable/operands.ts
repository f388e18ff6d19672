/** Helpers with which the constructs that have their own resumable form evaluate their operands. */
import { located } from "../../model/error.ts";
import { concatenate, count, EMPTY, type Item, itemAt, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { type Cardinality, MANY } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { type Consumer, OpenNode, wholeOf } from "../../dynamic_context/streams/open_node.ts";
import { retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import type { Evaluator, Expression } from "../expression.ts";
import type { Operand } from "../operand.ts";
import { isPausing, isRetryable, isStreaming, needsOf } from "./needs.ts";
import { emit, itemByItem, type Resumable } from "./output.ts";
import { resumable } from "./resumable.ts";
import { Logs, replaying, Slot } from "./slot.ts";

/** Elaborates an operand to a task that gives what one of its closures would, such as its effective boolean value. */
export function resumableAs<T>(
  operand: Operand,
  elaborate: (expression: Expression) => Evaluator<T>,
): (context: Context) => Task<T> {
  const { expression, usage } = operand;
  const options = { isSingle: true, leavesOpen: usage === "inspection", isCalled: false };
  let plain: Evaluator<T> | undefined;
  let slot: Slot | undefined;
  let overSlot: Evaluator<T> | undefined;
  return function* (context): Task<T> {
    const needs = needsOf(expression);
    if (!isStreaming(needs, context) && (!isPausing(needs, context) || isRetryable(expression))) {
      const evaluate = plain ??= elaborate(expression);
      return isPausing(needs, context)
        ? yield* retryAfterWaits(context.run, () => evaluate(context))
        : evaluate(context);
    }
    slot ??= new Slot(expression, resumable(expression), 0, options);
    overSlot ??= elaborate(slot);
    const logs = new Logs();
    yield* logs.at(0).record(slot.evaluate(context));
    return yield* replaying(overSlot, context, logs);
  };
}

/** Elaborates to the string of an operand that gives exactly one. */
export function resumableString(operand: Operand): (context: Context) => Task<string> {
  return resumableAs(operand, (expression) => expression.elaborateString() as Evaluator<string>);
}

/** Elaborates an operand for which `isAlias` holds. An open node is returned as it is, without being built. */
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

/** Elaborates to the values of some operands, one after another. */
export function inSequence(operands: readonly Operand[]): Resumable {
  const parts = operands.map(({ expression }) => resumable(expression));
  return function* (context, out): Task<Sequence> {
    let result: Sequence = EMPTY;
    for (const part of parts) result = concatenate(result, yield* part(context, out));
    return result;
  };
}

/** Processes one item of a loop. The size is 0 if the items are streamed, since it is not known. */
export type LoopStep = (item: Item, position: number, size: number) => Task<unknown> | void;

/** Elaborates to a loop over the items of an operand. */
export function resumableLoop(
  { expression }: Operand,
  needsSize: boolean,
): (context: Context, step: LoopStep) => Task<unknown> {
  const select = resumable(expression);
  return function* (context, step): Task<unknown> {
    let position = 0;
    let size = 0;
    const consume: Consumer = (item) => {
      context.run.budget.tick();
      position++;
      return step(item, position, size);
    };
    if (!needsSize && isStreaming(needsOf(expression), context)) return yield* select(context, consume);
    const items = yield* select(context, undefined);
    size = count(items);
    // This loop does not use `emit`, since the last iteration may leave a tail call.
    for (let i = 0; i < size; i++) {
      const task = consume(itemAt(items, i)!);
      if (task) yield* task;
    }
  };
}

/** Elaborates a construct that makes something of each item of an operand, for which it needs the item whole. */
export function eachWhole(
  construct: Expression,
  { expression }: Operand,
  make: (item: Item, context: Context) => Sequence,
): Resumable {
  const items = resumable(expression);
  function* take(item: Item, context: Context, consume: Consumer): Task {
    yield* emit(make(item instanceof OpenNode ? yield* item.whole() : item, context), context, consume);
  }
  return itemByItem(construct, (context, consume) => items(context, (item) => take(item, context, consume)));
}

/**
 * Elaborates a construct that gives the items of an operand, perhaps converted, if their number is right.
 * @param check Is called with each item. If the cardinality is wrong, it is called with two items or none, so that it
 * raises the error.
 */
export function eachChecked(
  construct: Expression,
  operand: Operand,
  cardinality: Cardinality,
  check: (items: Sequence) => Sequence,
): Resumable {
  const items = resumable(operand.expression);
  const needsWhole = operand.usage !== "transmission";
  const checked = (value: Sequence): Sequence => {
    try {
      return check(value);
    } catch (error) {
      throw located(error, construct.location);
    }
  };
  function* take(given: Item, seen: { first?: Item }, context: Context, consume: Consumer): Task {
    const item = needsWhole ? yield* wholeOf(given) : given;
    if (seen.first !== undefined && !(cardinality & MANY)) checked([seen.first, item]);
    seen.first ??= item;
    yield* emit(checked(item), context, consume);
  }
  return itemByItem(construct, function* (context, consume): Task {
    const seen: { first?: Item } = {};
    yield* items(context, (item) => take(item, seen, context, consume));
    if (seen.first === undefined) checked(EMPTY);
  });
}

/** Whether a subclass has closures of its own, which the resumable form of its parent class would bypass. */
export function overridesClosures(expression: Expression, parent: Expression): boolean {
  return expression.elaboratePush !== parent.elaboratePush || expression.elaborateSequence !== parent.elaborateSequence;
}

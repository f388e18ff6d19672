/** Where the resumable form of an expression sends its items. */
import type { Location } from "../../model/error.ts";
import { located } from "../../model/error.ts";
import { Receiver } from "../../model/events/receiver.ts";
import { concatenate, count, EMPTY, itemAt, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { HeldItems } from "../../dynamic_context/streams/held_items.ts";
import { type Consumer, OpenNode } from "../../dynamic_context/streams/open_node.ts";

/** A receiver; a consumer, which may be handed open nodes; or undefined, to have the items returned. */
export type Output = Receiver | Consumer | undefined;

/** @internal The form of an expression that can be suspended. It returns the items only if there is no `out`. */
export type Resumable = (context: Context, out: Output) => Task<Sequence>;

/** Sends a value. An open node is copied as it is read, or else built whole, unless it goes to a consumer. */
export function* emit(value: Sequence, { run }: Context, out: Output, location?: Location): Task<Sequence> {
  if (typeof out === "function") {
    // A pending tail call adds its items after this value. It is set aside so that calls inside the consumer do not
    // make it.
    const { tailCall } = run;
    run.tailCall = undefined;
    for (let i = 0, size = count(value); i < size; i++) {
      const task = out(itemAt(value, i)!);
      if (task) yield* task;
    }
    run.tailCall = tailCall;
    return EMPTY;
  }
  if (value instanceof OpenNode) {
    if (out && !out.collecting) {
      yield* value.copyTo(out, true, (node) => out.copy(node));
      return EMPTY;
    }
    value = yield* value.whole();
  }
  if (!out) return value;
  try {
    out.sequence(value);
  } catch (error) {
    throw located(error, location);
  }
  return EMPTY;
}

/** The resumable form of a construct that pushes events. */
export function pushing(push: (context: Context, out: Receiver) => Task<unknown>): Resumable {
  return function* (context, out): Task<Sequence> {
    const receiver = out instanceof Receiver ? out : new Receiver();
    yield* push(context, receiver);
    return receiver === out ? EMPTY : yield* emit(receiver.items, context, out);
  };
}

/** The resumable form of a construct that finds its items one by one. */
export function itemByItem(
  { location }: { readonly location: Location | undefined },
  produce: (context: Context, consume: Consumer) => Task<unknown>,
): Resumable {
  return function* (context, out): Task<Sequence> {
    if (out) {
      yield* produce(context, out instanceof Receiver ? (item) => emit(item, context, out, location) : out);
      return EMPTY;
    }
    const { items, keep } = new HeldItems(context.run);
    yield* produce(context, keep);
    return items.length === 1 ? items[0] : items;
  };
}

/** Makes the tail calls that a body has left. Without an `out`, returns `result` followed by their results. */
export function* finishCalls(run: Run, out: Output, result: Sequence = EMPTY): Task<Sequence> {
  for (let call = run.tailCall; call !== undefined; call = run.tailCall) {
    run.tailCall = undefined;
    result = concatenate(result, yield* call.resume(out));
  }
  return result;
}

/** Sends the value that a task gives. */
export function* emitting(task: Task<Sequence>, context: Context, out: Output): Task<Sequence> {
  return yield* emit(yield* task, context, out);
}

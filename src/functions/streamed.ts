/** The ways in which a function reads a streamed first argument without holding it. */
import { emit, itemByItem, type Resumable } from "../expressions/resumable/output.ts";
import { resumable } from "../expressions/resumable/resumable.ts";
import { numberValue } from "../model/accessors.ts";
import { located } from "../model/error.ts";
import { EMPTY, head, type Item, type Sequence, toArray } from "../model/sequence.ts";
import type { Task } from "../model/task.ts";
import { XS_STRING } from "../model/types/atomic_type.ts";
import type { Context } from "../dynamic_context/context.ts";
import { untilStopped } from "../dynamic_context/tasks/coroutines.ts";
import type { BuiltInCall } from "./built_in_call.ts";

/** What a function does with the items of its first argument. */
export interface Reading {
  /** Takes the next item. It may be an open node. */
  each(item: Item, position: number): Task<unknown> | void;
  /** Called after the last item, unless the reading was stopped. */
  end?(size: number): Task<unknown> | void;
}

/** What a `Reading` has to work with. */
export interface StreamedCall {
  /** The values of the other arguments. */
  readonly rest: readonly Sequence[];
  readonly context: Context;
  readonly call: BuiltInCall;
  /** Adds to the result. */
  give(value: Sequence): Task<unknown>;
  stop(): never;
}

type Streamed = (call: BuiltInCall) => Resumable;

export function reading(begin: (reader: StreamedCall) => Reading): Streamed {
  return (call) => {
    const [first, ...others] = call.args.map(resumable);
    function* read({ each, end }: Reading, context: Context): Task {
      let position = 0;
      yield* first(context, (item) => {
        position++;
        return each(item, position);
      });
      const task = end?.(position);
      if (task) yield* task;
    }
    return itemByItem(call, function* (context, consume): Task {
      const rest: Sequence[] = [];
      const give = (value: Sequence): Task<unknown> => emit(value, context, consume);
      for (const other of others) rest.push(yield* other(context, undefined));
      try {
        yield* untilStopped((stop) => read(begin({ rest, context, call, give, stop }), context));
      } catch (error) {
        throw located(error, call.location);
      }
    });
  };
}

/** Gives the items from one index up to but excluding another, counted from 0. */
export function between(range: (...rest: (number | undefined)[]) => readonly [from: number, to: number]): Streamed {
  return reading(({ rest, give, stop }) => {
    const [from, to] = range(...rest.map((value) => numberValue(head(value))));
    return {
      *each(item, position): Task {
        if (position > from && position <= to) yield* give(item);
        if (!(position < to)) stop();
      },
    };
  });
}

/** At least this many values are collected before they are reduced. */
export const BATCH = 1024;

/**
 * Streams a function of atomic values whose result can stand in for the values that it came from, as a sum can. Each
 * batch of values is reduced to the function's result for it.
 */
export const reducingInBatches: Streamed = reading(({ rest, context, call: { definition, site }, give }) => {
  const others = definition.declared.parameters.slice(1).map(({ type }, i) => {
    const value = head(rest[i] ?? EMPTY);
    return type.item === XS_STRING ? value?.toString() : value;
  });
  let values: Item[] = [];
  let most = BATCH;
  const result = (): Sequence => definition.implementation(...[values, ...others, context, site] as never[]) ?? EMPTY;
  return {
    each(value): void {
      if (values.push(value) < most) return;
      values = [...toArray(result())];
      most = Math.max(BATCH, 2 * values.length);
    },
    end: () => give(result()),
  };
});

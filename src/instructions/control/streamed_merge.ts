/** `xsl:merge` with a streamed source (XSLT 15.4): it holds the next item of each input, and the current group. */
import type { Location } from "../../model/error.ts";
import type { Evaluator } from "../../expressions/expression.ts";
import type { Operand } from "../../expressions/operand.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import { stringValue } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { type Item, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { HeldItems } from "../../dynamic_context/streams/held_items.ts";
import { wholeOf } from "../../dynamic_context/streams/open_node.ts";
import { Cursor } from "../../dynamic_context/tasks/coroutines.ts";
import { retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import { failAsUnsorted, mergeGroupOf, type MergeSource } from "./merge_source.ts";
import { elaborateKey, type Ordering } from "./sort_key.ts";
import { comparatorOf } from "./sort_order.ts";
import { withSourceDocument } from "./source_document.ts";

interface Row {
  readonly item: Item;
  readonly source: number;
  readonly keys: readonly (Atomic | undefined)[];
}

type Compare = (a: Row, b: Row) => number;
/** Gives the rows of one input sequence, in order. */
type Input = (yieldRow: (row: Row) => Task) => Task<unknown>;

const keyOf = ({ keys }: Row): Atomic[] => keys.filter((key) => key !== undefined);

export function streamedMerge(
  sources: readonly MergeSource<Operand>[],
  action: Operand,
  orderingsOf: Evaluator<Ordering[]>,
  location: Location | undefined,
): Resumable {
  const inputsOf = sources.map(elaborateInputs);
  const act = resumable(action.expression);
  const needsSize = (action.expression.dependencies & Depends.SIZE) !== 0;
  return pushing(function* (context, out): Task {
    const { run, state } = context;
    const orderings = yield* retryAfterWaits(run, () => orderingsOf(context));
    const compare: Compare = (a, b) => {
      const columns = orderings.map((ordering, i) => ({ ordering, values: [a.keys[i], b.keys[i]], location }));
      return comparatorOf(columns, run.timezone, "XTTE2230")(0, 1);
    };
    const actOn = (rows: readonly Row[], position: number, size: number): Task<unknown> => {
      const inner = context.at(rows[0].item, position, size);
      inner.state = state.with({ mergeGroup: mergeGroupOf(rows, keyOf(rows[0]), sources) });
      return act(inner, out);
    };
    const inputs: Input[] = [];
    const held: Row[][] = [];
    const counted = new HeldItems(run);
    for (const each of inputsOf) inputs.push(...yield* each(context, orderings, compare));
    let position = 0;
    yield* merged(run, inputs, compare, function* (rows): Task {
      position++;
      if (!needsSize) return void (yield* actOn(rows, position, 0));
      held.push(rows);
      for (const { item } of rows) counted.add(item);
    });
    for (const [i, rows] of held.entries()) yield* actOn(rows, i + 1, held.length);
  });
}

/** Hands on each run of rows that have the same key, with those of an earlier input first. */
function* merged(run: Run, inputs: readonly Input[], compare: Compare, take: (rows: Row[]) => Task): Task {
  const cursors = inputs.map((input) => new Cursor(run, input));
  const heads: (Row | undefined)[] = [];
  try {
    for (const cursor of cursors) heads.push(yield* cursor.next());
    for (;;) {
      const least = heads.reduce((a, b) => a && (!b || compare(a, b) <= 0) ? a : b, undefined);
      const rows: Row[] = [];
      const counted = new HeldItems(run);
      if (!least) return;
      for (const [i, cursor] of cursors.entries()) {
        let row = heads[i];
        for (; row && compare(least, row) === 0; row = yield* cursor.next()) {
          rows.push(row);
          counted.add(row.item);
        }
        heads[i] = row;
      }
      yield* take(rows);
    }
  } finally {
    for (const cursor of cursors) cursor.close();
  }
}

/** Elaborates to the inputs of a source: one for each of its anchors. */
function elaborateInputs(
  { anchors, select, keys, reading, needsSorting, location }: MergeSource<Operand>,
  source: number,
): (context: Context, orderings: readonly Ordering[], compare: Compare) => Task<Input[]> {
  const items = resumable(select.expression);
  const values = keys.map(elaborateKey);
  return function* (context, orderings, compare): Task<Input[]> {
    const { run } = context;
    const inputAt = (focus: Context): Input =>
      function* (yieldRow): Task {
        const unsorted: Row[] = [];
        const counted = new HeldItems(run);
        let last: Row | undefined;
        yield* items(focus, function* (given): Task {
          run.budget.tick();
          const item = yield* wholeOf(given);
          const inner = context.focusOn(item);
          const row = {
            item,
            source,
            keys: yield* retryAfterWaits(run, () => values.map((key, i) => key(inner, orderings[i]))),
          };
          if (needsSorting) {
            counted.add(item);
            return void unsorted.push(row);
          }
          if (last && compare(last, row) > 0) failAsUnsorted(keyOf(last), keyOf(row), location);
          last = row;
          yield* yieldRow(row);
        });
        for (const row of unsorted.sort(compare)) yield* yieldRow(row);
      };
    // The inputs are interleaved, so each needs its own copy of the local variables.
    const withOwnFrame = (item: Item | undefined, position: number, size: number): Context => {
      const inner = item === undefined ? context.fork() : context.at(item, position, size);
      inner.frame = context.frame.slice();
      return inner;
    };
    if (!anchors) return [inputAt(withOwnFrame(undefined, 1, 1))];
    return toArray(yield* resumable(anchors.expression)(context, undefined)).map((anchor, i, { length }): Input =>
      reading
        ? (yieldRow) =>
          withSourceDocument(
            stringValue(anchor),
            reading,
            context,
            (node) => inputAt(withOwnFrame(node, i + 1, length))(yieldRow),
          )
        : inputAt(withOwnFrame(anchor, i + 1, length))
    );
  };
}

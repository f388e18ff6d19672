/** `fn:index-of`, which builds a hash table for a long sequence that is searched repeatedly. */
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { CODEPOINT_COLLATION, type Collation } from "../../model/atomic/collation.ts";
import { isSameValue } from "../../model/atomic/compare.ts";
import { isNotANumber, isNumeric, promoteToDouble } from "../../model/atomic/numeric.ts";
import { textOf } from "../../model/atomic/strings.ts";
import { groupedBy } from "../../model/collections/grouped.ts";
import { identityOf, type SameKey } from "../../model/collections/same_key.ts";
import type { Run } from "../../dynamic_context/run.ts";

const SHORTEST = 64;
/** Making a table costs about as much as this many searches. */
const SEARCHES_BEFORE_TABLE = 8;

interface History {
  searches: number;
  /** The positions of the values, by their hashes. */
  table?: Map<SameKey, number[]>;
}

const histories = (): WeakMap<readonly Atomic[], History> => new WeakMap();

/**
 * A hash that is the same for equal values. A float equals all the numbers that round to it, so numbers hash as floats.
 */
function hashOf(value: Atomic, timezone: number): SameKey {
  const text = textOf(value);
  if (text !== undefined) return text;
  if (isNumeric(value)) return Math.fround(promoteToDouble(value));
  return typeof value === "object" ? identityOf(value, timezone) : value;
}

function tableOf(values: readonly Atomic[], run: Run): History["table"] {
  const known = run.store(histories);
  let history = known.get(values);
  if (!history) {
    history = { searches: 0 };
    known.set(values, history);
  }
  history.searches++;
  if (history.searches <= SEARCHES_BEFORE_TABLE) return undefined;
  return history.table ??= groupedBy(
    values.map((_, i) => i + 1),
    (position) => hashOf(values[position - 1], run.timezone),
  );
}

export function indexOf(values: readonly Atomic[], wanted: Atomic, collation: Collation, run: Run): number[] {
  if (isNotANumber(wanted)) return [];
  const text = collation === CODEPOINT_COLLATION ? textOf(wanted) : undefined;
  const { timezone } = run;
  const isWanted = (value: Atomic): boolean =>
    text === undefined ? isSameValue(value, wanted, collation, timezone) : textOf(value) === text;
  const table = values.length >= SHORTEST && collation === CODEPOINT_COLLATION ? tableOf(values, run) : undefined;
  if (table) return table.get(hashOf(wanted, timezone))?.filter((at) => isWanted(values[at - 1])) ?? [];
  const positions: number[] = [];
  for (let i = 0; i < values.length; i++) if (isWanted(values[i])) positions.push(i + 1);
  return positions;
}

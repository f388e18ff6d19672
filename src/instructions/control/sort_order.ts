/** Comparing sort key values (XSLT 13.1.2). Keys are computed once, into a column for each component. */
import type { Operand } from "../../expressions/operand.ts";
import { describe } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { toDouble } from "../../model/atomic/cast.ts";
import { CODEPOINT_COLLATION } from "../../model/atomic/collation.ts";
import { compareAtomics } from "../../model/atomic/compare.ts";
import { Double, Float } from "../../model/atomic/floating.ts";
import { isNumeric } from "../../model/atomic/numeric.ts";
import { fail, type Location, XsltError } from "../../model/error.ts";
import { whileProcessing } from "../../model/tree/item_in_hand.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { elaborateKey, elaborateOrdering, type Ordering, type SortKey } from "./sort_key.ts";

/** Compares the keys at two indexes. */
export type Comparator = (a: number, b: number) => number;

/** The values of one sort key component, one for each item. */
export interface KeyColumn {
  readonly values: readonly (Atomic | undefined)[];
  readonly ordering: Ordering;
  readonly location: Location | undefined;
}

/** Where there is no surrogate, the order of UTF-16 code units is that of code points. */
const SURROGATE = /[\uD800-\uDFFF]/;

function isNaNValue(value: Atomic): boolean {
  return (value instanceof Double || value instanceof Float) && Number.isNaN(value.value);
}

/** The values as doubles, if comparing those gives the right order. */
function asDoubles(values: KeyColumn["values"]): number[] | undefined {
  let hasDouble = false;
  let allExact = true;
  for (const value of values) {
    if (value instanceof Double) hasDouble = true;
    else if (typeof value !== "number") {
      if (value === undefined || !isNumeric(value)) return undefined;
      allExact = false;
    }
  }
  return hasDouble || allExact ? values.map((value) => toDouble(value!)) : undefined;
}

function ascending(
  { values, ordering: { collation }, location }: KeyColumn,
  timezone: number,
  code: string,
): Comparator {
  if (values.every((value) => typeof value === "string")) {
    if (collation !== CODEPOINT_COLLATION || values.some((value) => SURROGATE.test(value))) {
      return (a, b) => collation.compare(values[a], values[b]);
    }
    return (a, b) => values[a] < values[b] ? -1 : values[a] === values[b] ? 0 : 1;
  }
  const numbers = asDoubles(values);
  if (numbers) {
    return (a, b) => {
      const x = numbers[a];
      const y = numbers[b];
      return x < y ? -1 : x > y ? 1 : x === y ? 0 : Number(Number.isNaN(y)) - Number(Number.isNaN(x));
    };
  }
  // An empty key is less than NaN, which is less than any other number.
  return (a, b) => {
    const x = values[a];
    const y = values[b];
    if (x === undefined || y === undefined) return Number(y === undefined) - Number(x === undefined);
    try {
      const order = compareAtomics(x, y, collation, timezone);
      if (!Number.isNaN(order)) return order;
      if (isNaNValue(x) || isNaNValue(y)) return Number(isNaNValue(y)) - Number(isNaNValue(x));
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
    }
    return fail(code, `The sort keys have no order: ${describe(x)} and ${describe(y)}`, location);
  };
}

/**
 * Compares by several components, major to minor.
 * @param code The error for two values that cannot be compared.
 */
export function comparatorOf(columns: readonly KeyColumn[], timezone: number, code = "XTDE1030"): Comparator {
  return columns.map((column): Comparator => {
    const compare = ascending(column, timezone, code);
    return column.ordering.descending ? (a, b) => compare(b, a) : compare;
  }).reduceRight((minor, major) => (a, b) => major(a, b) || minor(a, b));
}

/** The indexes from 0 up to `length`, in a stable sort. */
export function sortedIndexes(length: number, compare: Comparator): number[] {
  const indexes: number[] = [];
  for (let i = 0; i < length; i++) indexes.push(i);
  return indexes.sort(compare);
}

/**
 * Sorts `length` entries, and returns their indexes in order. `focus` sets a context's focus to the entry at an index.
 */
export type Sorter = (context: Context, length: number, focus: (inner: Context, index: number) => void) => number[];

/** Elaborates a sort key specification. */
export function elaborateSorter(keys: readonly SortKey<Operand>[]): Sorter {
  const components = keys.map((key) => ({ key, orderingOf: elaborateOrdering(key), valueOf: elaborateKey(key) }));
  return (context, length, focus) => {
    const inner = context.loop(length);
    const { budget, timezone } = context.run;
    const columns = components.map(({ key, orderingOf, valueOf }): KeyColumn => {
      const ordering = orderingOf(context);
      const values: (Atomic | undefined)[] = [];
      for (let i = 0; i < length; i++) {
        budget.tick();
        inner.position = i + 1;
        focus(inner, i);
        try {
          values.push(valueOf(inner, ordering));
        } catch (error) {
          throw whileProcessing(error, inner.item);
        }
      }
      return { values, ordering, location: key.location };
    });
    if (length < 2) return length === 0 ? [] : [0];
    const compare = comparatorOf(columns, timezone);
    if (budget.limits.milliseconds === undefined) return sortedIndexes(length, compare);
    return sortedIndexes(length, (a, b) => {
      budget.tick();
      return compare(a, b);
    });
  };
}

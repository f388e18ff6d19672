/** The ordering of `fn:sort` and `array:sort` (Functions and Operators section 16.2.6). */
import { atomizeToArray } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import type { Collation } from "../../model/atomic/collation.ts";
import { compareAtomics, isSameValue } from "../../model/atomic/compare.ts";
import { isNotANumber } from "../../model/atomic/numeric.ts";
import type { Sequence } from "../../model/sequence.ts";
import type { Run } from "../../dynamic_context/run.ts";

function compareKeys(a: readonly Atomic[], b: readonly Atomic[], collation: Collation, timezone: number): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const x = a[i];
    const y = b[i];
    // Values of a type that has no order, such as xs:QName, may still be equal.
    if (typeof x === "object" && isSameValue(x, y, collation, timezone)) continue;
    const order = compareAtomics(x, y, collation, timezone);
    if (order !== 0) return Number.isNaN(order) ? (isNotANumber(x) ? -1 : 1) : order;
  }
  return a.length - b.length;
}

/** A stable sort by the atomized key of each value, which is computed once. NaN comes first. */
export function sortByKeys<T>(
  values: readonly T[],
  keyOf: (value: T) => Sequence,
  collation: Collation,
  { timezone, budget }: Run,
): T[] {
  return values
    .map((value) => {
      budget.tick();
      return { value, key: atomizeToArray(keyOf(value)) };
    })
    .sort((a, b) => {
      budget.tick();
      return compareKeys(a.key, b.key, collation, timezone);
    })
    .map(({ value }) => value);
}

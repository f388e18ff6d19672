/** Comparison of two atomic values (XPath 3.1 section 3.7.1). An untyped value compares as a string. */
import { fail, quote } from "../error.ts";
import { atomicTypeOf, XS_DURATION } from "../types/atomic_type.ts";
import { Kinds } from "../types/item_type.ts";
import type { Atomic } from "./atomic_value.ts";
import { Binary } from "./binary.ts";
import type { Collation } from "./collation.ts";
import { DateTime } from "./date_time.ts";
import { Duration } from "./duration.ts";
import { compareNumerics, isNotANumber, isNumeric } from "./numeric.ts";
import { QNameValue, textOf } from "./strings.ts";

/** The order of two values, or undefined if they have none; with `equalityOnly`, zero if and only if they are equal. */
function order(
  a: Atomic,
  b: Atomic,
  collation: Collation,
  timezone: number,
  equalityOnly: boolean,
): number | undefined {
  if (isNumeric(a)) return isNumeric(b) ? compareNumerics(a, b) : undefined;
  const text = textOf(a);
  if (text !== undefined) {
    const other = textOf(b);
    return other === undefined ? undefined : text === other ? 0 : collation.compare(text, other);
  }
  if (typeof a === "boolean") return typeof b === "boolean" ? Number(a) - Number(b) : undefined;
  if (a instanceof DateTime) {
    if (!(b instanceof DateTime) || a.type.primitive !== b.type.primitive) return undefined;
    return equalityOnly || a.type.kinds !== Kinds.GREGORIAN ? a.compare(b, timezone) : undefined;
  }
  if (a instanceof Duration && b instanceof Duration) {
    return equalityOnly || (a.type.builtIn === b.type.builtIn && a.type.builtIn !== XS_DURATION)
      ? a.compare(b)
      : undefined;
  }
  if (a instanceof Binary && b instanceof Binary && a.type.builtIn === b.type.builtIn) {
    return a.octets < b.octets ? -1 : Number(a.octets > b.octets);
  }
  if (a instanceof QNameValue && b instanceof QNameValue && equalityOnly) return Number(a.name.key !== b.name.key);
  return undefined;
}

function incomparable(a: Atomic, b: Atomic, verb: string): never {
  const name = (value: Atomic): string => `the ${atomicTypeOf(value)} ${quote(String(value))}`;
  return fail("XPTY0004", `Cannot ${verb} ${name(a)} and ${name(b)}`);
}

/** Whether `lt` is defined on the two values. */
export function areOrdered(a: Atomic, b: Atomic, collation: Collation): boolean {
  return order(a, b, collation, 0, false) !== undefined;
}

/** Negative, zero or positive as `a` is less than, equal to or greater than `b`; NaN if either is NaN. */
export function compareAtomics(a: Atomic, b: Atomic, collation: Collation, timezone: number): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (typeof a === "string" && typeof b === "string") return collation.compare(a, b);
  return order(a, b, collation, timezone, false) ?? incomparable(a, b, "find the order of");
}

/** `a eq b`. */
export function atomicsEqual(a: Atomic, b: Atomic, collation: Collation, timezone: number): boolean {
  return (order(a, b, collation, timezone, true) ?? incomparable(a, b, "compare")) === 0;
}

/** The equality of `fn:deep-equal`: NaN equals NaN, and values that cannot be compared differ. */
export function isSameValue(a: Atomic, b: Atomic, collation: Collation, timezone: number): boolean {
  return a === b || order(a, b, collation, timezone, true) === 0 || (isNotANumber(a) && isNotANumber(b));
}

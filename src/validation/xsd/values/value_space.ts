/** Equality and order as XSD defines them (Datatypes 2.2), which are not XPath's: nothing is promoted or implicit. */
import type { Atomic } from "../../../model/atomic/atomic_value.ts";
import { Binary } from "../../../model/atomic/binary.ts";
import { dayNumber, SECONDS_PER_DAY } from "../../../model/atomic/calendar.ts";
import { DateTime } from "../../../model/atomic/date_time.ts";
import { Duration } from "../../../model/atomic/duration.ts";
import { compareNumerics, isFloating, isNumeric } from "../../../model/atomic/numeric.ts";
import { QNameValue } from "../../../model/atomic/strings.ts";
import { atomicTypeOf } from "../../../model/types/atomic_type.ts";
import { Kinds } from "../../../model/types/item_type.ts";

/** A value of a simple type: an array if it is a list. */
export type SimpleValue = Atomic | Atomic[];

/** How far from UTC a value without a time zone may be, in minutes. */
const FARTHEST_ZONE = 14 * 60;

/** The months from whose first days durations are measured to compare them (Datatypes 3.3.6.1). */
const REFERENCE_MONTHS = [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6];

/** A string that two values share if they are equal or identical. The key of a string is the string itself. */
export function keyOf(value: SimpleValue): string {
  if (typeof value === "string") return value;
  // XML has no control characters, so no string's key can be mistaken for another's.
  if (Array.isArray(value)) return value.length === 1 ? keyOf(value[0]) : `\x01${value.map(keyOf).join("\x01")}`;
  const type = atomicTypeOf(value);
  return type.within(Kinds.STRING | Kinds.UNTYPED) ? String(value) : `\0${type.primitive.local} ${canonical(value)}`;
}

function canonical(value: Atomic): string {
  if (value instanceof DateTime) return `${value.instant(0)} ${value.nanosecond} ${value.timezone === undefined}`;
  if (value instanceof Duration) return `${value.months} ${value.seconds} ${value.nanoseconds}`;
  if (value instanceof QNameValue) return value.name.key;
  if (value instanceof Binary) return btoa(value.octets);
  return String(isFloating(value) ? value.value : value);
}

/** The sign that all of some comparisons have, or NaN. */
function commonSign(comparisons: number[]): number {
  const sign = Math.sign(comparisons[0]);
  return comparisons.every((other) => Math.sign(other) === sign) ? sign : NaN;
}

function secondsFrom(month: number, { months, seconds }: Duration): number {
  const year = Math.floor((month + months) / 12);
  return dayNumber(year, month + months - year * 12 + 1, 1) * SECONDS_PER_DAY + seconds;
}

/** Negative, zero or positive as `a` is less than, equal to or greater than `b`; NaN if the order does not say. */
export function compareValues(a: Atomic, b: Atomic): number {
  if (isNumeric(a) && isNumeric(b)) return compareNumerics(a, b);
  if (a instanceof DateTime && b instanceof DateTime) {
    return commonSign([a.compare(b, FARTHEST_ZONE), a.compare(b, -FARTHEST_ZONE)]);
  }
  if (!(a instanceof Duration && b instanceof Duration)) return NaN;
  return commonSign(
    REFERENCE_MONTHS.map((month) => secondsFrom(month, a) - secondsFrom(month, b) || a.nanoseconds - b.nanoseconds),
  );
}

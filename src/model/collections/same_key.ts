/** `op:same-key` (Functions and Operators section 17.1.1). */
import type { Atomic, AtomicValue } from "../atomic/atomic_value.ts";
import { Binary } from "../atomic/binary.ts";
import { DateTime } from "../atomic/date_time.ts";
import { Decimal } from "../atomic/decimal.ts";
import { Duration } from "../atomic/duration.ts";
import { DerivedInteger, isFloating } from "../atomic/numeric.ts";
import { type QNameValue, textOf } from "../atomic/strings.ts";

/** A key for a JavaScript `Map`. The keys made for boxed values start with U+0000, which no XML string holds. */
export type SameKey = string | number | bigint | boolean;

/**
 * The key of a decimal. It is a number if a double has exactly this value, so that the decimal and the double are the
 * same key.
 */
function keyOfDecimal(value: Decimal): SameKey {
  if (value.scale === 0) return value.unscaled;
  const text = String(value);
  const number = value.toNumber();
  return text.endsWith("5") && Number.isFinite(number) && Decimal.exactly(number).compare(value) === 0
    ? number
    : `\0${text}`;
}

/** Text that is the same for equal dates, durations, names or binaries, and differs for all others. */
export function identityOf(value: AtomicValue, timezone: number): string {
  if (value instanceof DateTime) return `${value.type.primitive.local} ${value.instant(timezone)} ${value.nanosecond}`;
  if (value instanceof Duration) return `duration ${value.months} ${value.seconds} ${value.nanoseconds}`;
  return `${value.type.local} ${value instanceof Binary ? value.octets : (value as QNameValue).name.key}`;
}

/** A JavaScript value that is the same for two atomic values exactly when they are the same key of a map. */
export function sameKeyOf(value: Atomic): SameKey {
  if (typeof value !== "object") return value;
  const text = textOf(value);
  if (text !== undefined) return text;
  if (isFloating(value)) {
    const number = value.value;
    return Number.isInteger(number) && !Number.isSafeInteger(number) ? BigInt(number) : number + 0;
  }
  if (value instanceof Decimal) return keyOfDecimal(value);
  if (value instanceof DerivedInteger) return value.value;
  return `\0${value instanceof DateTime && value.timezone === undefined ? "local " : ""}${identityOf(value, 0)}`;
}

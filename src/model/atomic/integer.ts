/** Exact arithmetic on `xs:integer`. Adding 0 to a number turns -0, which no integer may be, into 0. */
import type { Integer } from "./atomic_value.ts";

const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN: readonly number[] = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Normalizes a bigint to the representation of an `xs:integer`: a number if it is a safe integer. */
export function integerOf(value: bigint): Integer {
  return value >= -LARGEST_SAFE && value <= LARGEST_SAFE ? Number(value) : value;
}

/** The whole part of a finite double. */
export function truncateDouble(value: number): Integer {
  const whole = Math.trunc(value) + 0;
  return Number.isSafeInteger(whole) ? whole : BigInt(whole);
}

/** The value of text in the lexical space of `xs:integer`, without spaces; undefined if it is not in it. */
export function parseInteger(text: string): Integer | undefined {
  const first = text.charCodeAt(0);
  const start = first === 45 || first === 43 ? 1 : 0;
  if (start >= text.length) return undefined;
  let value = 0;
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return text.length > 15 ? integerOf(BigInt(text)) : first === 45 ? 0 - value : value;
}

export function negateInteger(value: Integer): Integer {
  return typeof value === "number" ? 0 - value : -value;
}

export function addIntegers(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return integerOf(BigInt(a) + BigInt(b));
}

export function multiplyIntegers(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b + 0;
  return integerOf(BigInt(a) * BigInt(b));
}

/** The quotient, rounded towards zero. The divisor must not be zero. */
export function divideIntegers(a: Integer, b: Integer): Integer {
  return typeof a === "number" && typeof b === "number" ? (a - a % b) / b + 0 : integerOf(BigInt(a) / BigInt(b));
}

/** The remainder, with the sign of the dividend. The divisor must not be zero. */
export function integerRemainder(a: Integer, b: Integer): Integer {
  return typeof a === "number" && typeof b === "number" ? a % b + 0 : integerOf(BigInt(a) % BigInt(b));
}

/** Multiplies an integer by ten to the power of `zeros`. */
export function shiftLeft(value: Integer, zeros: number): Integer {
  if (value === 0) return 0;
  return multiplyIntegers(value, zeros <= 15 ? POWERS_OF_TEN[zeros] : 10n ** BigInt(zeros));
}

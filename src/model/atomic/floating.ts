/** `xs:double` and `xs:float`. */
import { type AtomicType, XS_DOUBLE, XS_FLOAT } from "../types/atomic_type.ts";
import { trim } from "../whitespace.ts";
import { AtomicValue } from "./atomic_value.ts";
import { POWERS_OF_TEN } from "./integer.ts";

export class Double extends AtomicValue {
  declare readonly value: number;

  constructor(value: number) {
    super();
    this.value = value;
  }

  override get type(): AtomicType {
    return XS_DOUBLE;
  }

  override toString(): string {
    return doubleToString(this.value);
  }
}

export class Float extends AtomicValue {
  declare readonly value: number;

  constructor(value: number) {
    super();
    this.value = Math.fround(value);
  }

  override get type(): AtomicType {
    return XS_FLOAT;
  }

  override toString(): string {
    return doubleToString(shortestFloat(this.value));
  }
}

/** The double with the fewest digits that rounds to this float. */
export function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 1;; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
}

/** A double cast to `xs:string` (Functions and Operators section 19.1.2.2). */
export function doubleToString(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-6 && magnitude < 1e6) return String(value);
  if (value === 0) return 1 / value < 0 ? "-0" : "0";
  if (!Number.isFinite(value)) return value > 0 ? "INF" : value < 0 ? "-INF" : "NaN";
  return scientific(value);
}

/** A finite number with one digit before the point, at least one after it, and an exponent. */
export function scientific(value: number): string {
  const [mantissa, exponent] = value.toExponential().split("e");
  return `${mantissa}${mantissa.includes(".") ? "" : ".0"}E${Number(exponent)}`;
}

const DOUBLE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** The value of text in the lexical space of `xs:double`, or undefined if it is not in it. */
export function parseDouble(text: string): number | undefined {
  // A number of up to 15 digits is an exact integer divided by an exact power of ten, so it is rounded only once.
  const length = text.length;
  let digits = 0;
  let point = -1;
  let i = 0;
  for (; i < length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === -2 && point < 0) point = i;
    else break;
  }
  if (i < length || length > 15 || length === (point < 0 ? 0 : 1)) return parseAnyDouble(trim(text));
  return point < 0 ? digits : digits / POWERS_OF_TEN[length - point - 1];
}

/**
 * The fast path of {@linkcode parseDouble}, for a span of UTF-8. Returns NaN if the text is not a short plain number.
 */
export function plainNumberAt(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > 15) return NaN;
  let digits = 0;
  let point = -1;
  for (let i = start; i < end; i++) {
    const digit = bytes[i] - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === -2 && point < 0) point = i;
    else return NaN;
  }
  if (end - start === (point < 0 ? 0 : 1)) return NaN;
  return point < 0 ? digits : digits / POWERS_OF_TEN[end - point - 1];
}

function parseAnyDouble(text: string): number | undefined {
  if (DOUBLE.test(text)) return Number(text);
  return text === "INF" || text === "+INF" ? Infinity : text === "-INF" ? -Infinity : text === "NaN" ? NaN : undefined;
}

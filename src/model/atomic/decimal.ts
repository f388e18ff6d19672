/** `xs:decimal`, exact at any size. Each operation tries safe integers first and falls back on `BigInt`. */
import { type AtomicType, XS_DECIMAL } from "../types/atomic_type.ts";
import { AtomicValue, type Integer } from "./atomic_value.ts";
import { addIntegers, integerOf, multiplyIntegers, negateInteger, POWERS_OF_TEN, shiftLeft } from "./integer.ts";

/** Which way a value between two candidates goes. `half-up` sends a tie towards positive infinity. */
export type Rounding = "floor" | "ceiling" | "truncate" | "half-up" | "half-even" | "half-down";

/** The number of decimal places to which a quotient is rounded if it has more. */
const QUOTIENT_PLACES = 18;

/** Whether a quotient that was truncated must go one step away from zero. `half` compares the remainder with a half. */
function stepsAway(rounding: Rounding, negative: boolean, half: number, odd: boolean): boolean {
  switch (rounding) {
    case "floor":
      return negative;
    case "ceiling":
      return !negative;
    case "truncate":
      return false;
    default:
      return half > 0 || (half === 0 && (rounding === "half-up" ? !negative : rounding === "half-even" && odd));
  }
}

/** The quotient of two integers, rounded to an integer. The divisor is positive. */
function roundedQuotient(dividend: Integer, divisor: Integer, rounding: Rounding): Integer {
  const negative = dividend < 0;
  if (typeof dividend === "number" && typeof divisor === "number") {
    const remainder = dividend % divisor;
    const quotient = (dividend - remainder) / divisor;
    const away = remainder !== 0 &&
      stepsAway(rounding, negative, 2 * Math.abs(remainder) - divisor, quotient % 2 !== 0);
    return away ? quotient + (negative ? -1 : 1) : quotient;
  }
  const a = BigInt(dividend);
  const b = BigInt(divisor);
  const quotient = a / b;
  const remainder = a % b;
  const half = Number(2n * (negative ? -remainder : remainder) - b);
  const away = remainder !== 0n && stepsAway(rounding, negative, half, quotient % 2n !== 0n);
  return integerOf(away ? quotient + (negative ? -1n : 1n) : quotient);
}

/** An `xs:decimal` that is not of type `xs:integer`, though its value may be whole. */
export class Decimal extends AtomicValue {
  /** The value is `unscaled` divided by ten to the power of `scale`. */
  declare readonly unscaled: Integer;
  /** The scale is as small as it can be without being negative, so equal values have equal fields. */
  declare readonly scale: number;

  protected constructor(unscaled: Integer, scale: number) {
    super();
    this.unscaled = unscaled;
    this.scale = scale;
  }

  /** `unscaled` divided by ten to the power of `scale`, which may be negative. */
  static of(unscaled: Integer, scale = 0): Decimal {
    if (scale <= 0 || unscaled === 0) return new Decimal(scale < 0 ? shiftLeft(unscaled, -scale) : unscaled, 0);
    if (typeof unscaled === "number") {
      for (; scale > 0 && unscaled % 10 === 0; scale--) unscaled /= 10;
      return new Decimal(unscaled, scale);
    }
    if (unscaled % 10n !== 0n) return new Decimal(unscaled, scale);
    const digits = String(unscaled);
    let zeros = 1;
    while (zeros < scale && digits[digits.length - 1 - zeros] === "0") zeros++;
    return new Decimal(integerOf(BigInt(digits.slice(0, -zeros))), scale - zeros);
  }

  /** The value of text in the lexical space of `xs:decimal`, without spaces; undefined if it is not in it. */
  static parse(text: string): Decimal | undefined {
    const first = text.charCodeAt(0);
    const start = first === 45 || first === 43 ? 1 : 0;
    let value = 0;
    let point = -1;
    for (let i = start; i < text.length; i++) {
      const digit = text.charCodeAt(i) - 48;
      if (digit >= 0 && digit <= 9) value = value * 10 + digit;
      else if (digit === -2 && point < 0) point = i;
      else return undefined;
    }
    const digits = text.length - start - (point < 0 ? 0 : 1);
    const scale = point < 0 ? 0 : text.length - point - 1;
    if (digits <= 0) return undefined;
    const magnitude = digits <= 15 ? value : integerOf(BigInt(text.slice(start).replace(".", "")));
    return Decimal.of(first === 45 ? negateInteger(magnitude) : magnitude, scale);
  }

  /** The exact value of a finite double. */
  static exactly(value: number): Decimal {
    let scale = 0;
    for (; !Number.isInteger(value); scale++) value *= 2;
    return Decimal.of(integerOf(BigInt(value) * 5n ** BigInt(scale)), scale);
  }

  /** The decimal with the fewest digits that rounds to a finite double. */
  static shortest(value: number): Decimal {
    if (Number.isSafeInteger(value)) return new Decimal(value + 0, 0);
    const text = String(value);
    const e = text.indexOf("e");
    if (e < 0) return Decimal.parse(text)!;
    const mantissa = Decimal.parse(text.slice(0, e))!;
    return Decimal.of(mantissa.unscaled, mantissa.scale - Number(text.slice(e + 1)));
  }

  override get type(): AtomicType {
    return XS_DECIMAL;
  }

  negate(): Decimal {
    return new Decimal(negateInteger(this.unscaled), this.scale);
  }

  add(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(addIntegers(this.scaledTo(scale), other.scaledTo(scale)), scale);
  }

  subtract(other: Decimal): Decimal {
    return this.add(other.negate());
  }

  multiply(other: Decimal): Decimal {
    return Decimal.of(multiplyIntegers(this.unscaled, other.unscaled), this.scale + other.scale);
  }

  /**
   * The quotient, to 18 more places than this value has beyond the divisor's, and at least 18. The divisor must not be
   * zero.
   */
  divide(divisor: Decimal): Decimal {
    const a = this.unscaled;
    const b = divisor.unscaled;
    const scale = this.scale - divisor.scale;
    if (typeof a === "number" && typeof b === "number") {
      for (let places = 0, scaled = a; Number.isSafeInteger(scaled) && places < 6; places++, scaled *= 10) {
        if (scaled % b === 0) return Decimal.of(scaled / b + 0, scale + places);
      }
    }
    // A divisor that is far longer than the dividend would otherwise leave few digits of the quotient, or none.
    const excess = String(b).length - String(a).length;
    const places = QUOTIENT_PLACES + Math.max(0, scale + (excess > QUOTIENT_PLACES / 2 ? excess : 0));
    return Decimal.of(this.scaledQuotient(divisor, places, "half-down"), places);
  }

  /** The quotient, truncated to an integer. The divisor must not be zero. */
  divideToInteger(divisor: Decimal): Integer {
    return this.scaledQuotient(divisor, 0, "truncate");
  }

  /** What is left after `divideToInteger`; it has the sign of this value. */
  remainder(divisor: Decimal): Decimal {
    return this.subtract(divisor.multiply(Decimal.of(this.divideToInteger(divisor))));
  }

  /** The value rounded to a number of decimal places, which may be negative. */
  round(places: number, rounding: Rounding): Decimal {
    if (places >= this.scale) return this;
    const dropped = this.scale - places;
    // This avoids computing a huge power of ten for a precision such as -999999999.
    if (places < 0 && dropped > String(this.unscaled).length && rounding.startsWith("half")) return Decimal.of(0);
    return Decimal.of(roundedQuotient(this.unscaled, shiftLeft(1, dropped), rounding), places);
  }

  /** Negative, zero or positive as this value is less than, equal to or greater than the other. */
  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const a = this.scaledTo(scale);
    const b = other.scaledTo(scale);
    return a < b ? -1 : a > b ? 1 : 0;
  }

  /** The whole part. */
  toInteger(): Integer {
    return this.round(0, "truncate").unscaled;
  }

  /** The nearest double. */
  toNumber(): number {
    const { unscaled, scale } = this;
    // Both operands are exact, so the division rounds once.
    if (typeof unscaled === "number" && scale < POWERS_OF_TEN.length) return unscaled / POWERS_OF_TEN[scale];
    return Number(`${unscaled}e-${scale}`);
  }

  override toString(): string {
    const { unscaled, scale } = this;
    if (scale === 0) return String(unscaled);
    const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, "0");
    return `${unscaled < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  }

  /** The value times ten to the power of `scale`, which must not be less than the value's own scale. */
  scaledTo(scale: number): Integer {
    return scale === this.scale ? this.unscaled : shiftLeft(this.unscaled, scale - this.scale);
  }

  private scaledQuotient(divisor: Decimal, places: number, rounding: Rounding): Integer {
    const shift = places + divisor.scale - this.scale;
    const a = shiftLeft(this.unscaled, Math.max(shift, 0));
    const b = shiftLeft(divisor.unscaled, Math.max(-shift, 0));
    return b < 0 ? roundedQuotient(negateInteger(a), negateInteger(b), rounding) : roundedQuotient(a, b, rounding);
  }
}

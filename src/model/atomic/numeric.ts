/** What the four numeric types have in common, and the promotions among them. */
import type { AtomicType } from "../types/atomic_type.ts";
import { AtomicValue, type Integer } from "./atomic_value.ts";
import { Decimal } from "./decimal.ts";
import { Double, Float } from "./floating.ts";

export { integerOf } from "./integer.ts";

/** A value of a type that restricts `xs:integer`, such as `xs:int`. */
export class DerivedInteger extends AtomicValue {
  constructor(readonly value: Integer, override readonly type: AtomicType) {
    super();
  }

  override toString(): string {
    return String(this.value);
  }
}

/** An instance of `xs:numeric`. */
export type Numeric = Integer | DerivedInteger | Decimal | Float | Double;

export function isNumeric(value: unknown): value is Numeric {
  if (typeof value !== "object") return typeof value === "number" || typeof value === "bigint";
  return value instanceof Double || value instanceof Decimal || value instanceof Float ||
    value instanceof DerivedInteger;
}

/** Whether the value is an `xs:double` or an `xs:float`. */
export function isFloating(value: unknown): value is Double | Float {
  return value instanceof Double || value instanceof Float;
}

/** Whether the value is the NaN of `xs:double` or of `xs:float`. */
export function isNotANumber(value: unknown): boolean {
  return isFloating(value) && Number.isNaN(value.value);
}

/** A numeric value promoted to `xs:double`, unboxed. */
export function promoteToDouble(value: Numeric): number {
  if (typeof value !== "object") return Number(value);
  return value instanceof Decimal ? value.toNumber() : Number(value.value);
}

/** An integer or a decimal as a `Decimal`. */
export function promoteToDecimal(value: Integer | DerivedInteger | Decimal): Decimal {
  return value instanceof Decimal ? value : Decimal.of(typeof value === "object" ? value.value : value);
}

/** The value of an integer, whether or not its type is a restriction. */
export function plainInteger(value: Integer | DerivedInteger): Integer {
  return typeof value === "object" ? value.value : value;
}

/** Negative, zero or positive as `a` is less than, equal to or greater than `b`; NaN if either is NaN. */
function compareDoubles(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN;
}

/** As {@linkcode compareDoubles}, after promotion to a common type. */
export function compareNumerics(a: Numeric, b: Numeric): number {
  if (typeof a !== "object" && typeof b !== "object") return a < b ? -1 : a > b ? 1 : 0;
  if (a instanceof Double || b instanceof Double) return compareDoubles(promoteToDouble(a), promoteToDouble(b));
  if (isFloating(a) || isFloating(b)) {
    return compareDoubles(Math.fround(promoteToDouble(a)), Math.fround(promoteToDouble(b)));
  }
  return promoteToDecimal(a).compare(promoteToDecimal(b));
}

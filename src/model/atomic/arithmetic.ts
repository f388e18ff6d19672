/** The arithmetic operators on atomic values (XPath 3.1 appendix B.2). */
import { fail, quote } from "../error.ts";
import {
  atomicTypeOf,
  XS_DAY_TIME_DURATION,
  XS_DURATION,
  XS_TIME,
  XS_YEAR_MONTH_DURATION,
} from "../types/atomic_type.ts";
import { Kinds } from "../types/item_type.ts";
import type { Atomic, Integer } from "./atomic_value.ts";
import { DateTime } from "./date_time.ts";
import { Decimal } from "./decimal.ts";
import { Duration } from "./duration.ts";
import { Double, doubleToString, Float, shortestFloat } from "./floating.ts";
import {
  addIntegers,
  divideIntegers,
  integerRemainder,
  multiplyIntegers,
  negateInteger,
  truncateDouble,
} from "./integer.ts";
import { isFloating, isNumeric, type Numeric, plainInteger, promoteToDecimal, promoteToDouble } from "./numeric.ts";

export type ArithmeticOperator = "+" | "-" | "*" | "div" | "idiv" | "mod";

function divisionByZero(): never {
  return fail("FOAR0001", "Division by zero");
}

/** The operator on two doubles. For `idiv` the quotient is still to be truncated. */
export function calculateDoubles(operator: ArithmeticOperator, a: number, b: number): number {
  return operator === "+"
    ? a + b
    : operator === "-"
    ? a - b
    : operator === "*"
    ? a * b
    : operator === "mod"
    ? a % b
    : a / b;
}

function calculateIntegers(operator: ArithmeticOperator, a: Integer, b: Integer): Integer | Decimal {
  if (operator === "+") return addIntegers(a, b);
  if (operator === "-") return addIntegers(a, negateInteger(b));
  if (operator === "*") return multiplyIntegers(a, b);
  if (b === 0) divisionByZero();
  if (operator === "mod") return integerRemainder(a, b);
  return operator === "idiv" ? divideIntegers(a, b) : Decimal.of(a).divide(Decimal.of(b));
}

function calculateDecimals(operator: ArithmeticOperator, a: Decimal, b: Decimal): Integer | Decimal {
  if (operator === "+") return a.add(b);
  if (operator === "-") return a.subtract(b);
  if (operator === "*") return a.multiply(b);
  if (b.unscaled === 0) divisionByZero();
  return operator === "div" ? a.divide(b) : operator === "idiv" ? a.divideToInteger(b) : a.remainder(b);
}

/** The operator on two numbers, after promotion to a common type. */
export function calculateNumerics(operator: ArithmeticOperator, a: Numeric, b: Numeric): Numeric {
  if (!isFloating(a) && !isFloating(b)) {
    return a instanceof Decimal || b instanceof Decimal
      ? calculateDecimals(operator, promoteToDecimal(a), promoteToDecimal(b))
      : calculateIntegers(operator, plainInteger(a), plainInteger(b));
  }
  const isDouble = a instanceof Double || b instanceof Double;
  const x = promoteToDouble(a);
  const y = promoteToDouble(b);
  const result = isDouble
    ? calculateDoubles(operator, x, y)
    : Math.fround(calculateDoubles(operator, Math.fround(x), Math.fround(y)));
  if (operator !== "idiv") return isDouble ? new Double(result) : new Float(result);
  if (y === 0) divisionByZero();
  if (Number.isFinite(result)) return truncateDouble(result);
  return fail("FOAR0002", `${doubleToString(x)} idiv ${doubleToString(y)} is not an integer`);
}

/** Unary minus. */
export function negate(value: Numeric): Numeric {
  if (value instanceof Double) return new Double(-value.value);
  if (isFloating(value)) return new Float(-value.value);
  return value instanceof Decimal ? value.negate() : negateInteger(plainInteger(value));
}

/** The months of a year-month duration, or the seconds of a day-time one. */
function lengthOf(duration: Duration): Decimal {
  return duration.type.builtIn === XS_YEAR_MONTH_DURATION ? Decimal.of(duration.months) : duration.decimalSeconds;
}

function scaleDuration(operator: "*" | "div", duration: Duration, by: Numeric): Duration {
  const number = by instanceof Float ? shortestFloat(by.value) : promoteToDouble(by);
  if (Number.isNaN(number)) fail("FOCA0005", "Cannot multiply or divide a duration by NaN");
  if (operator === "*" ? !Number.isFinite(number) : number === 0) {
    fail("FODT0002", `${duration} ${operator} ${by} is too long a duration to represent`);
  }
  let length = Decimal.of(0);
  if (Number.isFinite(number)) {
    const factor = isFloating(by) ? Decimal.shortest(number) : promoteToDecimal(by);
    length = operator === "*" ? lengthOf(duration).multiply(factor) : lengthOf(duration).divide(factor);
  }
  return duration.type.builtIn === XS_YEAR_MONTH_DURATION
    ? Duration.ofMonths(length.round(0, "half-up").unscaled)
    : Duration.ofDecimalSeconds(length);
}

function calculateDurations(operator: ArithmeticOperator, a: Duration, b: Duration): Atomic | undefined {
  if (operator === "div") return calculateDecimals(operator, lengthOf(a), lengthOf(b));
  if (operator === "-") b = b.negate();
  else if (operator !== "+") return undefined;
  return a.type.builtIn === XS_YEAR_MONTH_DURATION
    ? Duration.ofMonths(a.months + b.months)
    : Duration.ofSeconds(a.seconds + b.seconds, a.nanoseconds + b.nanoseconds);
}

/** Whether the value is of one of the two duration types that have arithmetic. */
export function isOrderedDuration(value: Atomic): value is Duration {
  return value instanceof Duration && value.type.builtIn !== XS_DURATION;
}

export function calculateTemporal(
  operator: ArithmeticOperator,
  a: Atomic,
  b: Atomic,
  timezone: number,
): Atomic | undefined {
  if (a instanceof DateTime) {
    if (a.type.kinds === Kinds.GREGORIAN || (operator !== "+" && operator !== "-")) return undefined;
    if (b instanceof DateTime) {
      return operator === "-" && a.type.kinds === b.type.kinds ? a.since(b, timezone) : undefined;
    }
    if (!isOrderedDuration(b) || (a.type.builtIn === XS_TIME && b.type.builtIn !== XS_DAY_TIME_DURATION)) {
      return undefined;
    }
    return a.plus(operator === "+" ? b : b.negate());
  }
  if (!isOrderedDuration(a)) {
    return operator === "*" && isNumeric(a) && isOrderedDuration(b) ? scaleDuration(operator, b, a) : undefined;
  }
  if (isNumeric(b)) return operator === "*" || operator === "div" ? scaleDuration(operator, a, b) : undefined;
  if (b instanceof Duration) return a.type.builtIn === b.type.builtIn ? calculateDurations(operator, a, b) : undefined;
  return operator === "+" && b instanceof DateTime ? calculateTemporal(operator, b, a, timezone) : undefined;
}

/** The operator on two atomic values, neither of them untyped. */
export function calculate(operator: ArithmeticOperator, a: Atomic, b: Atomic, timezone: number): Atomic {
  if (isNumeric(a) && isNumeric(b)) return calculateNumerics(operator, a, b);
  return calculateTemporal(operator, a, b, timezone) ?? fail(
    "XPTY0004",
    `The operator "${operator}" is not defined for the ${atomicTypeOf(a)} ${quote(String(a))} ` +
      `and the ${atomicTypeOf(b)} ${quote(String(b))}`,
  );
}

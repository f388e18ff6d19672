/** Trigonometric and exponential functions (Functions and Operators section 4.8). */
import { promoteToDouble } from "../../model/atomic/numeric.ts";
import { type BuiltIn, define } from "../built_in.ts";

/** IEEE 754's `pow`, which unlike JavaScript's gives 1 for a base of 1 and for -1 to an infinite power. */
function pow(x: number, y: number): number {
  if (x === 1 || (x === -1 && Math.abs(y) === Infinity)) return 1;
  // Engines do not all give the nearest double for a power of ten.
  return x === 10 && Number.isInteger(y) && Math.abs(y) < 400 ? Number(`1e${y}`) : x ** y;
}

function unary(name: string, compute: (value: number) => number): BuiltIn {
  return define(
    `math:${name as "name"}($arg as xs:double?) as xs:double?`,
    (arg) => arg === undefined ? undefined : compute(arg),
  );
}

export const MATH_FUNCTIONS: readonly BuiltIn[] = [
  define("math:pi() as xs:double", () => Math.PI),
  unary("exp10", (value) => pow(10, value)),
  ...(["exp", "log", "log10", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan"] as const)
    .map((name) => unary(name, Math[name])),
  define(
    "math:pow($x as xs:double?, $y as xs:numeric) as xs:double?",
    (x, y) => x === undefined ? undefined : pow(x, promoteToDouble(y)),
  ),
  define("math:atan2($y as xs:double, $x as xs:double) as xs:double", (y, x) => Math.atan2(y, x)),
];

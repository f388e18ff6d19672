/** Functions on numeric values (Functions and Operators sections 4.4, 4.5 and 4.9). */
import type { Evaluator } from "../../expressions/expression.ts";
import { Depends } from "../../expressions/traits.ts";
import { numberValue } from "../../model/accessors.ts";
import { negate } from "../../model/atomic/arithmetic.ts";
import { Decimal, type Rounding } from "../../model/atomic/decimal.ts";
import { Double, Float } from "../../model/atomic/floating.ts";
import { POWERS_OF_TEN } from "../../model/atomic/integer.ts";
import { isFloating, type Numeric, plainInteger } from "../../model/atomic/numeric.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { SequenceType, typeOfKinds } from "../../model/types/sequence_type.ts";
import { type BuiltIn, define, type FunctionOptions } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { randomNumberGenerator } from "./random.ts";

function roundDouble(value: number, places: number, rounding: Rounding): number {
  if (places === 0 && rounding !== "half-even") {
    return rounding === "floor" ? Math.floor(value) : rounding === "ceiling" ? Math.ceil(value) : Math.round(value);
  }
  if (value === 0 || !Number.isFinite(value)) return value;
  if (places >= 0 && places < POWERS_OF_TEN.length && rounding.startsWith("half")) {
    // Well away from a tie, the error of the multiplication cannot change which whole number is nearest.
    const scaled = value * POWERS_OF_TEN[places];
    const nearest = Math.round(scaled);
    if (Math.abs(scaled) < 1e12 && Math.abs(scaled - nearest) < 0.499) return nearest / POWERS_OF_TEN[places];
  }
  // The exact value decides: 35.425e0 is a little less than 35.425. A zero keeps the sign of the argument.
  return Decimal.exactly(value).round(places, rounding).toNumber() || Math.sign(value) * 0;
}

/** A number rounded to some decimal places, in its own primitive type or `xs:integer`. */
function round(value: Numeric | undefined, places: number, rounding: Rounding): Numeric | undefined {
  if (value === undefined) return undefined;
  if (value instanceof Double) return new Double(roundDouble(value.value, places, rounding));
  if (isFloating(value)) return new Float(roundDouble(value.value, places, rounding));
  if (value instanceof Decimal) return value.round(places, rounding);
  return places >= 0 ? plainInteger(value) : Decimal.of(plainInteger(value)).round(places, rounding).unscaled;
}

function abs(value: Numeric | undefined): Numeric | undefined {
  if (value instanceof Double) return new Double(Math.abs(value.value));
  if (isFloating(value)) return new Float(Math.abs(value.value));
  if (value instanceof Decimal) return value.unscaled < 0 ? value.negate() : value;
  return value === undefined ? undefined : plainInteger(value) < 0 ? negate(value) : plainInteger(value);
}

/**
 * The options of a function whose result has the numeric type of its argument. `onDouble` computes it for a single
 * unboxed `xs:double`.
 */
function keepingKind(onDouble?: (value: number) => number): Pick<FunctionOptions, "type" | "elaborate"> {
  const number = ({ args }: BuiltInCall): Evaluator<number> | undefined => {
    if (!onDouble || args.length > 1 || !args[0].type.isOne(Kinds.DOUBLE)) return undefined;
    const argument = args[0].elaborateNumber();
    return (context) => onDouble(argument(context));
  };
  return {
    type({ args: [{ type }], definition }) {
      const isChecked = definition.declared.result.subsumes(type);
      return isChecked ? new SequenceType(typeOfKinds(type.item.kinds), type.cardinality) : definition.declared.result;
    },
    elaborate: { number },
  };
}

export const NUMERIC_FUNCTIONS: readonly BuiltIn[] = [
  define("fn:abs($arg as xs:numeric?) as xs:numeric?", abs, keepingKind(Math.abs)),
  define("fn:ceiling($arg as xs:numeric?) as xs:numeric?", (arg) => round(arg, 0, "ceiling"), keepingKind(Math.ceil)),
  define("fn:floor($arg as xs:numeric?) as xs:numeric?", (arg) => round(arg, 0, "floor"), keepingKind(Math.floor)),
  define(
    "fn:round($arg as xs:numeric?, $precision? as xs:integer) as xs:numeric?",
    (arg, precision = 0) => round(arg, Number(precision), "half-up"),
    keepingKind(Math.round),
  ),
  define(
    "fn:round-half-to-even($arg as xs:numeric?, $precision? as xs:integer) as xs:numeric?",
    (arg, precision = 0) => round(arg, Number(precision), "half-even"),
    keepingKind(),
  ),
  define("fn:number($arg as xs:anyAtomicType? := .) as xs:double", numberValue, {
    elaborate: { number: ({ args }) => args[0].elaborateNumber() },
  }),
  define(
    "fn:random-number-generator($seed? as xs:anyAtomicType?) as map(xs:string, item())",
    (seed, { run }) => randomNumberGenerator(String(seed ?? run.now)),
    { depends: Depends.RUN },
  ),
];

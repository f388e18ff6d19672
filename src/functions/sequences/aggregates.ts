/** `fn:sum`, `fn:avg`, `fn:min` and `fn:max` (Functions and Operators section 14.4). */
import { Atomize } from "../../expressions/conversion/atomize.ts";
import type { Evaluator } from "../../expressions/expression.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { describe } from "../../model/accessors.ts";
import { calculate, calculateNumerics, isOrderedDuration } from "../../model/atomic/arithmetic.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { cast, untypedToDouble } from "../../model/atomic/cast.ts";
import type { Collation } from "../../model/atomic/collation.ts";
import { areOrdered, compareAtomics } from "../../model/atomic/compare.ts";
import { Double } from "../../model/atomic/floating.ts";
import { isNotANumber, isNumeric } from "../../model/atomic/numeric.ts";
import { LenientString, UntypedAtomic } from "../../model/atomic/strings.ts";
import { numberReader, readNumber } from "../../model/atomic/xpath1_numbers.ts";
import { fail, located } from "../../model/error.ts";
import { EMPTY, type Item, toArray } from "../../model/sequence.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { atomicTypeOf, XS_DOUBLE, XS_FLOAT } from "../../model/types/atomic_type.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ONE, OPTIONAL, SequenceType, typeOfKinds } from "../../model/types/sequence_type.ts";
import { collationArgument } from "../strings/collating.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { type BuiltIn, define } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { reading, reducingInBatches } from "../streamed.ts";

function typed(value: Atomic): Atomic {
  return value instanceof UntypedAtomic ? new Double(untypedToDouble(value.value)) : value;
}

function total(values: readonly Atomic[]): Atomic | undefined {
  if (values.length === 0) return undefined;
  let sum = typed(values[0]);
  if (!isNumeric(sum) && !isOrderedDuration(sum)) {
    fail("FORG0006", `Only numbers and durations can be added up, but found ${describe(sum)}`);
  }
  for (let i = 1; i < values.length; i++) {
    const value = typed(values[i]);
    if (isNumeric(sum) && isNumeric(value)) sum = calculateNumerics("+", sum, value);
    else if (atomicTypeOf(sum) === atomicTypeOf(value)) sum = calculate("+", sum, value, 0);
    else fail("FORG0006", `Cannot add ${describe(value)} to ${describe(sum)}`);
  }
  return sum;
}

/** `fn:sum`. With the numbers of XPath 1.0, text that is not a number makes the sum NaN. */
function sum(values: readonly Atomic[], _: Context, { dialect: { numbers } }: StaticContext): Atomic {
  const read = (value: Atomic): Atomic =>
    typeof value === "string" || value instanceof UntypedAtomic ? new Double(0 + readNumber(value, numbers)) : value;
  return total(numbers === "xpath3" ? values : values.map(read)) ?? 0;
}

function average(values: readonly Atomic[]): Atomic | undefined {
  const sum = total(values);
  return sum === undefined ? undefined : calculate("div", sum, values.length, 0);
}

const runningAverage = reading(({ give }) => {
  let sum: Atomic | undefined;
  return {
    each(value): void {
      sum = total(sum === undefined ? [value as Atomic] : [sum, value as Atomic]);
    },
    end: (size) => give(sum === undefined ? EMPTY : calculate("div", sum, size, 0)),
  };
});

/** The greatest value if `sign` is 1, and the least if it is -1, promoted to the type that all the values share. */
function extreme(values: readonly Atomic[], sign: number, collation: Collation, timezone: number): Atomic | undefined {
  let best: Atomic | undefined;
  let kinds = 0;
  for (const given of values) {
    const value = given instanceof LenientString ? given.value : typed(given);
    const kind = atomicTypeOf(value)!.kinds;
    best ??= value;
    // Whether two values have an order follows from their types, so each kind is checked once, except for durations.
    if ((kind & ~kinds || kind === Kinds.DURATION) && !areOrdered(value, best, collation)) {
      fail("FORG0006", `Cannot find the order of ${describe(best)} and ${describe(value)}`);
    }
    kinds |= kind;
    if (sign * compareAtomics(value, best, collation, timezone) > 0 || isNotANumber(value)) best = value;
  }
  if (best === undefined) return undefined;
  if (kinds & (Kinds.DOUBLE | Kinds.FLOAT)) return cast(best, kinds & Kinds.DOUBLE ? XS_DOUBLE : XS_FLOAT);
  return kinds & Kinds.STRING && atomicTypeOf(best)!.kinds === Kinds.ANY_URI ? String(best) : best;
}

/** The type of an aggregate that is of the kind of one of the values, or of one of the `further` kinds. */
function aggregateType({ args: [{ type }] }: BuiltInCall, further: number, cardinality: number): SequenceType {
  const kinds = type.item.kinds & Kinds.ATOMIC & ~Kinds.UNTYPED |
    (type.item.overlaps(Kinds.UNTYPED) ? Kinds.DOUBLE : 0);
  return new SequenceType(typeOfKinds(kinds | further || Kinds.ATOMIC), cardinality);
}

const cardinalityOf = ({ args }: BuiltInCall): number => args[0].type.allowsZero ? OPTIONAL : ONE;

/** Adds up the text of nodes without making an atomic value of each. */
function sumOfNodes({ args, location, site }: BuiltInCall): Evaluator<Item> | undefined {
  const [argument] = args;
  const { numbers } = site.dialect;
  const read = numberReader(numbers);
  if (!(argument instanceof Atomize) || !argument.type.item.within(Kinds.UNTYPED)) return undefined;
  if (!argument.base.expression.type.item.within(Kinds.NODE)) return undefined;
  const sequence = argument.base.expression.elaborateSequence();
  return (context) => {
    const nodes = toArray(sequence(context)) as readonly XdmNode[];
    // The sum starts from -0, since adding a double to that never changes it. XPath 1.0 starts from 0.
    let sum = numbers === "xpath3" ? -0 : 0;
    try {
      for (const { tree, row } of nodes) {
        const value = tree.numberValue(row, read);
        sum += Number.isNaN(value) && numbers === "xpath3" ? untypedToDouble(tree.stringValue(row)) : value;
      }
    } catch (error) {
      throw located(error, location);
    }
    return nodes.length === 0 ? 0 : new Double(sum);
  };
}

function defineExtreme(name: "min" | "max"): BuiltIn {
  const sign = name === "max" ? 1 : -1;
  return define(
    `fn:${name as "max"}($arg as xs:anyAtomicType*, $collation? as xs:string) as xs:anyAtomicType?`,
    (arg, collation, { run }, site) => extreme(arg, sign, collationArgument(collation, site, run), run.timezone),
    {
      depends: ({ args }) => args[0].type.item.overlaps(Kinds.DATE_TIME | Kinds.DATE | Kinds.TIME) ? Depends.RUN : 0,
      type: (call) => aggregateType(call, 0, cardinalityOf(call)),
      elaborate: { streamed: reducingInBatches },
    },
  );
}

export const AGGREGATE_FUNCTIONS: readonly BuiltIn[] = [
  define("fn:sum($arg as xs:anyAtomicType*) as xs:anyAtomicType", sum, {
    type(call) {
      const read = call.site.dialect.numbers !== "xpath3" && call.args[0].type.item.overlaps(Kinds.STRING);
      return aggregateType(call, (call.args[0].type.allowsZero ? Kinds.INTEGER : 0) | (read ? Kinds.DOUBLE : 0), ONE);
    },
    elaborate: { item: sumOfNodes, streamed: reducingInBatches },
  }),
  define(
    "fn:sum($arg as xs:anyAtomicType*, $zero as xs:anyAtomicType?) as xs:anyAtomicType?",
    (arg, zero) => total(arg) ?? zero,
    { elaborate: { streamed: reducingInBatches } },
  ),
  define("fn:avg($arg as xs:anyAtomicType*) as xs:anyAtomicType?", average, {
    type(call) {
      const further = call.args[0].type.item.overlaps(Kinds.INTEGER) ? Kinds.DECIMAL : 0;
      return aggregateType(call, further, cardinalityOf(call));
    },
    elaborate: { streamed: runningAverage },
  }),
  defineExtreme("min"),
  defineExtreme("max"),
];

/** General functions on sequences, and those that compare or count items (Functions and Operators 14.1 to 14.4). */
import type { Evaluator } from "../../expressions/expression.ts";
import { RETURNS } from "../../expressions/node_flow.ts";
import { Exists, Not } from "../../expressions/operators/logic.ts";
import { eachChecked } from "../../expressions/resumable/operands.ts";
import type { Resumable } from "../../expressions/resumable/output.ts";
import { Depends } from "../../expressions/traits.ts";
import { describe, numberValue } from "../../model/accessors.ts";
import { AtomicIndex } from "../../model/collections/atomic_index.ts";
import { fail } from "../../model/error.ts";
import { concatenate, count, EMPTY, head, type Item, type Sequence, slice, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { Kinds } from "../../model/types/item_type.ts";
import {
  type Cardinality,
  cardinalityOf,
  ONE,
  ONE_OR_MORE,
  OPTIONAL,
  type SequenceType,
  ZERO,
} from "../../model/types/sequence_type.ts";
import { type BuiltIn, define, type FunctionOptions } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { collationArgument } from "../strings/collating.ts";
import { deepEqual } from "./deep_equal.ts";
import { indexOf } from "./index_of.ts";
import { between, reading, reducingInBatches } from "../streamed.ts";

/** The static type of a call that returns some of the items of its first argument. */
export function typeOfSubset({ args: [{ type }] }: BuiltInCall): SequenceType {
  return type.times(type.cardinality | (type.allowsMany ? OPTIONAL : ZERO));
}

const typeOfFirst = (call: BuiltInCall): SequenceType => call.args[0].type;

const ZONED = Kinds.DATE_TIME | Kinds.DATE | Kinds.TIME | Kinds.GREGORIAN | Kinds.CALLABLE;

/** A comparison depends on the run's implicit time zone if it may meet dates or times. */
function timezoneDependency({ args }: BuiltInCall): number {
  return args.some(({ type }) => type.item.overlaps(ZONED)) ? Depends.RUN : 0;
}

/** The indexes, from 0 and with the end excluded, that `fn:subsequence` selects. May be NaN. */
function selectedRange(start: number, length: number | undefined): [from: number, to: number] {
  const first = Math.round(start) - 1;
  return [Math.max(first, 0), length === undefined ? Infinity : first + Math.round(length)];
}

/** Beyond this position, slicing a whole value is likely to be quicker than visiting the items before it. */
const LONGEST_SCAN = 1000;

/** For a short stretch that is known beforehand, evaluates the source no further than its end. */
function elaborateShortSubsequence(call: BuiltInCall): Evaluator<Sequence> | undefined {
  const start = call.literal(1);
  const length = call.literal(2);
  if (start === undefined || length === undefined) return undefined;
  const [from, to] = selectedRange(numberValue(head(start)), numberValue(head(length)));
  if (!(from < to && to <= LONGEST_SCAN)) return undefined;
  const source = call.args[0].elaborateScan();
  return (context) => {
    const items: Item[] = [];
    source(context, (item) => items.push(item) === to);
    return slice(items, from);
  };
}

const streamedInsertion = reading(({ rest: [place, inserts], give }) => {
  const at = Math.max(numberValue(head(place)), 1);
  return {
    *each(item, position): Task {
      if (position === at) yield* give(inserts);
      yield* give(item);
    },
    end: (size) => give(size < at ? inserts : EMPTY),
  };
});

const streamedRemoval = reading(({ rest: [place], give }) => ({
  each: (item, position) => position === numberValue(head(place)) ? undefined : give(item),
}));

type Check = (items: Sequence) => Sequence | undefined;

/** The body and options of a function that returns its argument if the number of its items is allowed. */
function cardinalityCheck(
  allowed: Cardinality,
  expected: string,
  code: string,
): [Check, Pick<FunctionOptions, "elaborate" | "type" | "usage">] {
  const check: Check = (items) => {
    const length = count(items);
    if (!(cardinalityOf(length) & allowed)) fail(code, `Expected ${expected}, but found ${describe(items)}`);
    return length > 1 ? items : head(items);
  };
  const streamed = (call: BuiltInCall): Resumable =>
    eachChecked(call, call.operands()[0], allowed, (items) => check(items)!);
  return [check, {
    usage: "T",
    elaborate: { streamed },
    type: ({ args: [{ type }] }) => type.times(type.cardinality & allowed || allowed),
  }];
}

export const SEQUENCE_FUNCTIONS: readonly BuiltIn[] = [
  define("fn:empty($arg as item()*) as xs:boolean", (items) => count(items) === 0, {
    usage: "I",
    specialize: (call) => new Not(new Exists(call.args[0]).at(call.location)),
  }),
  define("fn:exists($arg as item()*) as xs:boolean", (items) => count(items) > 0, {
    usage: "I",
    specialize: (call) => new Exists(call.args[0]),
  }),
  define("fn:head($arg as item()*) as item()?", (items) => head(items), {
    usage: "T",
    type: ({ args: [{ type }] }) => type.times(type.cardinality & OPTIONAL | (type.allowsMany ? ONE : 0)),
    elaborate: { item: (call) => call.args[0].elaborateItem(), streamed: between(() => [0, 1]) },
  }),
  define("fn:tail($arg as item()*) as item()*", (items) => slice(items, 1), {
    usage: "T",
    type: typeOfSubset,
    elaborate: { streamed: between(() => [1, Infinity]) },
  }),
  define(
    "fn:insert-before($target as item()*, $position as xs:integer, $inserts as item()*) as item()*",
    (target, position, inserts) => {
      const index = Number(position) - 1;
      return concatenate(concatenate(slice(target, 0, index), inserts), slice(target, index));
    },
    {
      usage: "TAT",
      type: ({ args }) => args[0].type.followedBy(args[2].type),
      elaborate: { streamed: streamedInsertion },
    },
  ),
  define("fn:remove($target as item()*, $position as xs:integer) as item()*", (target, position) => {
    return concatenate(slice(target, 0, Number(position) - 1), slice(target, Number(position)));
  }, { usage: "T", type: typeOfSubset, elaborate: { streamed: streamedRemoval } }),
  define("fn:reverse($arg as item()*) as item()*", (items) => toArray(items).toReversed(), {
    type: typeOfFirst,
    flow: { args: [RETURNS] },
  }),
  define(
    "fn:subsequence($sourceSeq as item()*, $startingLoc as xs:double, $length? as xs:double) as item()*",
    (items, start, length) => slice(items, ...selectedRange(start, length)),
    {
      usage: "T",
      type: typeOfSubset,
      elaborate: {
        sequence: elaborateShortSubsequence,
        streamed: between((start, length) => selectedRange(start!, length)),
      },
    },
  ),
  define("fn:unordered($sourceSeq as item()*) as item()*", (items) => items, {
    usage: "T",
    specialize: (call) => call.args[0],
  }),
  define(
    "fn:distinct-values($arg as xs:anyAtomicType*, $collation? as xs:string) as xs:anyAtomicType*",
    (values, uri, { run }, site) => {
      const seen = new AtomicIndex<true>(collationArgument(uri, site, run), run.timezone);
      return values.filter((value) => {
        run.budget.tick();
        if (seen.get(value)) return false;
        seen.set(value, true);
        return true;
      });
    },
    { depends: timezoneDependency, type: typeOfSubset, elaborate: { streamed: reducingInBatches } },
  ),
  define(
    "fn:index-of($seq as xs:anyAtomicType*, $search as xs:anyAtomicType, $collation? as xs:string) as xs:integer*",
    (values, wanted, uri, { run }, site) => indexOf(values, wanted, collationArgument(uri, site, run), run),
    { depends: timezoneDependency },
  ),
  define(
    "fn:deep-equal($parameter1 as item()*, $parameter2 as item()*, $collation? as xs:string) as xs:boolean",
    (a, b, uri, { run }, site) => deepEqual(a, b, collationArgument(uri, site, run), run.timezone),
    { usage: "AA", depends: timezoneDependency },
  ),
  define("fn:zero-or-one($arg as item()*) as item()?", ...cardinalityCheck(OPTIONAL, "at most one item", "FORG0003")),
  define(
    "fn:one-or-more($arg as item()*) as item()+",
    ...cardinalityCheck(ONE_OR_MORE, "at least one item", "FORG0004"),
  ),
  define("fn:exactly-one($arg as item()*) as item()", ...cardinalityCheck(ONE, "exactly one item", "FORG0005")),
  define("fn:count($arg as item()*) as xs:integer", (items) => count(items), {
    usage: "I",
    elaborate: {
      item: ({ args: [items] }) => items.rowWalk()?.elaborateCount(),
      streamed: reading(({ give }) => ({ each: () => {}, end: give })),
    },
  }),
];

/** Functions on arrays (Functions and Operators section 17.3). */
import { Depends } from "../../expressions/traits.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { fail } from "../../model/error.ts";
import type { FunctionItem } from "../../model/function_item.ts";
import { head, type Item, scan, type Sequence } from "../../model/sequence.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { type BuiltIn, define } from "../built_in.ts";
import { collationArgument } from "../strings/collating.ts";
import { CALLS, RETURNS_CALLS } from "../sequences/higher_order.ts";
import { sortByKeys } from "../sequences/sorting.ts";

/** An array that is this many times as long as all that follow it is appended to rather than copied. */
const DOMINANT_RATIO = 64;

function call(callee: FunctionItem, { run }: Context, ...args: Sequence[]): Sequence {
  run.budget.tick();
  return callee.call(args);
}

function join(arrays: readonly XdmArray[]): XdmArray {
  const [first = XdmArray.EMPTY] = arrays;
  const rest: Sequence[] = [];
  for (let i = 1; i < arrays.length; i++) for (const member of arrays[i].members) rest.push(member);
  if (first.length < rest.length * DOMINANT_RATIO) return new XdmArray([...first.members, ...rest]);
  return rest.reduce((array: XdmArray, member) => array.append(member), first);
}

function flatten(input: Sequence, items: Item[]): Item[] {
  scan(input, (item) => {
    if (item instanceof XdmArray) item.members.forEach((member) => flatten(member, items));
    else items.push(item);
  });
  return items;
}

export const ARRAY_FUNCTIONS: readonly BuiltIn[] = [
  define("array:size($array as array(*)) as xs:integer", (array) => array.length),
  define("array:get($array as array(*), $position as xs:integer) as item()*", (array, position) => array.get(position)),
  define(
    "array:put($array as array(*), $position as xs:integer, $member as item()*) as array(*)",
    (array, position, member) => array.put(position, member),
  ),
  define(
    "array:append($array as array(*), $appendage as item()*) as array(*)",
    (array, member) => array.append(member),
  ),
  define(
    "array:subarray($array as array(*), $start as xs:integer, $length? as xs:integer) as array(*)",
    (array, start, length) => {
      const from = array.indexOf(start, array.length + 1);
      if (length === undefined) return array.slice(from, array.length);
      if (length < 0) fail("FOAY0002", `The length of a subarray cannot be negative, but is ${length}`);
      return array.slice(from, length === 0 ? from : array.indexOf(from + Number(length)) + 1);
    },
  ),
  define("array:remove($array as array(*), $positions as xs:integer*) as array(*)", (array, positions) => {
    const removed = new Set(positions.map((position) => array.indexOf(position)));
    const { length } = array;
    // Taking from either end, as a queue or a stack does, copies nothing.
    if (removed.size === 1 && removed.has(0)) return array.slice(1, length);
    if (removed.size === 1 && removed.has(length - 1)) return array.slice(0, length - 1);
    return new XdmArray(array.members.filter((_, index) => !removed.has(index)));
  }),
  define(
    "array:insert-before($array as array(*), $position as xs:integer, $member as item()*) as array(*)",
    (array, position, member) => {
      const index = array.indexOf(position, array.length + 1);
      return index === array.length ? array.append(member) : new XdmArray(array.members.toSpliced(index, 0, member));
    },
  ),
  define("array:head($array as array(*)) as item()*", (array) => array.get(1)),
  define("array:tail($array as array(*)) as array(*)", (array) => array.slice(array.indexOf(1) + 1, array.length)),
  define("array:reverse($array as array(*)) as array(*)", ({ members }) => new XdmArray(members.toReversed())),
  define("array:join($arrays as array(*)*) as array(*)", join),
  define(
    "array:for-each($array as array(*), $action as function(item()*) as item()*) as array(*)",
    ({ members }, action, context) => new XdmArray(members.map((member) => call(action, context, member))),
    RETURNS_CALLS,
  ),
  define(
    "array:filter($array as array(*), $function as function(item()*) as xs:boolean) as array(*)",
    ({ members }, accepts, context) => new XdmArray(members.filter((member) => head(call(accepts, context, member)))),
    { depends: CALLS },
  ),
  define(
    "array:fold-left($array as array(*), $zero as item()*, $function as function(item()*, item()*) as item()*) as item()*",
    ({ members }, zero, combine, context) =>
      members.reduce((result, member) => call(combine, context, result, member), zero),
    RETURNS_CALLS,
  ),
  define(
    "array:fold-right($array as array(*), $zero as item()*, $function as function(item()*, item()*) as item()*) as item()*",
    ({ members }, zero, combine, context) =>
      members.reduceRight((result, member) => call(combine, context, member, result), zero),
    RETURNS_CALLS,
  ),
  define(
    "array:for-each-pair($array1 as array(*), $array2 as array(*), $function as function(item()*, item()*) as item()*) as array(*)",
    ({ members: a }, { members: b }, action, context) =>
      new XdmArray(a.slice(0, b.length).map((member, index) => call(action, context, member, b[index]))),
    RETURNS_CALLS,
  ),
  define(
    "array:sort($array as array(*), $collation? as xs:string?, $key? as function(item()*) as xs:anyAtomicType*) as array(*)",
    ({ members }, uri, key, context, site) => {
      const keyOf = (member: Sequence): Sequence => key ? call(key, context, member) : member;
      return new XdmArray(sortByKeys(members, keyOf, collationArgument(uri, site, context.run), context.run));
    },
    { depends: ({ args }) => args.length > 2 ? CALLS : Depends.RUN },
  ),
  define("array:flatten($input as item()*) as item()*", (input) => flatten(input, [])),
];

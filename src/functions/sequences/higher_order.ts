/** Higher-order functions (Functions and Operators chapter 16). */
import { functionItem } from "../../expressions/control/function_reference.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { describe } from "../../model/accessors.ts";
import { QNameValue } from "../../model/atomic/strings.ts";
import { fail } from "../../model/error.ts";
import { type FunctionItem, resumeCall } from "../../model/function_item.ts";
import { appendTo, count, head, type Item, itemAt, scan, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { wholeOf } from "../../dynamic_context/streams/open_node.ts";
import { runNow } from "../../dynamic_context/tasks/drivers.ts";
import { type BuiltIn, define } from "../built_in.ts";
import { collationArgument } from "../strings/collating.ts";
import { typeOfSubset } from "./sequences.ts";
import { sortByKeys } from "./sorting.ts";
import { reading } from "../streamed.ts";

/** The `Depends` flags of calling a function item, and of returning what it gives. */
export const CALLS: number = Depends.RUN | Depends.CALLS;
export const RETURNS_CALLS: { depends: number } = { depends: CALLS | Depends.NEW_NODES };

/** The concatenation of `length` results. */
function gather(length: number, run: Run, resultAt: (index: number) => Sequence): Item[] {
  const items: Item[] = [];
  for (let i = 0; i < length; i++) {
    run.budget.tick();
    appendTo(items, resultAt(i));
  }
  return items;
}

const streamedForEach = reading(({ rest: [action], give }) => ({
  *each(item): Task {
    yield* give(yield* resumeCall(head(action) as FunctionItem, [yield* wholeOf(item)]));
  },
}));

const streamedFilter = reading(({ rest: [accepts], give }) => ({
  *each(given): Task {
    const item = yield* wholeOf(given);
    if (head(yield* resumeCall(head(accepts) as FunctionItem, [item]))) yield* give(item);
  },
}));

const streamedFold = reading(({ rest: [zero, combine], give }) => {
  let result = zero;
  return {
    *each(item): Task {
      result = yield* resumeCall(head(combine) as FunctionItem, [result, yield* wholeOf(item)]);
    },
    end: () => give(result),
  };
});

function transformation(options: Sequence, run: Run, site: StaticContext): Task<Sequence> {
  return run.settings.transform?.(options, site, run) ??
    fail("FOXT0001", "There is no XSLT processor for fn:transform to use");
}

export const HIGHER_ORDER_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:function-lookup($name as xs:QName, $arity as xs:integer) as function(*)?",
    (name, arity, context, site) => {
      const definition = arity < 0 ? undefined : site.functions.find(name.name, Number(arity));
      return definition && functionItem(definition, Number(arity), site, context);
    },
    { depends: Depends.FOCUS | Depends.STATE | Depends.RUN | Depends.WAITS, flow: { runs: "any function" } },
  ),
  define("fn:function-name($func as function(*)) as xs:QName?", ({ name }) => name && new QNameValue(name)),
  define("fn:function-arity($func as function(*)) as xs:integer", ({ arity }) => arity),
  define(
    "fn:for-each($seq as item()*, $action as function(item()) as item()*) as item()*",
    (items, action, { run }) => gather(count(items), run, (i) => action.call([itemAt(items, i)!])),
    { ...RETURNS_CALLS, elaborate: { streamed: streamedForEach } },
  ),
  define("fn:filter($seq as item()*, $f as function(item()) as xs:boolean) as item()*", (items, accepts, { run }) => {
    const kept: Item[] = [];
    scan(items, (item) => {
      run.budget.tick();
      if (head(accepts.call([item]))) kept.push(item);
    });
    return kept;
  }, { depends: CALLS, type: typeOfSubset, elaborate: { streamed: streamedFilter } }),
  define(
    "fn:fold-left($seq as item()*, $zero as item()*, $f as function(item()*, item()) as item()*) as item()*",
    (items, result, combine, { run }) => {
      scan(items, (item) => {
        run.budget.tick();
        result = combine.call([result, item]);
      });
      return result;
    },
    { ...RETURNS_CALLS, elaborate: { streamed: streamedFold } },
  ),
  define(
    "fn:fold-right($seq as item()*, $zero as item()*, $f as function(item(), item()*) as item()*) as item()*",
    (items, result, combine, { run }) => {
      for (let i = count(items) - 1; i >= 0; i--) {
        run.budget.tick();
        result = combine.call([itemAt(items, i)!, result]);
      }
      return result;
    },
    RETURNS_CALLS,
  ),
  define(
    "fn:for-each-pair($seq1 as item()*, $seq2 as item()*, $action as function(item(), item()) as item()*) as item()*",
    (a, b, action, { run }) =>
      gather(Math.min(count(a), count(b)), run, (i) => action.call([itemAt(a, i)!, itemAt(b, i)!])),
    RETURNS_CALLS,
  ),
  define(
    "fn:sort($input as item()*, $collation? as xs:string?, $key? as function(item()) as xs:anyAtomicType*) as item()*",
    (items, uri, key, { run }, site) =>
      sortByKeys(
        run.budget.itemsOf(items),
        (item) => key?.call([item]) ?? item,
        collationArgument(uri, site, run),
        run,
      ),
    {
      depends: ({ args }) => args.length > 2 ? CALLS : Depends.RUN,
      type: ({ args }) => args[0].type,
      flow: ({ args }) =>
        args.length > 2 ? {} : { args: [{ reads: true, returns: true, retains: "sorts a selection" }] },
    },
  ),
  define("fn:apply($function as function(*), $array as array(*)) as item()*", (callee, { members }) => {
    if (members.length === callee.arity) return callee.call(members);
    return fail("FOAP0001", `The array has ${members.length} members, but ${describe(callee)} takes ${callee.arity}`);
  }, RETURNS_CALLS),
  define(
    "fn:load-xquery-module($module-uri as xs:string, $options? as map(*)) as map(*)",
    () => fail("FOQM0006", "There is no XQuery processor to load a module with"),
    { depends: Depends.RUN },
  ),
  define(
    "fn:transform($options as map(*)) as map(*)",
    (options, { run }, site) => runNow(run, transformation(options, run, site)),
    {
      depends: RETURNS_CALLS.depends | Depends.WAITS,
      flow: { runs: "another stylesheet" },
      elaborate: {
        resumable: reading(({ context, call, give }) => ({
          *each(options): Task {
            yield* give(yield* transformation(options, context.run, call.site));
          },
        })),
      },
    },
  ),
];

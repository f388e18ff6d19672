/** The functions that read accumulators or keep their values (XSLT 18.2 to 18.4). */
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Accumulator, Phase } from "../../instructions/components/accumulator.ts";
import { copyOf, snapshot } from "../../instructions/constructors/snapshot.ts";
import { describe } from "../../model/accessors.ts";
import { fail } from "../../model/error.ts";
import { rememberLast } from "../../model/remember.ts";
import { type Sequence, toArray } from "../../model/sequence.ts";
import { didYouMean } from "../../model/suggestion.ts";
import { ATTRIBUTE, NAMESPACE } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Context } from "../../runtime/context.ts";
import type { Run } from "../../runtime/run.ts";
import { type BuiltIn, define, type FunctionOptions } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { nameFrom, packageOf } from "./arguments.ts";

function accumulatorNamed(text: string, site: StaticContext): Accumulator {
  const name = nameFrom(text, site, "XTDE3340"), { accumulators } = packageOf(site);
  const names = (): string[] => [...accumulators.values()].map((accumulator) => String(accumulator.name));
  return accumulators.get(name.key) ??
    fail("XTDE3340", `There is no accumulator named ${name}${didYouMean(String(name), names())}`);
}

function valueOf(accumulator: Accumulator, phase: Phase, context: Context): Sequence {
  const { item } = context;
  if (item === undefined) fail("XTDE3350", `There is no context item to read the accumulator ${accumulator.name} at`);
  if (!(item instanceof XdmNode) || item.kind === ATTRIBUTE || item.kind === NAMESPACE) {
    fail("XTTE3360", `The accumulator ${accumulator.name} has no value at ${describe(item)}`);
  }
  return accumulator.valueAt(item, phase, context);
}

function accumulatorFunction(local: "before" | "after", phase: Phase): BuiltIn {
  return define(
    `fn:accumulator-${local}($name as xs:string) as item()*`,
    (name, context, site) => valueOf(accumulatorNamed(name, site), phase, context),
    {
      depends: Depends.ITEM | Depends.RUN,
      prepare({ site }) {
        const accumulatorOf = rememberLast((name: string) => accumulatorNamed(name, site));
        return (name, context) => valueOf(accumulatorOf(name), phase, context);
      },
    },
  );
}

function copying(copy: (node: XdmNode, run: Run) => XdmNode): (input: Sequence, context: Context) => Sequence {
  return (input, { run }) => toArray(input).map((item) => item instanceof XdmNode ? copy(item, run) : item);
}

const COPIES = {
  depends: Depends.NEW_NODES | Depends.RUN,
  type: ({ args }: BuiltInCall) => args[0].type,
} satisfies FunctionOptions;

export const ACCUMULATOR_FUNCTIONS: readonly BuiltIn[] = [
  accumulatorFunction("before", "start"),
  accumulatorFunction("after", "end"),
  define("fn:copy-of($input as item()* := .) as item()*", copying(copyOf), { ...COPIES, usage: "A" }),
  define("fn:snapshot($input as item()* := .) as item()*", copying(snapshot), { ...COPIES, usage: "A" }),
];

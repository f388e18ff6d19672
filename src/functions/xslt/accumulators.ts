/** The functions that read accumulators or keep their values (XSLT 18.2 to 18.4). */
import { eachWhole, resumableString } from "../../expressions/resumable/operands.ts";
import { emit, type Resumable } from "../../expressions/resumable/output.ts";
import { NO_TRAITS, Use } from "../../expressions/resumable/stream_traits.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { Depends, Nodes } from "../../expressions/traits.ts";
import type { Accumulator, AccumulatorPhase } from "../../instructions/components/accumulator.ts";
import { fixedString } from "../../instructions/constructors/simple_content.ts";
import { copyOf, snapshot } from "../../instructions/constructors/snapshot.ts";
import { describe } from "../../model/accessors.ts";
import { fail, located } from "../../model/error.ts";
import { rememberLast } from "../../model/remember.ts";
import { type Sequence, toArray } from "../../model/sequence.ts";
import { didYouMean } from "../../model/suggestion.ts";
import type { Task } from "../../model/task.ts";
import { ATTRIBUTE, NAMESPACE } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { type BuiltIn, define, type FunctionOptions } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { nameFrom, packageOf } from "./arguments.ts";

function accumulatorNamed(text: string, site: StaticContext): Accumulator {
  const name = nameFrom(text, site, "XTDE3340");
  const { accumulators } = packageOf(site);
  const names = (): string[] => [...accumulators.values()].map((accumulator) => String(accumulator.name));
  return accumulators.get(name.key) ??
    fail("XTDE3340", `There is no accumulator named ${name}${didYouMean(String(name), names())}`);
}

function valueOf(accumulator: Accumulator, phase: AccumulatorPhase, context: Context): Sequence {
  const { item } = context;
  if (item === undefined) fail("XTDE3350", `There is no context item to read the accumulator ${accumulator.name} at`);
  if (!(item instanceof XdmNode) || item.kind === ATTRIBUTE || item.kind === NAMESPACE) {
    fail("XTTE3360", `The accumulator ${accumulator.name} has no value at ${describe(item)}`);
  }
  return accumulator.valueAt(item, phase, context);
}

/** `fn:accumulator-after` on an open node. */
function valueAtEnd(call: BuiltInCall): Resumable {
  const name = resumableString(call.operands()[0]);
  return function* (context, out): Task<Sequence> {
    let value: Sequence;
    try {
      const accumulator = accumulatorNamed(yield* name(context), call.site);
      if (context.item instanceof OpenNode) yield* context.item.readToEnd();
      value = valueOf(accumulator, "end", context);
    } catch (error) {
      throw located(error, call.location);
    }
    return yield* emit(value, context, out, call.location);
  };
}

function accumulatorFunction(local: "before" | "after", phase: AccumulatorPhase): BuiltIn {
  return define(
    `fn:accumulator-${local}($name as xs:string) as item()*`,
    (name, context, site) => valueOf(accumulatorNamed(name, site), phase, context),
    {
      depends: Depends.ITEM | Depends.RUN,
      flow: (call) => ({
        focus: { awaits: phase === "end" },
        calls: { kind: "accumulator", site: call.site, name: fixedString(call.args[0]) },
      }),
      streamTraits: phase === "end" ? { root: "focus", use: Use.AWAITS } : NO_TRAITS,
      elaborate: { streamed: phase === "end" ? valueAtEnd : undefined },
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
  properties: Nodes.FRESH | Nodes.SORTED | Nodes.PEERS,
  elaborate: {
    streamed: (call: BuiltInCall) =>
      eachWhole(
        call,
        call.operands()[0],
        (item, context) => call.definition.implementation(...[item, context] as never[])!,
      ),
  },
} satisfies FunctionOptions;

export const ACCUMULATOR_FUNCTIONS: readonly BuiltIn[] = [
  accumulatorFunction("before", "start"),
  accumulatorFunction("after", "end"),
  define("fn:copy-of($input as item()* := .) as item()*", copying(copyOf), { ...COPIES, usage: "A" }),
  define("fn:snapshot($input as item()* := .) as item()*", copying(snapshot), { ...COPIES, usage: "A" }),
];

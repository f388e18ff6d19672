/** EXSLT's dynamic module. */
import type { Expression } from "../../expressions/expression.ts";
import type { StaticContext, TargetCompiler } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { DynamicEvaluate } from "../../instructions/control/dynamic_evaluate.ts";
import type { QName } from "../../model/names/qname.ts";
import { CURRENT } from "../../model/names/reserved_names.ts";
import { type BuiltIn, definer } from "../built_in.ts";
import type { BuiltInCall } from "../built_in_call.ts";
import { packageOf } from "./arguments.ts";

const define = definer(new Map([["dyn", "http://exslt.org/dynamic"]]));

function compilerFor(site: StaticContext, locals: readonly QName[]): TargetCompiler {
  return packageOf(site).settings.compilerFor!(site, locals);
}

/** The call, with the local variables that its target expression may read as further operands. */
function withLocals({ args, site }: BuiltInCall): Expression {
  const locals = [CURRENT, ...site.variableNames()].map((name) => ({ name, value: site.variable(name)! }))
    .filter(({ value }) => value instanceof VariableReference);
  return new DynamicEvaluate(args[0], locals, compilerFor(site, locals.map(({ name }) => name)));
}

export const DYNAMIC_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "dyn:evaluate($expression as xs:string) as item()*",
    (text, context, site) => compilerFor(site, [])(text).evaluate(context, []),
    { depends: Depends.FOCUS | Depends.RUN, specialize: withLocals },
  ),
];

/** EXSLT's dynamic module, and Saxon's functions that evaluate an expression. */
import type { Evaluator } from "../../expressions/expression.ts";
import type { StaticContext, TargetCompiler } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { DynamicEvaluate } from "../../instructions/control/dynamic_evaluate.ts";
import type { NamedValue } from "../../instructions/control/evaluate.ts";
import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { QName } from "../../model/names/qname.ts";
import { CURRENT } from "../../model/names/reserved_names.ts";
import type { Sequence } from "../../model/sequence.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { BuiltIn } from "../built_in.ts";
import { defineExslt } from "../exslt/define.ts";
import { DynamicMap, mapNodes } from "../exslt/dynamic_map.ts";
import { defineSaxon } from "../saxon/saxon.ts";
import { packageOf } from "./arguments.ts";

function compilerFor(site: StaticContext, locals: readonly QName[]): TargetCompiler {
  return packageOf(site).settings.compilerFor!(site, locals);
}

/** The local variables that the target expression of a call may read, and its compiler. */
function scopeOf(site: StaticContext, given: readonly NamedValue[] = []): [readonly NamedValue[], TargetCompiler] {
  const inScope = [CURRENT, ...site.variableNames()].flatMap((name) => {
    const value = site.variable(name);
    return value instanceof VariableReference ? [{ name, value }] : [];
  });
  const locals = [...given, ...inScope];
  return [locals, compilerFor(site, locals.map(({ name }) => name))];
}

/** Compiles the target expression of a call that is made through a function item. It sees no local variables. */
function targetOf(text: string, site: StaticContext): Evaluator<Sequence> {
  const target = compilerFor(site, [])(text);
  return (context) => target.evaluate(context, []);
}

/** The variables through which the expression of `saxon:evaluate` reads the further arguments. */
const NUMBERED: readonly QName[] = Array.from({ length: 9 }, (_, i) => new QName("", `p${i + 1}`));
const NUMBERED_PARAMETERS = NUMBERED.map(({ local }) => `, $${local}? as item()*`).join("");

/** `saxon:evaluate`, when it is called through a function item. */
function evaluateNumbered(text: string, ...rest: unknown[]): Sequence {
  const [context, site] = rest.splice(-2) as [Context, StaticContext];
  const names = NUMBERED.filter((_, i) => rest[i] !== undefined);
  const target = compilerFor(site, names)(text);
  return target.evaluate(context, target.variables.map(({ local }) => rest[Number(local[1]) - 1] as Sequence));
}

const depends = Depends.FOCUS | Depends.RUN;
const flow = { runs: "text" } as const;

export const DYNAMIC_FUNCTIONS: readonly BuiltIn[] = [
  // In Saxon 6 this makes a stored expression, which is compiled once. Here every target expression is compiled only
  // once, so the text itself serves.
  defineExslt("saxon:expression($expression as xs:string) as xs:string", (text) => text),
  ...["dyn:evaluate", "saxon:evaluate", "saxon:eval", "xalan:evaluate"].map((name) =>
    defineExslt(
      `${name as "dyn:evaluate"}($expression as xs:string) as item()*`,
      (text, context, site) => targetOf(text, site)(context),
      { depends, flow, specialize: ({ args, site }) => new DynamicEvaluate(args[0], ...scopeOf(site)) },
    )
  ),
  defineSaxon(`saxon:evaluate($expression as xs:string${NUMBERED_PARAMETERS as ""}) as item()*`, evaluateNumbered, {
    depends,
    specialize({ args: [xpath, ...values], site }): DynamicEvaluate {
      const numbered = values.map((value, i) => ({ name: NUMBERED[i], value }));
      return new DynamicEvaluate(xpath, ...scopeOf(site, numbered), true);
    },
  }),
  ...(["map", "closure", "sum", "min", "max"] as const).map((kind) =>
    defineExslt(
      `dyn:${kind as "map"}($nodes as node()*, $expression as xs:string) as item()*`,
      (nodes, text, context, site) => mapNodes(kind, nodes, targetOf(text, site), context),
      { depends, flow, specialize: ({ args, site }) => new DynamicMap(kind, args[0], args[1], ...scopeOf(site)) },
    )
  ),
];

/** Whether a function evaluates an expression that it is given as text. */
export function isDynamicFunction({ uri, local }: QName): boolean {
  return uri !== FN_NAMESPACE && DYNAMIC_FUNCTIONS.some((each) => each.local === local && each.uri === uri);
}

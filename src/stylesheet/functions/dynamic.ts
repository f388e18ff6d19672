/** EXSLT's dynamic module. */
//USE definer dynamicCompiler

const define = definer(new Map([["dyn", "http://exslt.org/dynamic"]]));

/** The call, with the local variables that its target expression may read as further operands. */
function withLocals({ args, site }: BuiltInCall): Expression {
  const locals = [...site.variableNames()].map((name) => ({ name, value: site.variable(name)! }))
    .filter(({ value }) => value instanceof VariableReference);
  return new DynamicEvaluate(args[0], locals, dynamicCompiler(site, locals.map(({ name }) => name)));
}

export const DYNAMIC_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "dyn:evaluate($expression as xs:string) as item()*",
    (text, context, site) => dynamicCompiler(site, [])(text).evaluate(context, []),
    { depends: Depends.FOCUS | Depends.RUN, specialize: withLocals },
  ),
];

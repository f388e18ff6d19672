/** EXSLT's dynamic module. */
//USE definer dynamicCompiler

const defineDynamic = definer(new Map([["dyn", "http://exslt.org/dynamic"]]));

export const DYNAMIC_FUNCTIONS: readonly BuiltIn[] = [];

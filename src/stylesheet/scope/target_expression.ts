/** Compiles XPath during a run, for `xsl:evaluate` and `dyn:evaluate`. */
import { Body } from "../../expressions/body.ts";
import type { Expression } from "../../expressions/expression.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import type {
  FunctionDefinition,
  FunctionLibrary,
  StaticContext,
  TargetCompiler,
  TargetExpression,
} from "../../expressions/static_context.ts";
import { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { schemaConstructor } from "../../functions/atomic/constructors.ts";
import { XPATH_FUNCTIONS } from "../../functions/library.ts";
import { packageOf } from "../../functions/xslt/arguments.ts";
import { PackageFunctions } from "../../functions/xslt/function_scope.ts";
import { GlobalReference } from "../../instructions/components/global_reference.ts";
import type { GlobalVariable } from "../../instructions/components/global_variable.ts";
import type { Package } from "../../instructions/components/package.ts";
import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { QName } from "../../model/names/qname.ts";
import { CURRENT } from "../../model/names/reserved_names.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { madeBy } from "../../model/recipe.ts";
import type { Sequence } from "../../model/sequence.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";
import { parseXPath } from "../../xpath/parse.ts";
import { dialectWithoutVersion1 } from "./site.ts";

function compileTarget(
  text: string,
  site: Omit<StaticContext, "variable">,
  owner: Package,
  isSupplied: (name: QName) => boolean,
): TargetExpression {
  const parameters: Variable[] = [];
  const variable = (name: QName): Expression | undefined => {
    if (!isSupplied(name)) {
      const global = owner.components.find<GlobalVariable>("variable", name);
      return global && GlobalReference.to(global);
    }
    let parameter = parameters.find((known) => known.name.key === name.key);
    if (!parameter) {
      parameter = new Variable(name);
      parameters.push(parameter);
    }
    return new VariableReference(parameter);
  };
  const functions: FunctionLibrary = {
    find(name, arity): FunctionDefinition | undefined {
      const found = site.functions.find(name, arity);
      return found?.name === CURRENT && isSupplied(CURRENT) ? { ...found, call: () => variable(CURRENT)! } : found;
    },
    names: () => site.functions.names(),
  };
  const body = new Body(parseXPath(text, { ...site, variable, functions }), { isTyped: site.schema !== undefined }, {
    parameters,
  });
  const evaluate = body.prepare().elaborateSequence();
  const enter = (context: Context, values: readonly Sequence[]): Context => {
    const inner = context.fork();
    inner.frame = body.newFrame();
    values.forEach((value, slot) => inner.frame[slot] = value);
    return inner;
  };
  return {
    variables: parameters.map(({ name }) => name),
    evaluate: (context, values) => evaluate(enter(context, values)),
    resume: (context, values) => resumable(body.expression)(enter(context, values), undefined),
  };
}

/** Copies a static context to a plain object, so that some of its members can be replaced. */
function inherit(site: StaticContext): Omit<StaticContext, "variable"> {
  return {
    ...site,
    functions: site.functions,
    schema: site.schema,
    surroundings: site.surroundings,
    variableNames: () => [],
    decimalFormat: (key) => site.decimalFormat(key),
    itemType: (name) => site.itemType(name),
  };
}

/** The functions that `xsl:evaluate` may call: neither those that XSLT adds nor private ones (XSLT 10.4.1). */
function publicFunctions(owner: Package, isSchemaAware: boolean): FunctionLibrary {
  const functions = new PackageFunctions(owner);
  return {
    find(name, arity): FunctionDefinition | undefined {
      if (name.uri === FN_NAMESPACE) return XPATH_FUNCTIONS.find(name, arity);
      if (!isSchemaAware && schemaConstructor(owner.schema, name, arity)) return undefined;
      const visibility = owner.components.find("function", name, arity)?.visibility;
      return visibility === "private" || visibility === "hidden" ? undefined : functions.find(name, arity, true);
    },
    names: () => XPATH_FUNCTIONS.names(),
  };
}

/** The compiler for an `xsl:evaluate` instruction. Any variable may be named; the instruction checks that it has it. */
export function evaluateCompiler(outer: StaticContext, owner: Package): TargetCompiler {
  const site = {
    ...inherit(outer),
    backwardsCompatible: false,
    dialect: dialectWithoutVersion1(owner),
  };
  return (text, namespaces, baseUri, isSchemaAware = false) =>
    compileTarget(
      text,
      {
        ...site,
        functions: publicFunctions(owner, isSchemaAware),
        schema: isSchemaAware ? site.schema : site.schema && new InScopeSchema(),
        namespaces: namespaces ?? site.namespaces,
        defaultElementNamespace: namespaces?.defaultUri ?? site.defaultElementNamespace,
        baseUri: baseUri === undefined ? site.baseUri : resolveReference(baseUri, site.baseUri),
      },
      owner,
      () => true,
    );
}

/** The compiler for a call of `dyn:evaluate`, which supplies these local variables. */
export function dynamicCompiler(site: StaticContext, locals: readonly QName[]): TargetCompiler {
  const isLocal = (name: QName): boolean => locals.some(({ key }) => key === name.key);
  return (text) => compileTarget(text, inherit(site), packageOf(site), isLocal);
}

/** The value of `PackageSettings.compilerFor`: a `dynamicCompiler` that an export can make again. */
export function exportableCompiler(site: StaticContext, locals: readonly QName[]): TargetCompiler {
  return madeBy(dynamicCompiler, site, locals);
}

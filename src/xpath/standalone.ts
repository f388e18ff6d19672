/** XPath outside a stylesheet. */
import { type Analysis, Body } from "../expressions/body.ts";
import type { ExpressionClasses, FunctionLibrary, StaticContext } from "../expressions/static_context.ts";
import { Variable } from "../expressions/variable.ts";
import { VariableReference } from "../expressions/variable_reference.ts";
import { type DecimalFormat, DEFAULT_DECIMAL_FORMAT } from "../model/decimal_format.ts";
import { withConstructors } from "../functions/atomic/constructors.ts";
import { CODEPOINT_COLLATION_URI } from "../model/atomic/collation.ts";
import { type Dialect, STANDARD } from "../model/dialect.ts";
import { CONVENTIONAL_PREFIXES } from "../model/names/namespace_uris.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import type { QName } from "../model/names/qname.ts";
import type { Item, Sequence } from "../model/sequence.ts";
import { Context } from "../dynamic_context/context.ts";
import type { Run } from "../dynamic_context/run.ts";
import { XsltState } from "../dynamic_context/xslt_state.ts";
import type { InScopeSchema } from "../validation/xsd/typed_nodes/in_scope.ts";
import { parseXPath } from "./parse.ts";

/** The static context of an expression that stands alone, and how to compile it. */
export interface XPathOptions {
  readonly functions: FunctionLibrary;
  /** By default, the prefixes that the specifications use. */
  readonly namespaces?: Namespaces;
  readonly defaultElementNamespace?: string;
  readonly baseUri?: string;
  readonly defaultCollation?: string;
  readonly schema?: InScopeSchema;
  readonly backwardsCompatible?: boolean;
  readonly dialect?: Dialect;
  readonly version4?: boolean;
  /** By the key of their name; "" for the unnamed one. */
  readonly decimalFormats?: ReadonlyMap<string, DecimalFormat>;
  /** The variables that the caller will give values for. */
  readonly variables?: readonly QName[];
  readonly expressions?: ExpressionClasses;
  readonly analysis?: Analysis;
}

/** A compiled expression: from a run, a context item and the values of the variables, in order, to its value. */
export type CompiledXPath = (run: Run, item: Item | undefined, values: readonly Sequence[]) => Sequence;

/** The static context that the options describe, with these variables in scope. */
export function standaloneSite(options: XPathOptions, variables: readonly Variable[] = []): StaticContext {
  return {
    namespaces: options.namespaces ?? Namespaces.NONE.declare(CONVENTIONAL_PREFIXES),
    defaultElementNamespace: options.defaultElementNamespace ?? "",
    baseUri: options.baseUri,
    defaultCollation: options.defaultCollation ?? CODEPOINT_COLLATION_URI,
    backwardsCompatible: options.backwardsCompatible ?? false,
    dialect: options.dialect ?? STANDARD,
    version4: options.version4 ?? false,
    schema: options.schema,
    functions: withConstructors(options.functions, options.schema),
    expressions: options.expressions,
    variable({ key }) {
      const variable = variables.findLast(({ name }) => name.key === key);
      return variable && new VariableReference(variable);
    },
    variableNames: () => variables.map(({ name }) => name),
    decimalFormat: (key) => options.decimalFormats?.get(key) ?? (key === "" ? DEFAULT_DECIMAL_FORMAT : undefined),
    itemType: () => undefined,
  };
}

/** Parses an expression to a body whose first slots are for the variables. */
export function parseBody(text: string, options: XPathOptions): Body {
  const parameters = (options.variables ?? []).map((name) => new Variable(name));
  const analysis = { ...options.schema && { isTyped: true }, ...options.analysis };
  return new Body(parseXPath(text, standaloneSite(options, parameters)), analysis, { parameters });
}

export function compileXPath(text: string, options: XPathOptions): CompiledXPath {
  const body = parseBody(text, options);
  const evaluate = body.prepare().elaborateSequence();
  return (run, item, values) => {
    const frame = body.newFrame();
    for (let slot = 0; slot < (options.variables?.length ?? 0); slot++) frame[slot] = values[slot];
    return evaluate(new Context(run, frame, XsltState.INITIAL, item));
  };
}

import { Context } from "../dynamic_context/context.ts";
import { Run } from "../dynamic_context/run.ts";
import { Body } from "../expressions/body.ts";
import type { Evaluator, Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { dialectFor } from "../model/dialect.ts";
import { exhaustion, located } from "../model/error.ts";
import { QName } from "../model/names/qname.ts";
import type { Sequence } from "../model/sequence.ts";
import { inScopeFor } from "../schema_compilers/xsd/in_scope.ts";
import type { InScopeSchema } from "../validation/xsd/typed_nodes/in_scope.ts";
import { parseXPath } from "../xpath/parse.ts";
import { optimizerFrom } from "./compiling/compile_settings.ts";
import { RUN_TIME_COMPILER } from "./compiling/run_time_compiler.ts";
import type { Source } from "./input/source.ts";
import type { EvaluateOptions } from "./options.ts";
import { runSettings } from "./running/run_settings.ts";
import { componentsOf } from "./schemas/xml_schema.ts";
import { suppliedParameters } from "./values/from_javascript.ts";
import { atBoundary, toJavaScript } from "./values/to_javascript.ts";
import { holdsTypedNode, refuseTypedNode } from "./values/typed_input.ts";
import { XdmValue } from "./values/xdm_value.ts";
import { contextItemOf, siteFor } from "./xpath/contexts.ts";
import { suppliedValuesOf, SuppliedVariable } from "./xpath/supplied_variable.ts";

/**
 * Evaluates an XPath 3.1 expression, and returns its items as JavaScript values.
 *
 * @example
 * ```ts
 * import { evaluate } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const xml = "<r><n>1</n><n>5</n></r>";
 * assertEquals(evaluate("//n[. > $least] ! string()", xml, { variables: { least: 2 } }), ["5"]);
 * ```
 */
export function evaluate(
  xpath: string | Expression,
  context?: Source | null,
  options: EvaluateOptions = {},
): unknown[] {
  return atBoundary(() => toJavaScript(evaluateToSequence(xpath, context, options)));
}

/**
 * The same as {@linkcode evaluate}, but the result is kept exactly as it is, to be passed on as a parameter.
 *
 * @example
 * ```ts
 * import { evaluateValue } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(evaluateValue("1 + 1").type, "xs:integer");
 * ```
 */
export function evaluateValue(
  xpath: string | Expression,
  context?: Source | null,
  options: EvaluateOptions = {},
): XdmValue {
  return atBoundary(() => new XdmValue(evaluateToSequence(xpath, context, options)));
}

/**
 * Parses an XPath expression, to be an operand of a {@linkcode TryCatch} or {@linkcode ForEach} that is built by hand.
 * Its variables have the values given now, unless `evaluate` is given others. An expression can be part of one tree
 * only; `copy` gives another. To evaluate an expression many times, use `compileXPath`.
 *
 * @example
 * ```ts
 * import { evaluate, NameTest, parseExpression, TryCatch } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const guarded = new TryCatch(parseExpression("xs:integer(.)")).addCatchExpression(NameTest.ANY, parseExpression("0"));
 * assertEquals(evaluate(guarded, "<n>many</n>"), [0]);
 * ```
 */
export function parseExpression(xpath: string, options: EvaluateOptions = {}): Expression {
  return parse(xpath, options, undefined, schemaFor(xpath, undefined, options));
}

/** The in-scope schema for an expression, or undefined if no node that the expression meets can have a type. */
function schemaFor(xpath: string | Expression, source: unknown, options: EvaluateOptions): InScopeSchema | undefined {
  const schemas = componentsOf(options.schemas) ?? (holdsTypedNode(source, options.variables) ? [] : undefined);
  return inScopeFor(typeof xpath === "string" ? xpath : "", schemas);
}

/** @param run The one run that will evaluate the expression, if there is only one. Its variables are then constants. */
function parse(
  xpath: string,
  options: EvaluateOptions,
  run: Run | undefined,
  schema: InScopeSchema | undefined,
): Expression {
  return atBoundary(() => {
    const values = suppliedParameters(options.variables, run) ?? new Map();
    return parseXPath(xpath, {
      ...siteFor(options, schema),
      variable(name) {
        const value = values.get(name.key)?.();
        if (value === undefined) return undefined;
        return run ? new Literal(value) : new SuppliedVariable(name, value);
      },
      variableNames: () => [...values.keys()].map(QName.fromKey),
    });
  });
}

/**
 * The expressions that have been type-checked and optimised. Those passes change the tree, so each goes through them
 * only once.
 */
const prepared = new WeakMap<Expression, { body: Body; isTyped: boolean; evaluate: Evaluator<Sequence> }>();

function evaluateToSequence(
  xpath: string | Expression,
  source: Source | undefined | null,
  options: EvaluateOptions,
): Sequence {
  const run = new Run(runSettings(options, RUN_TIME_COMPILER, dialectFor(options.dialect)));
  const schema = schemaFor(xpath, source, options);
  const isTyped = schema !== undefined;
  const expression = typeof xpath === "string" ? parse(xpath, options, run, schema) : xpath;
  let compiled = prepared.get(expression);
  if (isTyped && compiled?.isTyped === false) {
    refuseTypedNode("The input of an expression that has run on untyped nodes");
  }
  if (!compiled) {
    const body = new Body(expression, { optimizer: optimizerFrom(options), isTyped, onWarning: options.onWarning });
    compiled = { body, isTyped, evaluate: body.prepare().elaborateSequence() };
    prepared.set(expression, compiled);
  }
  if (typeof xpath !== "string") {
    const values = suppliedValuesOf(run);
    for (const [key, supply] of suppliedParameters(options.variables, run) ?? []) values.set(key, supply(undefined));
  }
  const item = contextItemOf(source, options, run, schema);
  const { body, evaluate } = compiled;
  try {
    return evaluate(new Context(run, body.newFrame(), undefined, item));
  } catch (error) {
    throw located(exhaustion(error) ?? error, expression.location);
  }
}

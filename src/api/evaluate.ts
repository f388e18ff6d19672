import { XPATH_FUNCTIONS } from "../functions/library.ts";
import { fail } from "../model/error.ts";
import { CONVENTIONAL_PREFIXES } from "../model/namespace_uris.ts";
import { Namespaces } from "../model/namespaces.ts";
import { XdmNode } from "../model/node.ts";
import { count, head, type Sequence } from "../model/sequence.ts";
import { Run } from "../runtime/run.ts";
import { parseDocument } from "../xml/parse.ts";
import { compileXPath } from "../xpath/standalone.ts";
import { optimizerFrom } from "./compilation.ts";
import { extensionLibrary } from "./extension_functions.ts";
import { fromJavaScript, nameFrom } from "./from_javascript.ts";
import type { EvaluateOptions } from "./options.ts";
import { runSettings } from "./run_settings.ts";
import { readSource, type Source } from "./source.ts";
import { atBoundary, toJavaScript } from "./to_javascript.ts";
import { XdmValue } from "./xdm_value.ts";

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
export function evaluate(xpath: string, context?: Source | null, options: EvaluateOptions = {}): unknown[] {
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
export function evaluateValue(xpath: string, context?: Source | null, options: EvaluateOptions = {}): XdmValue {
  return atBoundary(() => new XdmValue(evaluateToSequence(xpath, context, options)));
}

function evaluateToSequence(xpath: string, context: Source | undefined | null, options: EvaluateOptions): Sequence {
  const { "": defaultElementNamespace, ...prefixes } = options.namespaces ?? {}, { functions, onWarning } = options;
  const variables = Object.entries(options.variables ?? {}), run = new Run(runSettings(options));
  const compiled = compileXPath(xpath, {
    namespaces: Namespaces.NONE.declare(new Map([...CONVENTIONAL_PREFIXES, ...Object.entries(prefixes)])),
    defaultElementNamespace,
    baseUri: options.baseUri?.toString(),
    version4: options.xslt40,
    expressions: options.expressions,
    functions: functions ? extensionLibrary(functions, XPATH_FUNCTIONS) : XPATH_FUNCTIONS,
    variables: variables.map(([name]) => nameFrom(name)),
    analysis: { optimizer: optimizerFrom(options), onWarning },
  });
  const focus = readSource(context, options, run, (input, uri) => {
    // The nodes of the result outlive the call, so they must not point into the caller's bytes.
    const copy = input instanceof Uint8Array ? new Uint8Array(input) : input;
    return copy instanceof XdmNode ? copy : parseDocument(copy, { ...run.settings, baseUri: uri, documentUri: uri });
  });
  if (focus !== undefined && count(focus) > 1) fail("XPTY0004", "The context of an expression must be one item");
  return compiled(
    run,
    focus === undefined ? undefined : head(focus),
    variables.map(([, value]) => fromJavaScript(value)),
  );
}

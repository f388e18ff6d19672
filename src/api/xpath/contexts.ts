/** The static and the dynamic context of an expression that a caller gives, from the public options. */
import type { Run } from "../../dynamic_context/run.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { XPATH_FUNCTIONS } from "../../functions/library.ts";
import { dialectFor } from "../../model/dialect.ts";
import { fail } from "../../model/error.ts";
import { CONVENTIONAL_PREFIXES } from "../../model/names/namespace_uris.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { count, EMPTY, head, type Item } from "../../model/sequence.ts";
import { ELEMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Variable } from "../../expressions/variable.ts";
import type { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";
import { copyChunk } from "../../xml/chunks/joining.ts";
import { parseDocument } from "../../xml/parse.ts";
import { standaloneSite } from "../../xpath/standalone.ts";
import { readSource, type Source } from "../input/source.ts";
import type { EvaluateOptions, RunOptions } from "../options.ts";
import { extensionLibrary } from "../values/extension_functions.ts";

/** The static context that the options describe, with these variables in scope. */
export function siteFor(
  options: Omit<EvaluateOptions, "variables">,
  schema: InScopeSchema | undefined,
  variables?: readonly Variable[],
): StaticContext {
  const { "": defaultElementNamespace, ...prefixes } = options.namespaces ?? {};
  const { functions, limits } = options;
  const dialect = dialectFor(options.dialect);
  const site = standaloneSite({
    namespaces: Namespaces.NONE.declare(new Map([...CONVENTIONAL_PREFIXES, ...Object.entries(prefixes)])),
    defaultElementNamespace,
    schema,
    baseUri: options.baseUri?.toString(),
    dialect,
    backwardsCompatible: dialect.forcesVersion1,
    version4: options.xslt40,
    expressions: options.expressions,
    functions: functions ? extensionLibrary(functions, XPATH_FUNCTIONS) : XPATH_FUNCTIONS,
  }, variables);
  return { ...site, limits };
}

/** The context item that a source stands for. XML is parsed, and validated if the run asks for that. */
export function contextItemOf(
  source: Source | undefined | null,
  options: RunOptions,
  run: Run,
  schema: InScopeSchema | undefined,
): Item | undefined {
  const { validation } = run.settings;
  const focus = readSource(source, options, run, (input, uri) => {
    // The nodes of the result outlive the call, so they must not point into the caller's bytes.
    const node = input instanceof XdmNode
      ? input
      : parseDocument(copyChunk(input), { ...run.settings, baseUri: uri, documentUri: uri });
    if (!validation || node.kind > ELEMENT) return node;
    return schema?.validation(validation).source(node) ??
      fail("XTTE1512", "The option validation needs the option schemas");
  }) ?? EMPTY;
  if (count(focus) > 1) fail("XPTY0004", "The context of an expression must be one item");
  return head(focus);
}

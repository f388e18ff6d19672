/** Helpers for tests of XPath. Those for stylesheets are in `xslt_support.ts`, so that these load less. */
import { assertEquals } from "@std/assert";
import { XPATH_FUNCTIONS } from "../src/functions/library.ts";
import { FunctionItem } from "../src/model/function_item.ts";
import { type Sequence, toArray } from "../src/model/sequence.ts";
import { XdmNode } from "../src/model/tree/node.ts";
import { Run } from "../src/dynamic_context/run.ts";
import type { RunSettings } from "../src/dynamic_context/run_settings.ts";
import { outputParameters } from "../src/serialize/parameters/parameters.ts";
import { serializeSequence } from "../src/serialize/serialize.ts";
import { parseDocument } from "../src/xml/parse.ts";
import { compileXPath } from "../src/xpath/standalone.ts";
import { orErrorCode } from "./error_code.ts";
import { namespacesOf } from "./namespaces.ts";
import { STANDARD_PREFIXES } from "./prefixes.ts";

export { orErrorCode };

export interface XPathOptions extends RunSettings {
  /** The text of a document to be the context item. */
  source?: string;
  namespaces?: Record<string, string>;
  baseUri?: string;
  backwardsCompatible?: boolean;
  version4?: boolean;
}

const ADAPTIVE = outputParameters({ method: "adaptive", "omit-xml-declaration": "yes" });

/** The value of an expression. The implicit time zone is UTC. */
export function xpathValue(expression: string, options: XPathOptions = {}): Sequence {
  const namespaces = namespacesOf({ ...STANDARD_PREFIXES, ...options.namespaces });
  const evaluate = compileXPath(expression, { ...options, namespaces, functions: XPATH_FUNCTIONS });
  const item = options.source === undefined ? undefined : parseDocument(options.source, {});
  return evaluate(new Run({ timezone: 0, ...options }), item, []);
}

/**
 * The items of an expression's value with spaces between them, or its error code. An atomic value shows as its string;
 * a node, map, array or function as the adaptive output method writes it.
 */
export function xpath(expression: string, options?: XPathOptions): string {
  return orErrorCode(() =>
    toArray(xpathValue(expression, options))
      .map((item) =>
        item instanceof XdmNode || item instanceof FunctionItem
          ? serializeSequence(item, ADAPTIVE).output
          : String(item)
      )
      .join(" ")
  );
}

/** Checks a table from expressions to what {@linkcode xpath} should give for them. */
export function assertXPath(table: Record<string, string>, options?: XPathOptions): void {
  const actual = Object.keys(table).map((expression) => [expression, xpath(expression, options)]);
  assertEquals(Object.fromEntries(actual), table);
}

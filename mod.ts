/**
 * An XSLT 3.0 and XPath 3.1 processor in pure TypeScript. It reads only through the caller's `resolver` and writes
 * nothing, so it runs wherever JavaScript does.
 *
 * @example
 * ```ts
 * import { compile } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const sheet = compile(`<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes">
 *   <xsl:output method="text"/>
 *   <xsl:param name="greeting"/>
 *   <xsl:template match="person">{$greeting}, {@name}!</xsl:template>
 * </xsl:stylesheet>`);
 * assertEquals(sheet.transform(`<person name="Ada"/>`, { params: { greeting: "Hello" } }).output, "Hello, Ada!");
 * ```
 *
 * @module
 */

export { type AsyncOptions, type AsyncResolver, compileAsync, type Streamed, transformAsync } from "./src/api/async.ts";
export { Compilation, compile, type StylesheetSource } from "./src/api/compilation.ts";
export { evaluate, evaluateValue } from "./src/api/evaluate.ts";
export type { ExtensionFunction } from "./src/api/extension_functions.ts";
export type {
  CompileOptions,
  EvaluateOptions,
  Message,
  Params,
  ParseOptions,
  ReadOptions,
  RunOptions,
  TransformOptions,
} from "./src/api/options.ts";
export type { ResultDocument, TransformResult } from "./src/api/result.ts";
export { parseXml, type Source } from "./src/api/source.ts";
export { Stylesheet } from "./src/api/stylesheet.ts";
export { type OneStepOptions, transform } from "./src/api/transform.ts";
export { XdmValue } from "./src/api/xdm_value.ts";
export { XmlNode } from "./src/api/xml_node.ts";
export { type Call, type ErrorDetails, type Location, XsltError } from "./src/model/error.ts";
export type { Limits } from "./src/runtime/limits.ts";
export type { Resolver, ResourceKind } from "./src/xml/resolver.ts";

import { isBytes } from "../../model/built_in_objects.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { compileSchemaDocuments, type SchemaSource } from "../../schema_compilers/xsd/compile.ts";
import { withHints } from "../../schema_compilers/xsd/hints.ts";
import type { AsyncOptions } from "../async.ts";
import { compileAwaiting } from "../compiling/compile_awaiting.ts";
import type { ReadOptions } from "../options.ts";
import { OriginRecorder } from "../exports/origin.ts";
import type { Arriving } from "../input/streamed.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { XmlNode } from "../values/xml_node.ts";
import { XmlSchema } from "./xml_schema.ts";
import { xpointer } from "../input/xpointer.ts";

/** A schema document as text, bytes or a parsed node; or the URIs of any number of them, for the resolver. */
export type SchemaInput = string | Uint8Array | XmlNode | readonly (string | URL)[];

function sourcesOf(xsd: SchemaInput, baseUri: string | undefined): SchemaSource[] {
  if (typeof xsd === "string" || isBytes(xsd)) {
    return [{ content: typeof xsd === "string" ? xsd : new Uint8Array(xsd), uri: baseUri }];
  }
  if (xsd instanceof XmlNode) return [{ element: xsd.node }];
  if (!Array.isArray(xsd)) throw new TypeError("Expected a schema as text, bytes, an XmlNode or an array of URIs");
  return xsd.map((uri) => ({ uri: resolveReference(String(uri), baseUri) }));
}

/**
 * Compiles an XML Schema, version 1.1. Throws an `XsltError` whose `errors` has each fault of the schema.
 *
 * @example
 * ```ts
 * import { compileSchema } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const schema = compileSchema(`<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="byte"/></schema>`);
 * assertEquals(schema.validate("<n>7</n>").valid, true);
 * assertEquals(schema.validate("<n>700</n>").errors[0].expected, "an xs:byte (a whole number from -128 up to 127)");
 * ```
 */
export function compileSchema(xsd: SchemaInput, options: ReadOptions = {}): XmlSchema {
  const { resolver, limits, onWarning } = options;
  const settings = { resolver, limits, onWarning };
  const sources = sourcesOf(xsd, options.baseUri?.toString());
  const recorder = new OriginRecorder(options);
  const watched = { ...settings, resolver: resolver && recorder.recording(resolver) };
  const components = atBoundary(() => compileSchemaDocuments(sources, watched));
  return new XmlSchema(components, { ...settings, xpointer }, withHints, recorder.finishSchema(xsd));
}

/** The same as `compileSchema`, with an input that may be streamed and a resolver that may return promises. */
export function compileSchemaAsync(
  xsd: SchemaInput | Arriving,
  options: AsyncOptions<ReadOptions> = {},
): Promise<XmlSchema> {
  return compileAwaiting(
    xsd,
    options,
    (source, inputs) => compileSchema(source, { ...inputs, limits: options.limits }),
  );
}

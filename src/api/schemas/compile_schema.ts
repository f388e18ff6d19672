import { isBytes } from "../../model/built_in_objects.ts";
import { dialectFor, type DialectName } from "../../model/dialect.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { compileSchemaDocuments, type SchemaSource } from "../../schema_compilers/xsd/compile.ts";
import { withHints } from "../../schema_compilers/xsd/hints.ts";
import type { AsyncOptions } from "../async.ts";
import { compileAwaiting } from "../compiling/compile_awaiting.ts";
import type { ReadOptions } from "../options.ts";
import { exportOfSchema } from "../exports/export.ts";
import { OriginRecorder } from "../exports/origin.ts";
import type { Arriving } from "../input/streamed.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { XmlNode } from "../values/xml_node.ts";
import { rootNamed } from "./root.ts";
import { XmlSchema } from "./xml_schema.ts";
import { xpointer } from "../input/xpointer.ts";

/**
 * A schema document as text, bytes or a parsed node; or an array of any number of them. In an array, a `URL` or a string
 * that does not start with "<" is a URI for the resolver.
 */
export type SchemaInput = string | Uint8Array | XmlNode | readonly (string | URL | Uint8Array | XmlNode)[];

/** The options of `compileSchema`. */
export interface CompileSchemaOptions extends ReadOptions {
  /**
   * `"standard"` keeps the letter of XSD 1.1. Otherwise a schema may do what XSD 1.0 allows, and the mistakes that the
   * usual validators let pass are warnings.
   */
  readonly dialect?: DialectName;
  /** The default of the option `root` of `validate`. */
  readonly root?: string;
}

function sourceOf(document: string | Uint8Array | XmlNode, uri: string | undefined): SchemaSource {
  if (document instanceof XmlNode) return { element: document.node };
  if (typeof document === "string") return { content: document, uri };
  if (isBytes(document)) return { content: new Uint8Array(document), uri };
  throw new TypeError("Expected a schema as text, bytes or an XmlNode, or an array of those or of URIs");
}

function sourcesOf(xsd: SchemaInput, baseUri: string | undefined): SchemaSource[] {
  if (!Array.isArray(xsd)) return [sourceOf(xsd as string | Uint8Array | XmlNode, baseUri)];
  return xsd.map((each) => {
    const isDocument = typeof each === "string" ? /^\s*</.test(each) : each instanceof XmlNode || isBytes(each);
    return isDocument ? sourceOf(each, baseUri) : { uri: resolveReference(String(each), baseUri) };
  });
}

/**
 * Compiles an XML Schema, version 1.0 or 1.1. Throws an `XsltError` whose `errors` has each fault of the schema.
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
export function compileSchema(xsd: SchemaInput, options: CompileSchemaOptions = {}): XmlSchema {
  return compileSchemaSources(sourcesOf(xsd, options.baseUri?.toString()), options);
}

/**
 * Compiles the part of a schema that a stylesheet needs. A program that goes no further carries none of the code for
 * validating streams.
 */
export function compileComponents(
  sources: readonly SchemaSource[],
  options: CompileSchemaOptions,
): Required<Pick<XmlSchema, "components" | "origin">> {
  const { resolver, limits, onWarning, dialect, root } = options;
  // This fails for a dialect that does not exist.
  dialectFor(dialect);
  const recorder = new OriginRecorder(options);
  const watched = { limits, onWarning, dialect, resolver: resolver && recorder.recording(resolver) };
  const components = atBoundary(() => compileSchemaDocuments(sources, watched));
  components.root = root === undefined ? undefined : rootNamed(root, components);
  return { components, origin: recorder.finishSchema(sources, root) };
}

/** Does the work of `compileSchema`, on documents that may each have a base URI of their own. */
export function compileSchemaSources(sources: readonly SchemaSource[], options: CompileSchemaOptions): XmlSchema {
  const { resolver, limits, onWarning, dialect } = options;
  const { components, origin } = compileComponents(sources, options);
  return new XmlSchema(
    components,
    { resolver, limits, onWarning, xpointer },
    (known, node, run) => withHints(known, node, { ...run, dialect }),
    origin,
    () => exportOfSchema(components, origin()),
  );
}

/** The same as `compileSchema`, with an input that may be streamed and a resolver that may return promises. */
export function compileSchemaAsync(
  xsd: SchemaInput | Arriving,
  options: AsyncOptions<CompileSchemaOptions> = {},
): Promise<XmlSchema> {
  const { limits, dialect, root } = options;
  return compileAwaiting(
    xsd,
    options,
    (source, inputs) => compileSchema(source, { ...inputs, limits, dialect, root }),
  );
}

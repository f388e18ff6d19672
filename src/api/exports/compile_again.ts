/** Compiles a stylesheet or a schema afresh from the record of what it was first compiled from. */
import { isBytes } from "../../model/built_in_objects.ts";
import { StoredText } from "../../export/envelope.ts";
import { evaluateValue } from "../evaluate.ts";
import type { CompileOptions, ReadOptions } from "../options.ts";
import type { Stylesheet } from "../running/stylesheet.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { compileComponents, type CompileSchemaOptions, compileSchemaSources } from "../schemas/compile_schema.ts";
import type { SchemaSource } from "../../schema_compilers/xsd/compile.ts";
import type { XmlSchema } from "../schemas/xml_schema.ts";
import type { LoadOptions } from "./load.ts";
import { type Origin, restored, type SchemaOrigin } from "./origin.ts";

type Compile = (xslt: string | Uint8Array, options: CompileOptions) => Stylesheet;

/** The options that the export holds, with those that the caller gives again. */
export function optionsFor(
  origin: Origin,
  { resolver, limits, onWarning, functions, instructions, tracing, onTracePoint }: LoadOptions,
): CompileOptions {
  const held = origin.options as CompileOptions;
  const given = { resolver, onWarning, functions, instructions, onTracePoint };
  return { ...held, ...given, limits: { ...held.limits, ...limits }, tracing: tracing ?? held.tracing };
}

/**
 * Runs a compiler on what an export holds, and on nothing else. Its warnings were reported when the export was made, and
 * are not repeated. The runs of the result get the caller's own resolver and callback.
 */
export function fromRecord<Compiled>(
  origin: Pick<Origin, "resources">,
  { resolver, onWarning }: ReadOptions,
  compile: (inputs: ReadOptions) => Compiled,
): Compiled {
  const resources = new Map(origin.resources);
  let isCompiling = true;
  const compiled = compile({
    resolver(...request) {
      if (!isCompiling) return resolver?.(...request);
      const found = resources.get(request[0]);
      return found && { ...found, content: restored(found.content) };
    },
    onWarning: (warning) => isCompiling || onWarning?.(warning),
  });
  isCompiling = false;
  return compiled;
}

/**
 * Compiles the stylesheet that an export holds.
 * @param compile The public `compile`. It is an argument because the stylesheets that it makes call this function.
 * @param isTyped Whether it must be ready for typed nodes, even if it was not before.
 */
export function compileAgain(compile: Compile, origin: Origin, options: LoadOptions, isTyped = false): Stylesheet {
  const subclasses = Object.entries(options.expressions ?? {}).filter(([name]) => origin.expressions.includes(name));
  return fromRecord(origin, options, (inputs) =>
    compile(restored(origin.source), {
      ...optionsFor(origin, options),
      baseUri: origin.baseUri,
      schemas: origin.schemas?.map((schema) => compileSchemaAgain(compileComponents, schema) as XmlSchema) ??
        (isTyped ? [] : undefined),
      expressions: subclasses.length > 0 ? Object.fromEntries(subclasses) : undefined,
      staticParams: Object.fromEntries(origin.staticParams.map(([name, xpath]) => [name, evaluateValue(xpath)])),
      packages: origin.packages.map((library) =>
        typeof library === "string" ? library : compileAgain(compile, library, options, isTyped)
      ),
      ...inputs,
    }));
}

export function schemaFrom(origin: SchemaOrigin): XmlSchema {
  return compileSchemaAgain(compileSchemaSources, origin);
}

function compileSchemaAgain<Compiled>(
  compile: (sources: readonly SchemaSource[], options: CompileSchemaOptions) => Compiled,
  origin: SchemaOrigin,
): Compiled {
  const { source, baseUri, root, dialect } = origin;
  const documents = isBytes(source) || source instanceof StoredText ? [{ content: source, uri: baseUri }] : source;
  const sources = documents.map((each) =>
    typeof each === "string" ? { uri: resolveReference(each, baseUri) } : { ...each, content: restored(each.content) }
  );
  return fromRecord(origin, {}, (inputs) => compile(sources, { baseUri, root, dialect, ...inputs }));
}

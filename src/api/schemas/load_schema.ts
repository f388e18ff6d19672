import { isOwnGraph } from "../../export/engine_version.ts";
import { GraphReader } from "../../export/graph_reader.ts";
import { withHints } from "../../schema_compilers/xsd/hints.ts";
import type { Schema } from "../../validation/xsd/components/schema.ts";
import { schemaFrom } from "../exports/compile_again.ts";
import { API_SYMBOLS } from "../exports/export.ts";
import { openExport } from "../exports/open.ts";
import type { SchemaOrigin } from "../exports/origin.ts";
import { xpointer } from "../input/xpointer.ts";
import type { ReadOptions } from "../options.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { XmlSchema } from "./xml_schema.ts";

/**
 * Opens what {@linkcode XmlSchema.export} has made. The version of Jute that made it need compile nothing. Any other
 * version compiles the schema documents that the export holds.
 *
 * @example
 * ```ts
 * import { compileSchema, loadSchema } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const xsd = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="byte"/></schema>`;
 * assertEquals(loadSchema(compileSchema(xsd).export()).validate("<n>700</n>").valid, false);
 * ```
 */
export function loadSchema(exported: Uint8Array | ArrayBuffer, options: Omit<ReadOptions, "baseUri"> = {}): XmlSchema {
  return atBoundary(() => {
    const { bytes, origin, engine, graph } = openExport<SchemaOrigin>(exported, "schema");
    const { resolver, onWarning } = options;
    const components = graph && isOwnGraph(graph, engine)
      ? new GraphReader(graph, API_SYMBOLS).root() as Schema
      : schemaFrom(origin).components;
    return new XmlSchema(
      components,
      { resolver, limits: { ...origin.limits, ...options.limits }, onWarning, xpointer },
      (known, node, run) => withHints(known, node, { ...run, dialect: origin.dialect }),
      () => origin,
      () => bytes.slice(),
    );
  });
}

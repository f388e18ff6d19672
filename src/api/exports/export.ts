/** From a compiled stylesheet or schema to the bytes of its export. */
import type { Executable } from "../../invocation/executable.ts";
import { claimGraph } from "../../export/engine_version.ts";
import { writeEnvelope } from "../../export/envelope.ts";
import { formOf } from "../../export/forms.ts";
import type { Symbols } from "../../export/graph_format.ts";
import { GraphWriter, Unwritable } from "../../export/graph_writer.ts";
import { SYMBOLS } from "../../export/symbols.ts";
import { writePackage } from "../../export/write_package.ts";
import { XsltError } from "../../model/error.ts";
import type { Schema } from "../../validation/xsd/components/schema.ts";
import { ExtensionCall } from "../values/extension_functions.ts";
import { SuppliedVariable } from "../xpath/supplied_variable.ts";
import type { Origin, SchemaOrigin } from "./origin.ts";

/** The engine's symbols, and the classes of this layer that a stylesheet can hold. */
export const API_SYMBOLS: Symbols = { ...SYMBOLS, ExtensionCall, SuppliedVariable };

export function exportOf(executable: Executable, origin: Origin): Uint8Array<ArrayBuffer> {
  const graph = tryWriting(executable)?.bytes;
  return writeEnvelope({ origin, engine: claimGraph(graph), graph });
}

export function exportOfSchema(components: Schema, origin: SchemaOrigin): Uint8Array<ArrayBuffer> {
  const graph = writeSchema(components).bytes;
  return writeEnvelope({ kind: "schema", origin, engine: claimGraph(graph), graph });
}

/** Writes the graph of a schema, and returns the writer too. */
export function writeSchema(components: Schema): ReturnType<typeof writePackage> {
  const writer = new GraphWriter(API_SYMBOLS, { formOf: (value) => formOf(value, {}) });
  return { bytes: writer.write(components), writer };
}

/** Writes the graph of a package. Returns undefined if that holds what is not data, such as a function item. */
export function tryWriting(
  { compiled }: Executable,
  symbols: Symbols = API_SYMBOLS,
): ReturnType<typeof writePackage> | undefined {
  try {
    return writePackage(compiled, symbols);
  } catch (error) {
    // The `lazy` option allows static errors in templates that no run uses.
    if (error instanceof Unwritable || error instanceof XsltError) return undefined;
    throw error;
  }
}

/** From a compiled stylesheet to the bytes of its export. */
import type { Executable } from "../../invocation/executable.ts";
import { claimGraph } from "../../export/engine_version.ts";
import { writeEnvelope } from "../../export/envelope.ts";
import type { Symbols } from "../../export/graph_format.ts";
import { Unwritable } from "../../export/graph_writer.ts";
import { SYMBOLS } from "../../export/symbols.ts";
import { writePackage } from "../../export/write_package.ts";
import { XsltError } from "../../model/error.ts";
import { ExtensionCall } from "../values/extension_functions.ts";
import { SuppliedVariable } from "../xpath/supplied_variable.ts";
import type { Origin } from "./origin.ts";

/** The engine's symbols, and the classes of this layer that a stylesheet can hold. */
export const API_SYMBOLS: Symbols = { ...SYMBOLS, ExtensionCall, SuppliedVariable };

export function exportOf(executable: Executable, origin: Origin): Uint8Array<ArrayBuffer> {
  const graph = tryWriting(executable)?.bytes;
  return writeEnvelope({ origin, engine: claimGraph(graph), graph });
}

/** Writes the graph of a stylesheet. Returns undefined if that holds what is not data, such as a function item. */
export function tryWriting({ compiled }: Executable): ReturnType<typeof writePackage> | undefined {
  try {
    return writePackage(compiled, API_SYMBOLS);
  } catch (error) {
    // The `lazy` option allows static errors in templates that no run uses.
    if (error instanceof Unwritable || error instanceof XsltError) return undefined;
    throw error;
  }
}

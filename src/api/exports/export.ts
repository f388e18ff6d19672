/** From a compiled stylesheet to the bytes of its export. */
import type { Executable } from "../../invocation/executable.ts";
import { engineVersion } from "../../export/engine_version.ts";
import { writeEnvelope } from "../../export/envelope.ts";
import type { Symbols } from "../../export/graph_format.ts";
import { Unwritable } from "../../export/graph_writer.ts";
import { SYMBOLS } from "../../export/symbols.ts";
import { writePackage } from "../../export/write_package.ts";
import { XsltError } from "../../model/error.ts";
import { ExtensionCall } from "../values/extension_functions.ts";
import type { Origin } from "./origin.ts";

/** The classes of this layer that a stylesheet can hold come on top of the engine's. */
export const API_SYMBOLS: Symbols = { ...SYMBOLS, ExtensionCall };

export function exportOf(executable: Executable, origin: Origin): Uint8Array<ArrayBuffer> {
  return writeEnvelope({ origin, engine: engineVersion(), graph: tryWriting(executable)?.bytes });
}

/** Undefined for a stylesheet that only its sources can stand for: one that holds a caller's class, or a function item. */
export function tryWriting({ compiled }: Executable): ReturnType<typeof writePackage> | undefined {
  try {
    return writePackage(compiled, API_SYMBOLS);
  } catch (error) {
    // The `lazy` option allows static errors in templates that no run uses.
    if (error instanceof Unwritable || error instanceof XsltError) return undefined;
    throw error;
  }
}

/** Other ways to the same verdicts: through an export. */
import type { Executable } from "../../src/execution/executable.ts";
import { Unwritable } from "../../src/export/graph_writer.ts";
import { readPackage } from "../../src/export/read_package.ts";
import { SYMBOLS } from "../../src/export/symbols.ts";
import { writePackage } from "../../src/export/write_package.ts";

/** Writes a stylesheet as a graph, so that a class or a closure that cannot be written is a failure of the case. */
export function graphOf({ compiled }: Executable): Uint8Array | undefined {
  try {
    return writePackage(compiled, SYMBOLS).bytes;
  } catch (error) {
    // A function item in a static variable is no data. The export of such a stylesheet is its sources.
    if (
      error instanceof Unwritable && /^(Literal.value|GlobalVariable.staticValue) holds a Closure$/.test(error.message)
    ) {
      return undefined;
    }
    throw error;
  }
}

export function throughExport(executable: Executable): Executable {
  const graph = graphOf(executable);
  return graph ? readPackage(graph, SYMBOLS, executable.compiled.settings) : executable;
}

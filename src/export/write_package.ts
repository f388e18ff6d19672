/** Writes a compiled package as a graph. */
import { summaryOf } from "../invocation/summary.ts";
import { Body } from "../expressions/body.ts";
import type { Package } from "../instructions/components/package.ts";
import { formOf } from "./forms.ts";
import type { Symbols } from "./graph_format.ts";
import { type ExportForm, GraphWriter } from "./graph_writer.ts";
import { SETTINGS } from "./makers.ts";

/**
 * Writes a package with its optimised bodies, and returns the writer too, which knows the id of each object.
 * Throws `Unwritable`, or the static error that the `lazy` option had put off.
 */
export function writePackage(
  compiled: Package,
  symbols: Symbols,
  formFor: (value: object) => ExportForm | undefined = (value) => formOf(value, {}),
): { bytes: Uint8Array<ArrayBuffer>; writer: GraphWriter } {
  // Preparing a body changes what its patterns and the signature of its template refer to, so it comes before any
  // writing.
  const prepared = new Set<Body>(compiled.bodies.map(({ body }) => body()));
  for (const body of prepared) body.prepare();
  for (;;) {
    const before = prepared.size;
    const writer = new GraphWriter({ ...symbols, SETTINGS }, {
      formOf(value) {
        if (value instanceof Body) prepared.add(value);
        return formFor(value);
      },
    });
    const bytes = writer.write([compiled, summaryOf(compiled)]);
    // The bodies of library packages are found, and so prepared, only while writing. If there were any, write again.
    if (prepared.size === before) return { bytes, writer };
  }
}

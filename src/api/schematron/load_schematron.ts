import { isOwnGraph } from "../../export/engine_version.ts";
import { readPackage } from "../../export/read_package.ts";
import { exportableCompiler } from "../../stylesheet/scope/target_expression.ts";
import { settingsFrom } from "../compiling/compile_settings.ts";
import { fromRecord, optionsFor } from "../exports/compile_again.ts";
import { checkGiven } from "../exports/load.ts";
import { openExport } from "../exports/open.ts";
import { type Origin, restored } from "../exports/origin.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { compileSchematron, rulesSymbols, type SchematronOptions } from "./compile_schematron.ts";
import { Schematron } from "./schematron.ts";

/**
 * Opens what {@linkcode Schematron.export} has made. The version of Jute that made it need compile nothing, and reads
 * each rule when it first fires. Any other version compiles the sources that the export holds.
 *
 * An export is a program, like the rules, and is checked only against damage: load one only from where you would take
 * code.
 *
 * @example
 * ```ts
 * import { compileSchematron, loadSchematron } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = compileSchematron(`<schema xmlns="http://purl.oclc.org/dsdl/schematron">
 *   <pattern><rule context="order"><assert test="@id">An order has an id.</assert></rule></pattern>
 * </schema>`).export();
 * assertEquals(loadSchematron(bytes).validate("<order/>").valid, false);
 * ```
 */
export function loadSchematron(
  exported: Uint8Array | ArrayBuffer,
  options: Pick<SchematronOptions, "resolver" | "limits" | "onWarning" | "functions"> = {},
): Schematron {
  return atBoundary(() => {
    const { bytes, origin, engine, graph } = openExport<Origin>(exported, "schematron");
    const hasSameFunctions = checkGiven(origin, options);
    const allOptions = { ...optionsFor(origin, options), baseUri: origin.baseUri };
    if (!graph || !hasSameFunctions || !isOwnGraph(graph, engine)) {
      return fromRecord(
        origin,
        options,
        (inputs) => compileSchematron(restored(origin.source), { ...allOptions, ...inputs }),
      );
    }
    const settings = { ...settingsFrom(allOptions), compilerFor: exportableCompiler };
    return new Schematron(readPackage(graph, rulesSymbols(), settings), () => bytes.slice());
  });
}

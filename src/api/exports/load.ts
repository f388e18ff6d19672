import { isOwnGraph } from "../../export/engine_version.ts";
import { badExport } from "../../export/envelope.ts";
import { readPackage } from "../../export/read_package.ts";
import type { Package } from "../../instructions/components/package.ts";
import type { PackageCatalog } from "../../stylesheet/packages/catalog.ts";
import { exportableCompiler } from "../../stylesheet/scope/target_expression.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { compile } from "../compiling/compilation.ts";
import { settingsFrom } from "../compiling/compile_settings.ts";
import { compileAgain, optionsFor } from "./compile_again.ts";
import { API_SYMBOLS } from "./export.ts";
import { openExport } from "./open.ts";
import { nameFrom } from "../values/from_javascript.ts";
import type { CompileOptions } from "../options.ts";
import { functionsOf, type Origin } from "./origin.ts";
import { Stylesheet } from "../running/stylesheet.ts";
import { atBoundary } from "../values/to_javascript.ts";

/** The options of `loadStylesheet`: what an export cannot hold. */
export interface LoadOptions extends
  Pick<
    CompileOptions,
    "resolver" | "limits" | "onWarning" | "functions" | "instructions" | "expressions" | "tracing" | "onTracePoint"
  > {
  /** @internal Promises that the bytes are at the start of their buffer and will not change, so they need no copy. */
  readonly isKept?: boolean;
}

/**
 * Opens what {@linkcode Stylesheet.export} has made. The version of Jute that made it need compile nothing, and reads
 * each template on first use. Any other version compiles the sources that the export holds.
 *
 * An export is a program, like a stylesheet, and is checked only against damage: load one only from where you would
 * take code.
 *
 * @example
 * ```ts
 * import { compile, loadStylesheet } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = compile(`<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
 *   <xsl:output method="text"/>
 *   <xsl:template match="/"><xsl:value-of select="sum(//n)"/></xsl:template>
 * </xsl:stylesheet>`).export();
 * assertEquals(loadStylesheet(bytes).transform("<r><n>1</n><n>2</n></r>").output, "3");
 * ```
 */
export function loadStylesheet(exported: Uint8Array | ArrayBuffer, options: LoadOptions = {}): Stylesheet {
  return atBoundary(() => {
    const { bytes, origin, engine, graph } = openExport<Origin>(exported, "stylesheet", options.isKept);
    const hasSameFunctions = checkGiven(origin, options);
    if (!graph || !hasSameFunctions || options.tracing || options.onTracePoint || !isOwnGraph(graph, engine)) {
      return compileAgain(compile, origin, options);
    }
    let recompiled: CompilationSettings | undefined;
    const settings = {
      ...settingsFrom(optionsFor(origin, options)),
      compilerFor: exportableCompiler,
      // Only `fn:transform` asks for a library once the stylesheet is compiled.
      packages: {
        find(...args: Parameters<PackageCatalog["find"]>): Package {
          recompiled ??= compileAgain(compile, origin, options).executable.compiled.settings as CompilationSettings;
          return recompiled.packages!.find(...args);
        },
      },
    };
    const executable = readPackage(graph, API_SYMBOLS, settings);
    return new Stylesheet(executable, {
      origin: () => origin,
      isLoaded: true,
      export: () => bytes.slice(),
      typed: () => compileAgain(compile, origin, options, true),
    });
  });
}

/**
 * Fails unless all that the stylesheet was compiled with is given again. Returns whether the functions are as they
 * were.
 */
export function checkGiven(origin: Origin, options: LoadOptions): boolean {
  const functions = functionsOf(options);
  const requireAll = (option: string, needed: readonly string[], given: readonly string[]): void => {
    const missing = needed.find((name) => !given.includes(name));
    if (missing) badExport(`The export was compiled with ${missing}. Give it again in the ${option} option`);
  };
  requireAll("functions", origin.functions.map(([name]) => name), functions.map(([name]) => name));
  requireAll(
    "instructions",
    origin.instructions,
    Object.keys(options.instructions ?? {}).map((it) => nameFrom(it).key),
  );
  requireAll("expressions", origin.expressions, Object.keys(options.expressions ?? {}));
  const libraries = origin.packages.map((library) => typeof library === "string" || checkGiven(library, options));
  return origin.functions.every((was) => functions.some((is) => String(is) === String(was))) &&
    libraries.every(Boolean);
}

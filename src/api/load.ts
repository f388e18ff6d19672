import { isThisEngine } from "../export/engine_version.ts";
import { badExport, readEnvelope, StoredText } from "../export/envelope.ts";
import { readPackage } from "../export/read_package.ts";
import type { Package } from "../instructions/components/package.ts";
import type { PackageCatalog } from "../stylesheet/packages/catalog.ts";
import { exportableCompiler } from "../stylesheet/scope/target_expression.ts";
import type { CompilationSettings } from "../stylesheet/settings.ts";
import { compile, settingsFrom } from "./compilation.ts";
import { compileSchema } from "./compile_schema.ts";
import { evaluateValue } from "./evaluate.ts";
import { API_SYMBOLS } from "./export.ts";
import { nameFrom } from "./from_javascript.ts";
import type { CompileOptions } from "./options.ts";
import { functionsOf, type Origin, restored, type SchemaOrigin } from "./origin.ts";
import { Stylesheet } from "./stylesheet.ts";
import { atBoundary } from "./to_javascript.ts";
import type { XmlSchema } from "./xml_schema.ts";

/** The options of `loadStylesheet`: what an export cannot hold. */
export interface LoadOptions
  extends Pick<CompileOptions, "resolver" | "limits" | "onWarning" | "functions" | "instructions" | "expressions"> {
  /** @internal Promises that the bytes start their buffer and will not change, which spares a copy. */
  readonly isKept?: boolean;
}

/**
 * Opens what {@linkcode Stylesheet.export} has made. The version of Jute that made it need compile nothing, and reads each
 * template on first use. Any other version compiles the sources that the export holds.
 *
 * An export is a program, like a stylesheet, and is checked only against damage: load one only from where you would take code.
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
    if (!(exported instanceof Uint8Array || exported instanceof ArrayBuffer)) {
      badExport(`Expected the bytes of an export, but found ${typeof exported}. Read the file as binary`);
    }
    // A copy, since it is read bit by bit for as long as the stylesheet lives.
    const given = exported instanceof ArrayBuffer ? new Uint8Array(exported) : exported;
    const bytes = options.isKept ? given : new Uint8Array(given);
    const { origin, engine, graph } = readEnvelope<Origin>(bytes);
    const hasSameFunctions = checkGiven(origin, options);
    if (!graph || !hasSameFunctions || !isThisEngine(engine)) return compileAgain(origin, options);
    let afresh: CompilationSettings | undefined;
    const settings = {
      ...settingsFrom(optionsFor(origin, options)),
      compilerFor: exportableCompiler,
      // Only `fn:transform` asks for a library once the stylesheet is compiled.
      packages: {
        find(...args: Parameters<PackageCatalog["find"]>): Package {
          afresh ??= compileAgain(origin, options).executable.compiled.settings as CompilationSettings;
          return afresh.packages!.find(...args);
        },
      },
    };
    const executable = readPackage(graph, API_SYMBOLS, settings);
    return new Stylesheet(executable, {
      origin: () => origin,
      isLoaded: true,
      export: () => bytes.slice(),
      typed: () => compileAgain(origin, options, true),
    });
  });
}

/** Fails unless all that the stylesheet was compiled with is given again. Returns whether the functions are as they were. */
function checkGiven(origin: Origin, options: LoadOptions): boolean {
  const functions = functionsOf(options);
  const demand = (option: string, needed: readonly string[], given: readonly string[]): void => {
    const missing = needed.find((name) => !given.includes(name));
    if (missing) badExport(`The stylesheet was compiled with ${missing}. Give it again in the ${option} option`);
  };
  demand("functions", origin.functions.map(([name]) => name), functions.map(([name]) => name));
  demand("instructions", origin.instructions, Object.keys(options.instructions ?? {}).map((it) => nameFrom(it).key));
  demand("expressions", origin.expressions, Object.keys(options.expressions ?? {}));
  const libraries = origin.packages.map((library) => typeof library === "string" || checkGiven(library, options));
  return origin.functions.every((was) => functions.some((is) => String(is) === String(was))) &&
    libraries.every(Boolean);
}

function optionsFor(
  origin: Origin,
  { resolver, limits, onWarning, functions, instructions }: LoadOptions,
): CompileOptions {
  const held = origin.options as CompileOptions;
  return { ...held, limits: { ...held.limits, ...limits }, resolver, onWarning, functions, instructions };
}

/**
 * Compiles from what the export holds, and from nothing else. Its warnings were heard when it was made.
 * @param isTyped Whether it must be ready for typed nodes, even if it was not before.
 */
export function compileAgain(origin: Origin, options: LoadOptions, isTyped = false): Stylesheet {
  const { resolver, onWarning } = options, resources = new Map(origin.resources);
  const subclasses = Object.entries(options.expressions ?? {}).filter(([name]) => origin.expressions.includes(name));
  let isCompiling = true;
  const sheet = compile(restored(origin.source), {
    ...optionsFor(origin, options),
    baseUri: origin.baseUri,
    schemas: origin.schemas?.map(schemaFrom) ?? (isTyped ? [] : undefined),
    expressions: subclasses.length > 0 ? Object.fromEntries(subclasses) : undefined,
    staticParams: Object.fromEntries(origin.staticParams.map(([name, xpath]) => [name, evaluateValue(xpath)])),
    packages: origin.packages.map((library) =>
      typeof library === "string" ? library : compileAgain(library, options, isTyped)
    ),
    resolver(...request) {
      if (!isCompiling) return resolver?.(...request);
      const found = resources.get(request[0]);
      return found && { ...found, content: restored(found.content) };
    },
    onWarning: (warning) => isCompiling || onWarning?.(warning),
  });
  isCompiling = false;
  return sheet;
}

function schemaFrom({ source, baseUri, resources }: SchemaOrigin): XmlSchema {
  const held = new Map(resources);
  return compileSchema(source instanceof Uint8Array || source instanceof StoredText ? restored(source) : source, {
    baseUri,
    resolver(uri) {
      const found = held.get(uri);
      return found && { ...found, content: restored(found.content) };
    },
  });
}

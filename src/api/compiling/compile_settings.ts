/** Turns the public options of a compilation into the settings that the compiler reads. */
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import type { CompileOptions } from "../options.ts";
import { Optimizer } from "../../optimizer/optimizer.ts";
import { extensionLibrary } from "../values/extension_functions.ts";
import { RUN_TIME_COMPILER } from "./run_time_compiler.ts";
import { holdsTypedNode } from "../values/typed_input.ts";
import { componentsOf } from "../schemas/xml_schema.ts";
import { nameFrom, suppliedParameters } from "../values/from_javascript.ts";

export function optimizerFrom({ optimizer = Optimizer }: Pick<CompileOptions, "optimizer">): Optimizer | undefined {
  return typeof optimizer === "function" ? new optimizer() : optimizer || undefined;
}

export function settingsFrom(options: CompileOptions): CompilationSettings {
  const { resolver, limits, expressions, lazy, assertions, onWarning, functions, instructions = {} } = options;
  return {
    resolver,
    limits,
    expressions,
    lazy,
    assertions,
    streamingFallback: options.streamingFallback,
    onWarning,
    dialect: options.dialect,
    xincludeModules: options.xincludeModules,
    tracing: options.tracing,
    onTracePoint: options.onTracePoint,
    version4: options.xslt40,
    sortLanguage: options.sortLanguage,
    optimizer: optimizerFrom(options),
    schemas: componentsOf(options.schemas) ?? (holdsTypedNode(options.staticParams) ? [] : undefined),
    staticParameters: suppliedParameters(options.staticParams),
    extensionFunctions: functions && extensionLibrary(functions),
    instructions: new Map(Object.entries(instructions).map(([name, Class]) => [nameFrom(name).key, Class])),
    ...RUN_TIME_COMPILER,
  };
}

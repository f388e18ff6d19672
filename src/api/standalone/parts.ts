/** Decides which parts of the engine a stylesheet needs. */
import { formOf } from "../../export/forms.ts";
import type { ExportForm } from "../../export/graph_writer.ts";
import { SYMBOLS } from "../../export/symbols.ts";
import { writePackage } from "../../export/write_package.ts";
import { BuiltIn } from "../../functions/built_in.ts";
import { DYNAMIC_FUNCTIONS } from "../../functions/xslt/dynamic.ts";
import { amongNames, Package } from "../../instructions/components/package.ts";
import { madeBy } from "../../model/recipe.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { tryWriting } from "../exports/export.ts";
import { loadStylesheet } from "../exports/load.ts";
import { COMMON_ENCODINGS, FeatureUsage } from "./feature_usage.ts";
import { spaceStripper } from "../../instructions/components/space_rules.ts";
import { CODE_PAGES } from "../../model/encodings/code_pages.ts";
import { DEFINITIONS as MULTI_BYTE_ENCODINGS } from "../../model/encodings/multi_byte.ts";
import { dynamicCompiler, evaluateCompiler } from "../../stylesheet/scope/target_expression.ts";
import { type FeatureName, FEATURES } from "./features.ts";

/** What a standalone bundle is made of. */
export interface Parts {
  readonly graph: Uint8Array;
  readonly features: ReadonlySet<string>;
  /** Top-level objects of the engine, each with the keys that it keeps. */
  readonly tables: ReadonlyMap<object, ReadonlySet<string>>;
  /** The built-in functions to keep. It is undefined if a run may ask for any of them by name. */
  readonly functions: ReadonlySet<unknown> | undefined;
  /** The function of the runtime that adds a compiler to the settings, if a run needs one. */
  readonly addition: "withCompiler" | "withEvaluator" | undefined;
  /** The options of the compilation that `fn:transform` compiles with too. */
  readonly inherited: CompilationSettings;
  /** The strings of the graph, among which are the names of its fields. */
  readonly strings: readonly string[];
}

export function isBuiltIn(value: unknown): value is BuiltIn {
  return value instanceof BuiltIn;
}

/**
 * @param kept The features that the user asks for.
 * @returns Undefined if the bundle has to hold the whole engine and compile the sources.
 */
export function partsOf(exported: Uint8Array, kept: readonly string[]): Parts | undefined {
  const { executable, provenance } = loadStylesheet(exported);
  const written = tryWriting(executable);
  if (!written) return undefined;
  const usage = new FeatureUsage(executable.compiled, written.writer);
  const compiles = kept.includes("compiler") || usage.calls("transform", "function-lookup");
  const { dialect, version4, streamingFallback, xincludeModules } = executable.compiled.settings as CompilationSettings;
  const { packages, schemas } = provenance.origin();
  // What `fn:transform` compiles may use any part of a package or schema, but the graph has only the parts used here.
  if (compiles && (packages.length > 0 || schemas)) return undefined;
  const evaluates = usage.holds(dynamicCompiler) || usage.functions.some((it) => DYNAMIC_FUNCTIONS.includes(it));
  const parses = compiles || evaluates || usage.holds(evaluateCompiler);
  const anyOutput = parses || usage.choosesOutput;
  const asksByName = parses || kept.includes("functions") || usage.calls("function-available");
  // A parameter or an argument can bring any kind of value into a run.
  const takesAnyValue = parses || usage.hasParameters || usage.hasPublicFunction;
  // `explain` says how a source would be streamed or projected.
  const streams = kept.includes("streaming") || kept.includes("explain") || usage.streams || usage.hasSchema;
  const needs: Partial<Record<FeatureName, boolean>> = {
    async: streams,
    collations: parses || usage.collates,
    // The arguments of an initial function are converted by a call that is compiled for them.
    compiler: parses || usage.hasPublicFunction,
    dates: takesAnyValue || usage.hasSchema || usage.handlesDates,
    encodings: anyOutput || usage.namesRareEncoding,
    functions: asksByName,
    html: anyOutput || usage.writesHtml,
    json: anyOutput || usage.writesJson,
    libxslt: parses || executable.compiled.dialect.libxmlOutput,
    maps: takesAnyValue || usage.handlesMaps,
    recursion: parses || streams || kept.includes("async") || usage.makesCalls,
    schemas: parses || usage.hasSchema,
    streaming: streams,
    "strip-space": parses || usage.holds(spaceStripper),
  };
  const features = new Set(Object.keys(FEATURES).filter((name) => needs[name as FeatureName] || kept.includes(name)));
  const tables = new Map<object, ReadonlySet<string>>([[SYMBOLS, written.writer.used]]);
  if (!features.has("encodings")) {
    tables.set(CODE_PAGES, new Set(COMMON_ENCODINGS));
    tables.set(MULTI_BYTE_ENCODINGS, new Set());
  }
  const functions = asksByName ? undefined : new Set(usage.functions);
  const graph = asksByName || usage.calls("element-available")
    ? written.bytes
    : writePackage(executable.compiled, SYMBOLS, withoutElementNames).bytes;
  return {
    graph,
    features,
    tables,
    functions,
    addition: compiles ? "withCompiler" : evaluates ? "withEvaluator" : undefined,
    inherited: compiles ? { dialect, version4, streamingFallback, xincludeModules } : {},
    strings: usage.strings,
  };
}

/**
 * The form of a package that never asks which elements are available. Their names would be a tenth of a small graph.
 */
function withoutElementNames(value: object): ExportForm | undefined {
  const form = formOf(value, {});
  if (!(value instanceof Package && form && "fields" in form)) return form;
  const fields = { ...form.fields, isElementAvailable: madeBy(amongNames, []) } satisfies Partial<Package>;
  return { ...form, fields };
}

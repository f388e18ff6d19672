/** Decides which parts of the engine the members of a bundle need. */
import { formOf } from "../../export/forms.ts";
import type { ExportForm } from "../../export/graph_writer.ts";
import { SYMBOLS } from "../../export/symbols.ts";
import { writePackage } from "../../export/write_package.ts";
import { BuiltIn } from "../../functions/built_in.ts";
import { DYNAMIC_FUNCTIONS } from "../../functions/xslt/dynamic.ts";
import { ComponentTable } from "../../instructions/components/component_table.ts";
import { amongNames, Package } from "../../instructions/components/package.ts";
import { madeBy } from "../../model/recipe.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { tryWriting, writeSchema } from "../exports/export.ts";
import { loadStylesheet } from "../exports/load.ts";
import { kindOfExport } from "../exports/open.ts";
import { loadSchema } from "../schemas/load_schema.ts";
import { rulesSymbols } from "../schematron/compile_schematron.ts";
import { loadSchematron } from "../schematron/load_schematron.ts";
import { COMMON_ENCODINGS, FeatureUsage } from "./feature_usage.ts";
import { spaceStripper } from "../../instructions/components/space_rules.ts";
import { CODE_PAGES } from "../../model/encodings/code_pages.ts";
import { DEFINITIONS as MULTI_BYTE_ENCODINGS } from "../../model/encodings/multi_byte.ts";
import { dynamicCompiler, evaluateCompiler } from "../../stylesheet/scope/target_expression.ts";
import { type FeatureName, FEATURES } from "./features.ts";

/** What a standalone bundle is made of. */
export interface Parts {
  /** One for each stylesheet, schema or set of rules. */
  readonly members: readonly MemberParts[];
  readonly features: ReadonlySet<string>;
  /** Top-level objects of the engine, each with the keys that it keeps. */
  readonly tables: ReadonlyMap<object, ReadonlySet<string>>;
  /** The built-in functions to keep. It is undefined if a run may ask for any of them by name. */
  readonly functions: ReadonlySet<unknown> | undefined;
  /** The strings of the graphs, among which are the names of their fields. */
  readonly strings: readonly string[];
}

/** What one member brings to a bundle, and what it needs there. */
interface MemberParts {
  readonly graph: Uint8Array;
  /** The function of the runtime that adds a compiler to the settings, if a run needs one. */
  readonly addition: "withCompiler" | "withEvaluator" | undefined;
  /** The options of the compilation that `fn:transform` compiles with too. */
  readonly inherited: CompilationSettings;
  readonly needs: Partial<Record<FeatureName, boolean>>;
  readonly symbols: ReadonlySet<string>;
  readonly usage: FeatureUsage;
}

/** A member with its graph. A schema has no package, so it gets an empty one, which needs no feature. */
interface WrittenMember {
  readonly compiled: Package;
  readonly written: ReturnType<typeof tryWriting>;
  /** Whether it was given packages or schemas. */
  readonly hasLibraries?: boolean;
}

export function isBuiltIn(value: unknown): value is BuiltIn {
  return value instanceof BuiltIn;
}

/**
 * @param kept The features that the user asks for.
 * @returns Undefined if the bundle has to hold the whole engine and compile the sources.
 */
export function partsOf(exported: readonly Uint8Array[], kept: readonly string[]): Parts | undefined {
  const members = exported.map((bytes) => memberParts(bytes, kept));
  if (!members.every((member) => member !== undefined)) return undefined;
  const isNeeded = (name: string): boolean => members.some(({ needs }) => needs[name as FeatureName]);
  const features = new Set(Object.keys(FEATURES).filter((name) => isNeeded(name) || kept.includes(name)));
  const tables = new Map<object, ReadonlySet<string>>([[SYMBOLS, new Set(members.flatMap((it) => [...it.symbols]))]]);
  if (!features.has("encodings")) {
    tables.set(CODE_PAGES, new Set(COMMON_ENCODINGS));
    tables.set(MULTI_BYTE_ENCODINGS, new Set());
  }
  const functions = features.has("functions") ? undefined : new Set(members.flatMap(({ usage }) => usage.functions));
  return { members, features, tables, functions, strings: members.flatMap(({ usage }) => usage.strings) };
}

function writeMember(exported: Uint8Array): WrittenMember {
  const kind = kindOfExport(exported);
  if (kind === "schema") {
    const compiled = new Package({}, new ComponentTable(), () => false);
    return { compiled, written: writeSchema(loadSchema(exported).components) };
  }
  if (kind === "schematron") {
    const { executable } = loadSchematron(exported);
    return { compiled: executable.compiled, written: tryWriting(executable, rulesSymbols()) };
  }
  const { executable, provenance } = loadStylesheet(exported);
  const { packages, schemas } = provenance.origin();
  const hasLibraries = packages.length > 0 || schemas !== undefined;
  return { compiled: executable.compiled, written: tryWriting(executable), hasLibraries };
}

function memberParts(exported: Uint8Array, kept: readonly string[]): MemberParts | undefined {
  const { compiled, written, hasLibraries } = writeMember(exported);
  if (!written) return undefined;
  const usage = new FeatureUsage(compiled, written.writer);
  const compiles = kept.includes("compiler") || usage.runs("another stylesheet", "any function");
  const { dialect, version4, streamingFallback, xincludeModules } = compiled.settings as CompilationSettings;
  // What `fn:transform` compiles may use any part of a package or schema, but the graph has only the parts used here.
  if (compiles && hasLibraries) return undefined;
  const evaluates = usage.holds(dynamicCompiler) || usage.functions.some((it) => DYNAMIC_FUNCTIONS.includes(it));
  const parses = compiles || evaluates || usage.holds(evaluateCompiler);
  const anyOutput = parses || usage.choosesOutput;
  const asksByName = parses || kept.includes("functions") || usage.calls("function-available");
  // A parameter or an argument can bring any kind of value into a run.
  const takesAnyValue = parses || usage.hasParameters || usage.hasPublicFunction;
  // `explain` says how a source would be streamed or projected.
  const streams = kept.includes("streaming") || kept.includes("explain") || usage.streams || usage.hasSchema;
  // Rules always have `validateAsync`.
  const mayWait = compiled.ruleBook !== undefined && compiled.readsResources;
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
    libxslt: parses || compiled.dialect.libxmlOutput,
    maps: takesAnyValue || usage.handlesMaps,
    recursion: parses || streams || kept.includes("async") || usage.makesCalls || mayWait,
    schemas: parses || usage.hasSchema,
    streaming: streams,
    "strip-space": parses || usage.holds(spaceStripper),
  };
  const keepsElementNames = asksByName || usage.calls("element-available") || !usage.holds(Package);
  return {
    graph: keepsElementNames ? written.bytes : writePackage(compiled, rulesSymbols(), withoutElementNames).bytes,
    addition: compiles ? "withCompiler" : evaluates ? "withEvaluator" : undefined,
    inherited: compiles ? { dialect, version4, streamingFallback, xincludeModules } : {},
    needs,
    symbols: written.writer.used,
    usage,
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

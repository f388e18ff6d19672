/** Which parts of the engine a stylesheet needs. */
import { buildFragment } from "../../dom/copy_out.ts";
import { canStream } from "../../invocation/principal_source.ts";
import { mayProject, pathMapFor } from "../../invocation/projection.ts";
import { formOf } from "../../export/forms.ts";
import type { ExportForm } from "../../export/graph_writer.ts";
import { SYMBOLS } from "../../export/symbols.ts";
import { writePackage } from "../../export/write_package.ts";
import { coerce } from "../../expressions/conversion/type_check.ts";
import { isPausing, isStreaming, needsOf } from "../../expressions/resumable/needs.ts";
import { BuiltIn } from "../../functions/built_in.ts";
import { constructorFunction, schemaConstructor } from "../../functions/atomic/constructors.ts";
import { jsonToValue } from "../../functions/json/json.ts";
import { reading } from "../../functions/streamed.ts";
import { DYNAMIC_FUNCTIONS } from "../../functions/xslt/dynamic.ts";
import { definitionOf } from "../../functions/xslt/function_scope.ts";
import { currentFunction } from "../../functions/xslt/package_site.ts";
import { amongNames, Package } from "../../instructions/components/package.ts";
import { streamedDocument } from "../../instructions/control/streamed_source.ts";
import { copyIfUnchanged } from "../../instructions/rules/rule_application.ts";
import { calculateTemporal } from "../../model/atomic/arithmetic.ts";
import { DateTime } from "../../model/atomic/date_time.ts";
import { parseDateTime } from "../../model/atomic/date_time_syntax.ts";
import { Duration } from "../../model/atomic/duration.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { MapBuilder, XdmMap } from "../../model/collections/map.ts";
import { madeBy } from "../../model/recipe.ts";
import { Annotations } from "../../model/tree/annotations.ts";
import { ucaUriFor } from "../../dynamic_context/collations/saxon_collation.ts";
import { readSegment } from "../../dynamic_context/streams/streamed_document.ts";
import { ucaCollation } from "../../dynamic_context/collations/uca_collation.ts";
import { AdaptiveFormat, AdaptiveWriter } from "../../serialize/methods/adaptive_writer.ts";
import { ContentType } from "../../serialize/content_type.ts";
import { failWithoutTable } from "../../serialize/encodings.ts";
import { HtmlMarkup } from "../../serialize/markup/html_markup.ts";
import { HtmlWriter } from "../../serialize/methods/html_writer.ts";
import { JsonFormat, JsonWriter } from "../../serialize/methods/json_writer.ts";
import { sendLaidOut } from "../../serialize/markup/libxml_layout.ts";
import { MetaCharset } from "../../serialize/markup/meta_charset.ts";
import { TreeCollector } from "../../serialize/tree_collector.ts";
import { Projector } from "../../streaming/projection/projector.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { SegmentReader } from "../../xml/segments.ts";
import { stripDocument } from "../../xml/strip_space.ts";
import { Inclusion } from "../../xml/xinclude/xinclude.ts";
import { compileAsync } from "../async.ts";
import { tryWriting } from "../exports/export.ts";
import { treeFromLibsXml } from "../values/libs_xml.ts";
import { loadStylesheet } from "../exports/load.ts";
import { COMMON_ENCODINGS, FeatureUsage } from "./usage.ts";

/**
 * What every run could reach, but few do: the functions, the classes and the names of methods by which each feature is
 * entered, and the methods of expressions that only it calls. Unless the stylesheet or `--keep` calls for a feature, a module has errors in their place.
 */
export const OPTIONAL = {
  async: [],
  collations: [ucaCollation, ucaUriFor],
  compiler: [
    compileAsync,
    coerce,
    "runPasses",
    "Expression.copy",
    "Expression.simplify",
    "Expression.typeCheck",
    "Expression.specialize",
    "Expression.optimize",
    "Expression.markTailPosition",
    "callInitialFunction",
  ],
  dates: [DateTime, Duration, parseDateTime],
  dom: ["nodeFor", buildFragment],
  encodings: [failWithoutTable],
  explain: ["explain"],
  functions: [constructorFunction, schemaConstructor, definitionOf, currentFunction],
  html: [HtmlMarkup, HtmlWriter, ContentType, MetaCharset],
  json: [JsonFormat, JsonWriter, AdaptiveFormat, AdaptiveWriter],
  "libs-xml": [treeFromLibsXml],
  libxslt: [TreeCollector, sendLaidOut],
  maps: [XdmMap, XdmArray, MapBuilder, jsonToValue],
  recursion: ["Expression.elaborateResumable", "Expression.streamTraits", "overSlots", "retrying"],
  "strip-space": [stripDocument],
  schemas: [Annotations],
  streaming: [
    streamedDocument,
    pathMapFor,
    Projector,
    SegmentReader,
    readSegment,
    "stream",
    "Expression.elaborateStreamed",
  ],
  xinclude: [Inclusion],
};

/** The functions that offer a feature. In a module without it they return nothing, and the run takes another way. */
export const DECLINING = {
  dates: [calculateTemporal],
  recursion: [isPausing, needsOf, copyIfUnchanged],
  streaming: [canStream, mayProject, isStreaming, reading],
};

type Feature = keyof typeof OPTIONAL;

/** What a module is made of. */
export interface Parts {
  readonly graph: Uint8Array;
  readonly features: ReadonlySet<string>;
  /** By the name of a table, the keys to keep. Any other table stays whole. */
  readonly tables: ReadonlyMap<string, ReadonlySet<string>>;
  /** Undefined where a run may ask for any by name. */
  readonly functions: ReadonlySet<unknown> | undefined;
  /** The function of the runtime that adds to the settings what a run may compile with. */
  readonly addition: string | undefined;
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
 * @returns Undefined for a stylesheet that only its sources can stand for.
 */
export function partsOf(exported: Uint8Array, kept: readonly string[]): Parts | undefined {
  const { executable, provenance: past } = loadStylesheet(exported);
  const written = tryWriting(executable);
  if (!written) return undefined;
  const usage = new FeatureUsage(executable.compiled, written.writer);
  const compiles = kept.includes("compiler") || usage.calls("transform", "function-lookup");
  const { dialect, version4, streamingFallback, xincludeModules } = executable.compiled.settings as CompilationSettings;
  const { packages, schemas } = past.origin();
  // What `fn:transform` compiles may use any of those, and the graph has only what this stylesheet does.
  if (compiles && (packages.length > 0 || schemas)) return undefined;
  const evaluates = usage.holds("dynamicCompiler") || usage.functions.some((it) => DYNAMIC_FUNCTIONS.includes(it));
  const parses = compiles || evaluates || usage.holds("evaluateCompiler");
  const anyOutput = parses || usage.choosesOutput;
  const asksByName = parses || kept.includes("functions") || usage.calls("function-available");
  // The caller can give it any value.
  const isOpen = parses || usage.hasParameters || usage.hasPublicFunction;
  // `explain` says how a source would be streamed or projected.
  const streams = kept.includes("streaming") || kept.includes("explain") || usage.streams || usage.hasSchema;
  const needs: Partial<Record<Feature, boolean>> = {
    async: streams,
    collations: parses || usage.collates,
    // The arguments of an initial function are converted by a call that is compiled for them.
    compiler: parses || usage.hasPublicFunction,
    dates: isOpen || usage.hasSchema || usage.mentions(/date|time|duration|^g(year|month|day)/i),
    encodings: anyOutput || usage.namesRareEncoding,
    functions: asksByName,
    html: anyOutput || usage.writesHtml,
    json: anyOutput || usage.writesJson,
    libxslt: parses || executable.compiled.dialect.libxmlOutput,
    maps: isOpen || usage.handlesMaps,
    recursion: parses || streams || kept.includes("async") || usage.makesCalls,
    schemas: parses || usage.hasSchema,
    streaming: streams,
    "strip-space": parses || usage.holds("spaceStripper"),
  };
  const features = new Set(Object.keys(OPTIONAL).filter((name) => needs[name as Feature] || kept.includes(name)));
  const tables = new Map([["SYMBOLS", written.writer.used]]);
  if (!features.has("encodings")) tables.set("CODE_PAGES", new Set(COMMON_ENCODINGS)).set("MULTI_BYTE", new Set());
  const functions = asksByName ? undefined : new Set(usage.functions);
  const isElementAvailable = madeBy(amongNames, []);
  // The names of all XSLT's elements would be a tenth of a small graph.
  const brief = (value: object): ExportForm | undefined => {
    const form = formOf(value, {});
    return value instanceof Package && form && "fields" in form
      ? { ...form, fields: { ...form.fields, isElementAvailable } }
      : form;
  };
  const graph = asksByName || usage.calls("element-available")
    ? written.bytes
    : writePackage(executable.compiled, SYMBOLS, brief).bytes;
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

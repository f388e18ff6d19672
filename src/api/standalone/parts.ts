/** Which parts of the engine a stylesheet needs. */
import { buildFragment } from "../../dom/copy_out.ts";
import { BuiltIn } from "../../functions/built_in.ts";
import { DYNAMIC_FUNCTIONS } from "../../functions/xslt/dynamic.ts";
import { ucaUriFor } from "../../runtime/saxon_collation.ts";
import { ucaCollation } from "../../runtime/uca_collation.ts";
import { AdaptiveFormat, AdaptiveWriter } from "../../serialize/adaptive_writer.ts";
import { ContentType } from "../../serialize/content_type.ts";
import { HtmlDialect } from "../../serialize/html_dialect.ts";
import { HtmlWriter } from "../../serialize/html_writer.ts";
import { JsonFormat, JsonWriter } from "../../serialize/json_writer.ts";
import { Inclusion } from "../../xml/xinclude.ts";
import { tryWriting } from "../export.ts";
import { treeFromLibsXml } from "../libs_xml.ts";
import { loadStylesheet } from "../load.ts";
import { COMMON_ENCODINGS, Usage } from "./usage.ts";

/**
 * What every run could reach, but few do: the functions, the classes and the names of methods by which each feature is
 * entered, and the methods of expressions that only it calls. Unless the stylesheet or `--keep` calls for a feature, a module has errors in their place.
 */
export const OPTIONAL = {
  collations: [ucaCollation, ucaUriFor],
  compiler: [
    "runPasses",
    "Expression.copy",
    "Expression.simplify",
    "Expression.typeCheck",
    "Expression.optimize",
    "Expression.markTailPosition",
  ],
  dom: ["nodeFor", buildFragment],
  encodings: [],
  explain: ["explain", "Expression.label", "Expression.toString"],
  html: [HtmlDialect, HtmlWriter, ContentType],
  json: [JsonFormat, JsonWriter, AdaptiveFormat, AdaptiveWriter],
  "libs-xml": [treeFromLibsXml],
  xinclude: [Inclusion],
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
  /** Whether a run may call on the whole compiler. */
  readonly compiles: boolean;
}

export function isBuiltIn(value: unknown): value is BuiltIn {
  return value instanceof BuiltIn;
}

/**
 * @param kept The features that the user asks for.
 * @returns Undefined for a stylesheet that only its sources can stand for.
 */
export function partsOf(exported: Uint8Array, kept: readonly string[]): Parts | undefined {
  const { executable } = loadStylesheet(exported), written = tryWriting(executable);
  if (!written) return undefined;
  const usage = new Usage(executable.compiled, written.writer);
  const compiles = kept.includes("compiler") || usage.calls("transform", "function-lookup") ||
    usage.functions.some((it) => DYNAMIC_FUNCTIONS.includes(it)) ||
    usage.holds("dynamicCompiler");
  const parses = compiles || usage.holds("evaluateCompiler"), anyOutput = parses || usage.choosesOutput;
  const needs: Partial<Record<Feature, boolean>> = {
    collations: parses || usage.collates,
    // The arguments of an initial function are converted by a call that is compiled for them.
    compiler: parses || usage.hasPublicFunction,
    encodings: anyOutput || usage.namesRareEncoding,
    html: anyOutput || usage.writesHtml,
    json: anyOutput || usage.writesJson,
  };
  const features = new Set(Object.keys(OPTIONAL).filter((name) => needs[name as Feature] || kept.includes(name)));
  const tables = new Map([["SYMBOLS", written.writer.used]]);
  if (!features.has("encodings")) tables.set("CODE_PAGES", new Set(COMMON_ENCODINGS)).set("MULTI_BYTE", new Set());
  const functions = parses || usage.calls("function-available") ? undefined : new Set(usage.functions);
  return { graph: written.bytes, features, tables, functions, compiles };
}

/** The optional features of the engine: what every run could reach, but few do. */
import { buildFragment } from "../../dom/copy_out.ts";
import { canStream, peekAt } from "../../invocation/principal_source.ts";
import { mayProject, pathMapFor, project } from "../../invocation/projection.ts";
import { coerce } from "../../expressions/conversion/type_check.ts";
import { isPausing, isStreaming, needsOf } from "../../expressions/resumable/needs.ts";
import { constructorFunction, schemaConstructor } from "../../functions/atomic/constructors.ts";
import { jsonToValue } from "../../functions/json/json.ts";
import { reading } from "../../functions/streamed.ts";
import { definitionOf } from "../../functions/xslt/function_scope.ts";
import { currentFunction } from "../../functions/xslt/package_site.ts";
import { streamedDocument } from "../../instructions/control/streamed_source.ts";
import { copyIfUnchanged } from "../../instructions/rules/rule_application.ts";
import { calculateTemporal } from "../../model/atomic/arithmetic.ts";
import { DateTime } from "../../model/atomic/date_time.ts";
import { parseDateTime } from "../../model/atomic/date_time_syntax.ts";
import { Duration } from "../../model/atomic/duration.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { MapBuilder, XdmMap } from "../../model/collections/map.ts";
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
import { SegmentReader } from "../../xml/segments.ts";
import { stripDocument } from "../../xml/strip_space.ts";
import { Inclusion } from "../../xml/xinclude/xinclude.ts";
import { compileAsync } from "../async.ts";
import { toObject } from "../objects/to_object.ts";
import { treeFromLibsXml } from "../values/libs_xml.ts";
import type { DomCopies } from "../../dom/copy_in.ts";
import { fieldNames } from "../../export/fields.ts";
import type { Body } from "../../expressions/body.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { Elaboration } from "../../expressions/resumable/resumable.ts";
import type { Executable } from "../../invocation/executable.ts";

/** The ways into a feature. They are cut from a bundle unless its stylesheet or `--keep` calls for the feature. */
export interface OptionalFeature {
  /** Top-level functions and classes. A bundle without the feature has an error in the place of each. */
  readonly declarations?: readonly object[];
  /** The names of methods, which get the same error. It goes to every method of that name, in whatever class. */
  readonly methods?: readonly string[];
  /** The methods of `Expression` that only this feature calls. Its subclasses lose their overrides of them. */
  readonly expressionMethods?: readonly string[];
  /**
   * Top-level functions that ask whether the feature applies. They return nothing instead, so the run does without it.
   */
  readonly probes?: readonly object[];
}

const DECLARED = {
  async: {},
  collations: { declarations: [ucaCollation, ucaUriFor] },
  compiler: {
    declarations: [compileAsync, coerce],
    methods: [
      ...fieldNames<Body>((it) => [it["runPasses"]]),
      ...fieldNames<Executable>((it) => [it["callInitialFunction"]]),
    ],
    expressionMethods: fieldNames<Expression>((
      it,
    ) => [it.copy, it.simplify, it.typeCheck, it["specialize"], it.optimize, it.markTailPosition]),
  },
  dates: { declarations: [DateTime, Duration, parseDateTime], probes: [calculateTemporal] },
  dom: { declarations: [buildFragment], methods: fieldNames<DomCopies>((it) => [it.nodeFor]) },
  encodings: { declarations: [failWithoutTable] },
  explain: { methods: fieldNames<Executable>((it) => [it.explain]) },
  functions: { declarations: [constructorFunction, schemaConstructor, definitionOf, currentFunction] },
  html: { declarations: [HtmlMarkup, HtmlWriter, ContentType, MetaCharset] },
  json: { declarations: [JsonFormat, JsonWriter, AdaptiveFormat, AdaptiveWriter] },
  "libs-xml": { declarations: [treeFromLibsXml] },
  libxslt: { declarations: [TreeCollector, sendLaidOut] },
  maps: { declarations: [XdmMap, XdmArray, MapBuilder, jsonToValue] },
  objects: { declarations: [toObject] },
  recursion: {
    methods: fieldNames<Elaboration>((it) => [it["overSlots"], it["retrying"]]),
    expressionMethods: fieldNames<Expression>((it) => [it.elaborateResumable, it.streamTraits]),
    probes: [isPausing, needsOf, copyIfUnchanged],
  },
  "strip-space": { declarations: [stripDocument] },
  schemas: { declarations: [Annotations] },
  streaming: {
    declarations: [streamedDocument, pathMapFor, peekAt, project, SegmentReader, readSegment],
    methods: fieldNames<Elaboration>((it) => [it["stream"], it.plan]),
    expressionMethods: fieldNames<Expression>((it) => [it.elaborateStreamed, it.flow]),
    probes: [canStream, mayProject, isStreaming, reading],
  },
  xinclude: { declarations: [Inclusion] },
} satisfies Record<string, OptionalFeature>;

export type FeatureName = keyof typeof DECLARED;

export const FEATURES: Readonly<Record<FeatureName, OptionalFeature>> = DECLARED;

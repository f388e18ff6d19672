/**
 * An XSLT 3.0 and XPath 3.1 processor in pure TypeScript. It reads only through the caller's `resolver` and writes
 * nothing, so it runs wherever JavaScript does.
 *
 * @example
 * ```ts
 * import { compile } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const sheet = compile(`<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes">
 *   <xsl:output method="text"/>
 *   <xsl:param name="greeting"/>
 *   <xsl:template match="person">{$greeting}, {@name}!</xsl:template>
 * </xsl:stylesheet>`);
 * assertEquals(sheet.transform(`<person name="Ada"/>`, { params: { greeting: "Hello" } }).output, "Hello, Ada!");
 * ```
 *
 * @module
 */

export { type AsyncOptions, compileAsync, transformAsync } from "./src/api/async.ts";
export { Compilation, compile, type StylesheetSource } from "./src/api/compiling/compilation.ts";
export {
  compileSchema,
  compileSchemaAsync,
  type CompileSchemaOptions,
  type SchemaInput,
} from "./src/api/schemas/compile_schema.ts";
export {
  compileSchematron,
  compileSchematronAsync,
  type SchematronOptions,
  type SchematronSource,
} from "./src/api/schematron/compile_schematron.ts";
export { loadSchematron } from "./src/api/schematron/load_schematron.ts";
export { loadSchema } from "./src/api/schemas/load_schema.ts";
export { kindOfExport } from "./src/api/exports/open.ts";
export { Finding, type FindingNote, type Severity } from "./src/api/schematron/finding.ts";
export { Schematron, SchematronResult, type SchematronValidateOptions } from "./src/api/schematron/schematron.ts";
export { evaluate, evaluateValue, parseExpression } from "./src/api/evaluate.ts";
export { compileXPath, type CompileXPathOptions, XPath, type XPathRunOptions } from "./src/api/xpath/compile_xpath.ts";
export type { ExtensionFunction } from "./src/api/values/extension_functions.ts";
export { identifyEngine, packagedEngine } from "./src/export/engine_version.ts";
export { type LoadOptions, loadStylesheet } from "./src/api/exports/load.ts";
export type { AsyncContent, AsyncResolver } from "./src/api/input/loader.ts";
export type {
  CompileOptions,
  EvaluateOptions,
  Message,
  Params,
  ParseOptions,
  ReadOptions,
  RunOptions,
  TransformOptions,
} from "./src/api/options.ts";
export type { ResultDocument, TransformResult } from "./src/api/running/result.ts";
export { parseXml } from "./src/api/input/parse_xml.ts";
export { records, type RecordsOptions } from "./src/api/records/records.ts";
export type { ToObjectOptions } from "./src/api/objects/to_object.ts";
export type { Source } from "./src/api/input/source.ts";
export type { Arriving, Streamed } from "./src/api/input/streamed.ts";
export { Stylesheet } from "./src/api/running/stylesheet.ts";
export { type OneStepOptions, transform } from "./src/api/transform.ts";
export { type StreamOptions, transformStream } from "./src/api/transform_stream.ts";
export { createWorkers, type WorkerOptions, Workers } from "./src/api/running/workers.ts";
export type { JobOptions } from "./src/api/jobs/worker_job.ts";
export { XdmValue } from "./src/api/values/xdm_value.ts";
export { XmlNode } from "./src/api/values/xml_node.ts";
export { type Rival, rivalsOf } from "./src/api/tracing/rivals.ts";
export type { RuleChoice, TracedRule, Tracer } from "./src/api/tracing/tracer.ts";
export type { TracePoint } from "./src/dynamic_context/tracing.ts";
export type { DialectName } from "./src/model/dialect.ts";
export { type HostDocument, XSLTProcessor, type XSLTProcessorOptions } from "./src/browser/xslt_processor.ts";
export type { DomDocument, DomNode } from "./src/dom/shape.ts";
export {
  type NarrowedValidationResult,
  type ValidateOptions,
  type ValidationResult,
  XmlSchema,
} from "./src/api/schemas/xml_schema.ts";
export type { Validity } from "./src/api/schemas/validity.ts";
export { compileDtd, compileDtdAsync, type DtdValidateOptions, ownDtd, XmlDtd } from "./src/api/schemas/xml_dtd.ts";
export { ValidationError } from "./src/validation/xsd/validator/errors.ts";
export { type Call, type ErrorDetails, type Location, type SourceLocation, XsltError } from "./src/model/error.ts";
export type { Limits } from "./src/model/limits.ts";
export type { ChunkedResource, ChunkResolver, Chunks, Resolver, Resource, ResourceKind } from "./src/xml/resolver.ts";

// The open compiler: see docs/extending.md.
export { fromJavaScript } from "./src/api/values/from_javascript.ts";
export { toJavaScript } from "./src/api/values/to_javascript.ts";
export { type Evaluator, Expression, type Pusher } from "./src/expressions/expression.ts";
export { ForEach } from "./src/expressions/control/for_each.ts";
export { Instruction } from "./src/expressions/instruction.ts";
export { Literal } from "./src/expressions/literal.ts";
export type { Operand, Requirement, Role, Usage } from "./src/expressions/operand.ts";
export { TryCatch } from "./src/expressions/control/try_catch.ts";
export { MultithreadedForEach } from "./src/instructions/control/multithreaded_for_each.ts";
export type { Pattern } from "./src/instructions/rules/pattern.ts";
export { NameTest } from "./src/model/types/node_type.ts";
export { QName } from "./src/model/names/qname.ts";
export type { Receiver } from "./src/model/events/receiver.ts";
export type { Item, Sequence } from "./src/model/sequence.ts";
export type { SequenceType } from "./src/model/types/sequence_type.ts";
export { Optimizer, type OptimizerOptions, type Rewrite } from "./src/optimizer/optimizer.ts";
export type { Context } from "./src/dynamic_context/context.ts";
export type { Attribute } from "./src/stylesheet/attributes/attribute.ts";
export type { AttributeReader } from "./src/stylesheet/attributes/attribute_reader.ts";
export { type Placement, StyleElement, type StyleElementClass } from "./src/stylesheet/style_element.ts";

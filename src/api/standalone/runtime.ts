/**
 * The engine as `jute bundle --standalone` sees it. The packaging tasks build this file into `runtime.js`, of which a
 * bundle keeps only what its members lead to.
 */
import type { ExportKind } from "../../export/envelope.ts";
import { GraphReader } from "../../export/graph_reader.ts";
import { SCHEMATRON_SYMBOLS } from "../../export/schematron_symbols.ts";
import type { Symbols } from "../../export/graph_format.ts";
import { readPackage } from "../../export/read_package.ts";
import type { PackageSettings } from "../../instructions/components/package.ts";
import { fail, juteCode, XsltError } from "../../model/error.ts";
import type { Schema } from "../../validation/xsd/components/schema.ts";
import { ValidationError } from "../../validation/xsd/validator/errors.ts";
import { exportableCompiler } from "../../stylesheet/scope/target_expression.ts";
import { RUN_TIME_COMPILER } from "../compiling/run_time_compiler.ts";
import { ResultDocument, TransformResult } from "../running/result.ts";
import { Stylesheet } from "../running/stylesheet.ts";
import { XmlSchema } from "../schemas/xml_schema.ts";
import { Finding } from "../schematron/finding.ts";
import { Schematron, SchematronResult } from "../schematron/schematron.ts";
import { XdmValue } from "../values/xdm_value.ts";
import { XmlNode } from "../values/xml_node.ts";

export { SYMBOLS } from "../../export/symbols.ts";
export { Expression } from "../../expressions/expression.ts";
export { transformAsync } from "../async.ts";
export { loadStylesheet } from "../exports/load.ts";
export { kindOfExport } from "../exports/open.ts";
export { loadSchema } from "../schemas/load_schema.ts";
export { loadSchematron } from "../schematron/load_schematron.ts";
export { transformStream } from "../transform_stream.ts";
export { FEATURES } from "./features.ts";
export { isBuiltIn, type Parts, partsOf } from "./parts.ts";
export { ValidationError, XsltError };

/** The classes whose instances reach the caller of some kinds of member, and which therefore keep all their methods. */
export function publicClassesOf(kinds: readonly ExportKind[]): object[] {
  const byKind = {
    stylesheet: [Stylesheet, ResultDocument, TransformResult],
    schema: [XmlSchema],
    schematron: [Schematron, SchematronResult, Finding],
  };
  return [...new Set(kinds.flatMap<object>((kind) => byKind[kind])), XmlNode, XdmValue, XsltError, ValidationError];
}

/** The settings of a stylesheet that compiles XPath or XSLT as it runs. */
export function withCompiler(settings: PackageSettings): PackageSettings {
  return { ...settings, ...RUN_TIME_COMPILER, compilerFor: exportableCompiler };
}

/** The settings of a stylesheet that compiles only XPath, for `dyn:evaluate`. */
export function withEvaluator(settings: PackageSettings): PackageSettings {
  return { ...settings, transform: () => leftOut("compiler"), compilerFor: exportableCompiler };
}

/** The body of whatever belongs to an optional feature that a bundle does without. */
export function leftOut(feature: string): never {
  const description = `This standalone bundle was made without "${feature}". Bundle again with --keep ${feature}`;
  throw new XsltError(juteCode("standalone"), description).escapeTo(0);
}

/** Stands for a class or a function of such a feature. Nothing is an instance of it, and any other use fails. */
export function absent(feature: string): () => never {
  const members = new Proxy(Function.prototype, {
    get: (all, name) => name in all ? Reflect.get(all, name) : leftOut(feature),
  });
  return Object.setPrototypeOf(function (): never {
    leftOut(feature);
  }, members);
}

function noSources(): never {
  return fail(juteCode("standalone"), "A standalone bundle holds no sources, so it cannot be exported");
}

function noPointers(): () => never {
  return () => leftOut("compiler");
}

export function open(graph: Uint8Array, symbols: Symbols, settings: PackageSettings): Stylesheet {
  const executable = readPackage(graph, symbols, { xpointer: noPointers, ...settings });
  return new Stylesheet(executable, { origin: noSources, export: noSources });
}

export function openSchematron(graph: Uint8Array, symbols: Symbols, settings: PackageSettings): Schematron {
  const allSymbols = { ...symbols, ...SCHEMATRON_SYMBOLS };
  return new Schematron(readPackage(graph, allSymbols, { xpointer: noPointers, ...settings }), noSources);
}

export function openSchema(graph: Uint8Array, symbols: Symbols, settings: PackageSettings): XmlSchema {
  const noHints = (): never =>
    fail(juteCode("standalone"), "A standalone bundle compiles no schema, so it has no option schemaLocations");
  const components = new GraphReader(graph, symbols).root() as Schema;
  return new XmlSchema(components, { xpointer: noPointers, ...settings }, noHints, noSources, noSources);
}

export function fromBase64(text: string): Uint8Array {
  const native = (Uint8Array as { fromBase64?: (text: string) => Uint8Array }).fromBase64;
  return native ? native(text) : fromLatin1(atob(text));
}

export function fromLatin1(characters: string): Uint8Array {
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

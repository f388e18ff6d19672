/**
 * The engine as `jute bundle --standalone` sees it. The packaging tasks build this file into `runtime.js`, of which a
 * bundle keeps only what its stylesheet leads to.
 */
import type { Symbols } from "../../export/graph_format.ts";
import { readPackage } from "../../export/read_package.ts";
import type { PackageSettings } from "../../instructions/components/package.ts";
import { fail, juteCode, XsltError } from "../../model/error.ts";
import { ValidationError } from "../../validation/xsd/validator/errors.ts";
import { exportableCompiler } from "../../stylesheet/scope/target_expression.ts";
import { RUN_TIME_COMPILER } from "../compiling/run_time_compiler.ts";
import { ResultDocument, TransformResult } from "../running/result.ts";
import { Stylesheet } from "../running/stylesheet.ts";
import { XdmValue } from "../values/xdm_value.ts";
import { XmlNode } from "../values/xml_node.ts";

export { SYMBOLS } from "../../export/symbols.ts";
export { Expression } from "../../expressions/expression.ts";
export { transformAsync } from "../async.ts";
export { loadStylesheet } from "../exports/load.ts";
export { transformStream } from "../transform_stream.ts";
export { FEATURES } from "./features.ts";
export { isBuiltIn, type Parts, partsOf } from "./parts.ts";
export { ValidationError, XsltError };

/** The classes whose instances reach the caller, and which therefore keep all their methods. */
export const PUBLIC_CLASSES: readonly object[] = [
  Stylesheet,
  ResultDocument,
  TransformResult,
  XmlNode,
  XdmValue,
  XsltError,
  ValidationError,
];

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

export function open(graph: Uint8Array, symbols: Symbols, settings: PackageSettings): Stylesheet {
  const xpointer = () => () => leftOut("compiler");
  const noSources = () =>
    fail(juteCode("standalone"), "A standalone bundle holds no sources, so it cannot be exported");
  return new Stylesheet(readPackage(graph, symbols, { xpointer, ...settings }), {
    origin: noSources,
    export: noSources,
  });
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

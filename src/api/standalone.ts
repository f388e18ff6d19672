/**
 * What `jute bundle --standalone` cuts its modules from. The packaging tasks build this into `runtime.js`, of which a
 * module keeps only the declarations that its stylesheet leads to.
 */
import type { Symbols } from "../export/graph_format.ts";
import { readPackage } from "../export/read_package.ts";
import { BuiltIn } from "../functions/built_in.ts";
import type { PackageSettings } from "../instructions/components/package.ts";
import { fail, juteCode } from "../model/error.ts";
import { exportableCompiler } from "../stylesheet/scope/target_expression.ts";
import { tryWriting } from "./export.ts";
import { loadStylesheet } from "./load.ts";
import { RUN_TIME_COMPILER } from "./run_time_compiler.ts";
import { Stylesheet } from "./stylesheet.ts";

export { XsltError } from "../model/error.ts";
export { SYMBOLS } from "../export/symbols.ts";
export { loadStylesheet };

/** What a module is made of. */
export interface Parts {
  readonly graph: Uint8Array;
  readonly symbols: ReadonlySet<string>;
  /** Undefined where a run may ask for any by name. */
  readonly functions: ReadonlySet<unknown> | undefined;
  readonly needsCompiler: boolean;
}

const COMPILING_FUNCTIONS = ["transform", "function-lookup", "evaluate"];

/** Undefined for a stylesheet that only its sources can stand for. */
export function partsOf(exported: Uint8Array): Parts | undefined {
  const { executable } = loadStylesheet(exported), written = tryWriting(executable);
  if (!written) return undefined;
  const { bytes: graph, writer: { ids, used: symbols } } = written;
  const functions = [...ids.keys()].filter(isBuiltIn),
    calls = (local: string) => functions.some((f) => f.local === local);
  const needsCompiler = COMPILING_FUNCTIONS.some(calls) || symbols.has("dynamicCompiler");
  const needsAll = needsCompiler || symbols.has("evaluateCompiler") || calls("function-available");
  return { graph, symbols, functions: needsAll ? undefined : new Set(functions), needsCompiler };
}

export function isBuiltIn(value: unknown): value is BuiltIn {
  return value instanceof BuiltIn;
}

/** The settings of a stylesheet that compiles XPath or XSLT as it runs. */
export function withCompiler(settings: PackageSettings): PackageSettings {
  return { ...settings, ...RUN_TIME_COMPILER, compilerFor: exportableCompiler };
}

function leftOut(feature: string): never {
  return fail(juteCode("standalone"), `A standalone bundle leaves out ${feature}. Bundle without --standalone`);
}

export function open(graph: Uint8Array, symbols: Symbols, settings: PackageSettings): Stylesheet {
  const xpointer = () => () => leftOut("the compiler, which an XPointer needs"), sources = () => leftOut("the sources");
  return new Stylesheet(readPackage(graph, symbols, { xpointer, ...settings }), { origin: sources, export: sources });
}

export function fromBase64(text: string): Uint8Array {
  const native = (Uint8Array as { fromBase64?: (text: string) => Uint8Array }).fromBase64;
  if (native) return native(text);
  const characters = atob(text), bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

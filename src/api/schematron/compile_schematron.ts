import { claimGraph } from "../../export/engine_version.ts";
import { writeEnvelope } from "../../export/envelope.ts";
import type { Symbols } from "../../export/graph_format.ts";
import { SCHEMATRON_SYMBOLS } from "../../export/schematron_symbols.ts";
import { compileRules } from "../../schematron/compile.ts";
import { copyChunk, isChunk } from "../../xml/chunks/joining.ts";
import type { AsyncOptions } from "../async.ts";
import { compileAwaiting } from "../compiling/compile_awaiting.ts";
import { settingsFrom } from "../compiling/compile_settings.ts";
import { API_SYMBOLS, tryWriting } from "../exports/export.ts";
import { OriginRecorder } from "../exports/origin.ts";
import { adviceOnWaiting } from "../input/source.ts";
import type { Arriving } from "../input/streamed.ts";
import type { CompileOptions } from "../options.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { XmlNode } from "../values/xml_node.ts";
import { Schematron } from "./schematron.ts";

/** A Schematron schema, or an XSD or RELAX NG grammar with rules in it: its text, its bytes, or a parsed node. */
export type SchematronSource = string | Uint8Array | XmlNode;

/** The options of `compileSchematron`. */
export interface SchematronOptions
  extends Pick<CompileOptions, "baseUri" | "resolver" | "limits" | "onWarning" | "functions" | "dialect"> {
  /** The phase of a validation that names none: an id, `#ALL` or `#ANY`. By default it is the schema's `defaultPhase`. */
  readonly phase?: string;
}

/** All that the graph of some rules can hold. */
export function rulesSymbols(): Symbols {
  return { ...API_SYMBOLS, ...SCHEMATRON_SYMBOLS };
}

/**
 * Compiles an ISO Schematron schema. Throws an `XsltError` whose `errors` has each fault of the rules.
 *
 * @example
 * ```ts
 * import { compileSchematron } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const rules = compileSchematron(`<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt3">
 *   <pattern><rule context="line">
 *     <assert id="L1" test="@price > 0">The price is <value-of select="@price"/>.</assert>
 *   </rule></pattern>
 * </schema>`);
 * const { valid, findings } = rules.validate(`<order><line price="-2"/></order>`);
 * assertEquals([valid, findings[0].id, findings[0].description], [false, "L1", "The price is -2."]);
 * ```
 */
export function compileSchematron(sch: SchematronSource, options: SchematronOptions = {}): Schematron {
  if (!isChunk(sch) && !(sch instanceof XmlNode)) {
    const advice = adviceOnWaiting(sch, "compileSchematronAsync");
    throw new TypeError(`Expected the rules as a string, a Uint8Array or an XmlNode${advice}`);
  }
  return atBoundary(() => {
    const { resolver, limits, onWarning, functions, dialect, phase } = options;
    const source = sch instanceof XmlNode ? sch.node : copyChunk(sch);
    const uri = options.baseUri?.toString() ?? (sch instanceof XmlNode ? sch.node.tree.documentUri : undefined);
    const chosen = { resolver, limits, onWarning, functions, dialect, phase };
    const recorder = new OriginRecorder(chosen);
    const executable = compileRules(source, uri, recorder.watching(settingsFrom(chosen)), phase);
    const origin = recorder.finish(source, uri, []);
    return new Schematron(executable, () => {
      const graph = tryWriting(executable, rulesSymbols())?.bytes;
      return writeEnvelope({ kind: "schematron", origin: origin(), engine: claimGraph(graph), graph });
    });
  });
}

/** The same as `compileSchematron`, with an input that may be streamed and a resolver that may return promises. */
export async function compileSchematronAsync(
  sch: SchematronSource | Arriving,
  options: Omit<AsyncOptions<SchematronOptions>, "workers"> = {},
): Promise<Schematron> {
  const rules = await compileAwaiting(
    isChunk(sch) ? copyChunk(sch) : sch,
    options,
    (source, inputs) => compileSchematron(source, { ...options, resolver: undefined, ...inputs }),
  );
  rules.asyncResolver = options.resolver;
  return rules;
}

import type { PackageSettings } from "../../instructions/components/package.ts";
import type { Dialect } from "../../model/dialect.ts";
import { fail } from "../../model/error.ts";
import type { MessageEvent } from "../../dynamic_context/run.ts";
import type { RunSettings } from "../../dynamic_context/run_settings.ts";
import { detachedDocument } from "../values/borrowed.ts";
import type { Message, TransformOptions } from "../options.ts";
import { toJavaScript } from "../values/to_javascript.ts";
import { XmlNode } from "../values/xml_node.ts";
import { runTracer } from "../tracing/tracer.ts";

/** The settings of a run, from the caller's options and what it inherits from its compilation. */
export function runSettings(
  options: TransformOptions,
  inherited: PackageSettings,
  dialect: Dialect,
): RunSettings {
  const { onMessage, onTrace, limits, tracer } = options;
  if (tracer && !inherited.tracing) fail("XPTY0004", "The option tracer needs a stylesheet compiled with tracing");
  return {
    dialect,
    streamWindow: checkedWindow(options.streamWindow),
    elementContentWhitespace: options.strip ? options.strip === "none" : dialect.keepsElementWhitespace,
    validation: checkedValidation(options.validation),
    warnsOfInvalidResults: options.warnsOfInvalidResults,
    stripsAllSpace: options.strip === "all",
    omitsDefaults: options.omitsDefaults,
    allowsControls: options.allowsControls,
    resolver: options.resolver ?? inherited.resolver,
    limits: limits ? { ...inherited.limits, ...limits } : inherited.limits,
    onWarning: options.onWarning ?? inherited.onWarning,
    externalEntities: options.externalEntities,
    xinclude: options.xinclude ? inherited.xpointer?.(limits) : undefined,
    observe: checkedDtd(options.dtd),
    environment: options.environment,
    collections: options.collections,
    now: options.now?.getTime(),
    timezone: options.timezone,
    onMessage: onMessage && ((event) => onMessage(messageFrom(event))),
    onTrace: onTrace && ((value, label) => onTrace(toJavaScript(value), label)),
    tracer: tracer && runTracer(tracer),
    transform: inherited.transform,
  };
}

function messageFrom({ content, terminate, error: { code, module, line } }: MessageEvent): Message {
  const text = content.stringValue;
  return { text, content: new XmlNode(detachedDocument(content)), terminate, code, module, line, toString: () => text };
}

function checkedWindow(window: number | undefined): number | undefined {
  if (window === undefined || (Number.isSafeInteger(window) && window >= 0)) return window;
  return fail("XPTY0004", `The option streamWindow must be a whole number of bytes, but is ${window}`);
}

function checkedDtd(dtd: TransformOptions["dtd"]): RunSettings["observe"] {
  if (dtd === undefined) return undefined;
  return dtd?.observe ?? fail("XPTY0004", "The option dtd must be what ownDtd or compileDtd returns");
}

function checkedValidation(mode: TransformOptions["validation"]): TransformOptions["validation"] {
  if (mode === undefined || mode === "strict" || mode === "lax") return mode;
  return fail("XPTY0004", `The option validation must be "strict" or "lax", but is ${mode}`);
}

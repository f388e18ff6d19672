/** Serialization 3.1: chooses the output method and puts its phases together. */
import { fail } from "../model/error.ts";
import { Receiver } from "../model/events/receiver.ts";
import type { Sequence } from "../model/sequence.ts";
import { AdaptiveFormat, AdaptiveWriter } from "./methods/adaptive_writer.ts";
import { ContentType } from "./content_type.ts";
import { DefaultMethod } from "./methods/default_method.ts";
import { Markup } from "./markup/markup.ts";
import { HtmlMarkup } from "./markup/html_markup.ts";
import { HtmlWriter } from "./methods/html_writer.ts";
import { Indenter } from "./markup/indenter.ts";
import { JsonFormat, JsonWriter } from "./methods/json_writer.ts";
import { sendLaidOut } from "./markup/libxml_layout.ts";
import { MetaCharset } from "./markup/meta_charset.ts";
import { normalizeSequence } from "./normalization.ts";
import type { OutputParameters } from "./parameters/parameters.ts";
import { recoverParameters } from "./parameters/recovery.ts";
import type { Serialized } from "./serialized.ts";
import type { Serializer } from "./serializer.ts";
import { TextFormat, TextWriter } from "./methods/text_writer.ts";
import { TreeCollector } from "./tree_collector.ts";
import { WholeText } from "./whole_text.ts";
import { XmlWriter } from "./methods/xml_writer.ts";

export type { Serialized };

/** Makes the format for some parameters on first use, and keeps it for as long as they live. */
function cached<T>(make: (parameters: OutputParameters) => T): (parameters: OutputParameters) => T {
  const made = new WeakMap<OutputParameters, T>();
  return (parameters) => {
    let format = made.get(parameters);
    if (format === undefined) {
      format = make(parameters);
      made.set(parameters, format);
    }
    return format;
  };
}

const xmlMarkup = cached((parameters) => new Markup(withXmlVersion(parameters)));
const asXhtml = cached((parameters) => ({
  indent: false,
  ...withXmlVersion(parameters),
  method: "xhtml",
  escapeUriAttributes: false,
}));
const htmlMarkup = cached((parameters) => new HtmlMarkup(parameters, false));
const xhtmlMarkup = cached((parameters) => new HtmlMarkup(parameters, true));
const textFormat = cached((parameters) => new TextFormat(parameters));
const jsonFormat = cached((parameters) => new JsonFormat(parameters));
const adaptiveFormat = cached((parameters) => new AdaptiveFormat(parameters));

/**
 * The parameters for the xml method. If they named no method, `version` may have been meant for HTML, and recovery
 * drops it.
 */
function withXmlVersion(parameters: OutputParameters): OutputParameters {
  return recoverParameters({ ...parameters, method: "xml" });
}

/** libxml2 writes XML by the rules for XHTML if its doctype is that of XHTML 1.0. */
function isXhtmlToLibxml({ dialect, doctypePublic = "", doctypeSystem = "" }: OutputParameters): boolean {
  if (!dialect?.libxmlOutput) return false;
  return doctypePublic.startsWith("-//W3C//DTD XHTML 1.0 ") ||
    doctypeSystem.startsWith("http://www.w3.org/TR/xhtml1/DTD/");
}

/** Whether the output method writes a document, as all but json and adaptive do. */
export function writesDocument({ method }: OutputParameters): boolean {
  return method !== "json" && method !== "adaptive";
}

/**
 * Starts a result whose method {@linkcode writesDocument}. Pass the same `parameters` object each time: what is worked
 * out from it is kept.
 */
export function openSerializer(parameters: OutputParameters, outputBytesLimit?: number): Serializer {
  const open = (method: string): Serializer => {
    switch (method) {
      case "xml": {
        if (isXhtmlToLibxml(parameters)) return openSerializer(asXhtml(parameters), outputBytesLimit);
        const markup = xmlMarkup(parameters);
        return withFilters(new XmlWriter(markup, markup.start(outputBytesLimit)), markup, outputBytesLimit);
      }
      case "html":
      case "xhtml": {
        const markup = (method === "html" ? htmlMarkup : xhtmlMarkup)(parameters);
        const serializer = withFilters(
          new HtmlWriter(markup, markup.start(outputBytesLimit)),
          markup,
          outputBytesLimit,
        );
        if (parameters.includeContentType === false) return serializer;
        return parameters.dialect?.browserOutput && method === "html"
          ? new MetaCharset(serializer, parameters.encoding ?? markup.encoding.name, outputBytesLimit)
          : new ContentType(serializer, markup);
      }
      case "text": {
        const format = textFormat(parameters);
        return new TextWriter(format, format.start(outputBytesLimit));
      }
      default:
        return fail("SEPM0016", `The output method ${method} is not supported`);
    }
  };
  const { method, backwardsCompatible = false } = parameters;
  return method === undefined ? new DefaultMethod(open, backwardsCompatible) : open(method);
}

function withFilters(writer: Serializer, markup: Markup, outputBytesLimit: number | undefined): Serializer {
  const needsWholeText = markup.text.form !== undefined || markup.parameters.cdataSectionElements?.length;
  const next = needsWholeText ? new WholeText(writer, markup) : writer;
  if (!markup.indents) return next;
  if (!markup.parameters.dialect?.libxmlOutput) return new Indenter(next, markup);
  return new TreeCollector(next, (tree) => sendLaidOut(tree, next, markup), outputBytesLimit);
}

/** Serializes any sequence, by any output method. */
export function serializeSequence(
  sequence: Sequence,
  parameters: OutputParameters,
  outputBytesLimit?: number,
): Serialized {
  if (writesDocument(parameters)) {
    const serializer = openSerializer(parameters, outputBytesLimit);
    normalizeSequence(sequence, parameters.itemSeparator, new Receiver(serializer));
    return serializer.finish();
  }
  const format = (parameters.method === "json" ? jsonFormat : adaptiveFormat)(parameters);
  const out = format.start(outputBytesLimit);
  const serializeNode = (node: Sequence): string => serializeSequence(node, format.forNodes, outputBytesLimit).output;
  if (format instanceof JsonFormat) new JsonWriter(format, out, serializeNode).write(sequence);
  else new AdaptiveWriter(format, out, serializeNode).write(sequence);
  return format.finish(out);
}

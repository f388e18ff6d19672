/** Runs a stylesheet as a browser does, up to the point where the result becomes nodes. */
import type { TransformOptions } from "../api/options.ts";
import type { TransformResult } from "../api/running/result.ts";
import type { Source } from "../api/input/source.ts";
import type { Stylesheet } from "../api/running/stylesheet.ts";
import { XHTML_NAMESPACE } from "../model/names/namespace_uris.ts";

/**
 * How a browser treats a result. The methods html and text are kinds of their own; xml and xhtml count as xml, and any
 * other method as text.
 */
export type ResultKind = "html" | "xml" | "text";

/** A result, and how to read it. */
export interface Rendering {
  readonly kind: ResultKind;
  readonly result: TransformResult;
  /** The declared encoding. A browser makes it that of the page, which decides how its scripts are read. */
  readonly encoding: string;
}

/** Everything before the first element or text. */
const PROLOG = /\s+|<!--[^]*?-->|<[?!][^>]*>/gy;
const HTML_START_TAG = /^<html(?=[\s/>])(?![^>]*\sxmlns=)/i;

/** Runs a stylesheet by its own output method, unless one is forced. */
export function render(
  sheet: Stylesheet,
  source: Source,
  options: TransformOptions,
  forcedMethod?: "html",
): Rendering {
  const declared = sheet.executable.compiled.principalOutput;
  const { encoding = "UTF-8" } = declared;
  const method = forcedMethod ?? declared.method;
  // The result is never encoded as bytes, and an XML declaration would keep it from being parsed as a fragment.
  const output = {
    "omit-xml-declaration": true,
    standalone: "omit",
    "byte-order-mark": false,
    ...!declared.dialect?.browserOutput && { encoding: "UTF-8" },
    ...method && { method },
  };
  const result = sheet.transform(source, { ...options, output });
  if (method === undefined) {
    return { result, encoding, kind: HTML_START_TAG.test(result.output.replace(PROLOG, "")) ? "html" : "xml" };
  }
  return {
    result,
    encoding,
    kind: method === "html" || method === "text" ? method : method === "xml" || method === "xhtml" ? "xml" : "text",
  };
}

/** The text of a result without the serializer's final line break. Chromium removes that from plain text too. */
export function textOf({ result: { output }, kind }: Rendering): string {
  return kind === "text" || output.endsWith(">\n") ? output.replace(/\n$/, "") : output;
}

/** The markup of the document that shows a result, and its media type. */
export function documentMarkup(rendering: Rendering): [markup: string, mediaType: string] {
  const text = textOf(rendering);
  if (rendering.kind !== "text") return [text, rendering.kind === "html" ? "text/html" : "application/xml"];
  const page =
    `<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd">
<html xmlns="${XHTML_NAMESPACE}">
<head><title/></head>
<body>
<pre>${text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`)}</pre>
</body>
</html>`;
  return [page, "application/xhtml+xml"];
}

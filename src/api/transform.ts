import { compile, type StylesheetSource } from "./compiling/compilation.ts";
import type { CompileOptions, TransformOptions } from "./options.ts";
import type { TransformResult } from "./running/result.ts";
import type { Source } from "./input/source.ts";
import { Stylesheet } from "./running/stylesheet.ts";

/** The options of a compilation and a run in one call. */
export interface OneStepOptions extends CompileOptions, TransformOptions {
  /** The URI of the source, where it is not `baseUri`. */
  readonly sourceUri?: string | URL;
}

/**
 * The options for the run. The source must not have the stylesheet's URI, or `document("")` would return the source.
 */
export function runOptionsOf(xslt: unknown, options: OneStepOptions): TransformOptions {
  if (options.sourceUri !== undefined) return { ...options, baseUri: options.sourceUri };
  const { baseUri } = options;
  return xslt instanceof Stylesheet || baseUri === undefined
    ? options
    : { ...options, baseUri: `${baseUri}`.replace(/[^/\\]*$/, "") || undefined };
}

/**
 * Compiles a stylesheet, unless it is compiled already, and runs it. `baseUri` is the stylesheet's if it is compiled
 * here, and the source is then taken to be in the same folder; otherwise it is the source's.
 *
 * @example
 * ```ts
 * import { transform } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const xslt = `<p xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xsl:version="3.0" xsl:expand-text="yes">Hi {/a}</p>`;
 * const { output } = transform(xslt, "<a>you</a>", { output: { "omit-xml-declaration": "yes" } });
 * assertEquals(output, "<p>Hi you</p>");
 * ```
 */
export function transform(
  xslt: StylesheetSource | Stylesheet,
  source?: Source | null,
  options: OneStepOptions = {},
): TransformResult {
  return (xslt instanceof Stylesheet ? xslt : compile(xslt, options)).transform(source, runOptionsOf(xslt, options));
}

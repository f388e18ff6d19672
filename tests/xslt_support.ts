/** Helpers for tests of stylesheets, through the public API. */
import { compile } from "../mod.ts";
import { STANDARD_PREFIXES } from "./prefixes.ts";
import { orErrorCode } from "./error_code.ts";

/** The options of `compile` and `transform` together, and two more. */
export type XsltOptions = Record<string, unknown> & {
  version?: string;
  /** What the resolver serves, by path from the stylesheet. */
  files?: Record<string, string | Uint8Array>;
};

const BASE = "file:///test/";
const DECLARATIONS = Object.entries({ xsl: "http://www.w3.org/1999/XSL/Transform", f: "urn:f", ...STANDARD_PREFIXES })
  .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`).join(" ");

/** A module with these declarations, starting on its first line. It binds `xsl`, `f` and the standard prefixes. */
export function stylesheet(declarations: string, version = "3.0"): string {
  return `<xsl:stylesheet version="${version}" ${DECLARATIONS} exclude-result-prefixes="#all">${declarations}</xsl:stylesheet>`;
}

/** Runs a stylesheet, given whole or as its declarations, and returns the result. No XML declaration is written. */
export function runXslt(text: string, source?: string, options: XsltOptions = {}) {
  const whole = /^\s*<(\?xml|!DOCTYPE|xsl:(stylesheet|transform|package)\b)/.test(text);
  const resolver = (uri: string) => options.files?.[uri.slice(BASE.length)];
  const sheet = compile(whole ? text : stylesheet(text, options.version), {
    baseUri: `${BASE}main.xsl`,
    resolver,
    ...options,
  });
  return sheet.transform(source, {
    baseUri: `${BASE}source.xml`,
    baseOutputUri: `${BASE}out/main.xml`,
    output: { "omit-xml-declaration": "yes" },
    ...options,
  });
}

/** The output of {@linkcode runXslt}, or the error code. */
export function xslt(text: string, source?: string, options?: XsltOptions): string {
  return orErrorCode(() => runXslt(text, source, options).output);
}

/** The output or error code of a sequence constructor, whose context item is the source's document node. */
export function instructions(body: string, source = "<doc/>", options?: XsltOptions): string {
  return xslt(`<xsl:template match="/">${body}</xsl:template>`, source, options);
}

import { compile } from "../../mod.ts";
import { orErrorCode } from "../support.ts";
import { runXslt, type XsltOptions } from "../xslt_support.ts";

const PREFIXES = Object.entries({
  xsl: "http://www.w3.org/1999/XSL/Transform",
  exsl: "http://exslt.org/common",
  date: "http://exslt.org/dates-and-times",
  dyn: "http://exslt.org/dynamic",
  regexp: "http://exslt.org/regular-expressions",
  random: "http://exslt.org/random",
  saxon: "http://saxon.sf.net/",
  msxsl: "urn:schemas-microsoft-com:xslt",
  xalan: "http://xml.apache.org/xalan",
  redirect: "http://xml.apache.org/xalan/redirect",
});

/** A module of XSLT 1.0, or of the version given, with the prefixes of the extensions. */
export function module(declarations: string, version = "1.0"): string {
  return `<xsl:stylesheet version="${version}" ${PREFIXES.map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`).join(" ")}
    extension-element-prefixes="${
    PREFIXES.slice(1).map(([prefix]) => prefix).join(" ")
  }">${declarations}</xsl:stylesheet>`;
}

export const rule = (body: string) => `<xsl:template match="/">${body}</xsl:template>`;

/** The output or error code of some declarations, and the codes of the warnings. */
export function outcome(declarations: string, options: XsltOptions = {}, source = "<doc/>"): string[] {
  const warnings: string[] = [];
  const onWarning = ({ code }: { code: string }) => warnings.push(code);
  const text = module(declarations, options.version);
  return [orErrorCode(() => runXslt(text, source, { onWarning, ...options }).output), ...warnings];
}

export function valueOf(expression: string, options?: XsltOptions, source?: string): string {
  return outcome(rule(`<xsl:value-of select="${expression.replaceAll("<", "&lt;")}"/>`), options, source)[0];
}

/** The descriptions of the errors, or else of the warnings, of a compilation. */
export function diagnostics(text: string, options = {}): string[] {
  const warnings: string[] = [];
  try {
    compile(text, { ...options, onWarning: ({ description }) => warnings.push(description) });
    return warnings;
  } catch (error) {
    return error.errors.map(({ description }) => description);
  }
}

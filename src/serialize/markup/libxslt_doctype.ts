import type { OutputParameters } from "../parameters/parameters.ts";

const transitional = (version: string, path: string): string =>
  ` PUBLIC "-//W3C//DTD HTML ${version} Transitional//EN" "http://www.w3.org/TR/${path}/loose.dtd"`;

function identifiersFor(version: string, hasFallback: boolean): string | undefined {
  if (version === "5") return "";
  if (version === "4.01") return transitional("4.01", "1999/REC-html401-19991224");
  if (version === "4.0") return transitional("4.01", "html4");
  if (version === "3.2") return ` PUBLIC "-//W3C//DTD HTML 3.2//EN"`;
  return hasFallback ? transitional("4.0", "REC-html40") : undefined;
}

/** The doctype that libxslt gives HTML that has no identifiers, or "". It decides whether a page is in quirks mode. */
export function libxsltDoctype(parameters: OutputParameters): string {
  const { version, method, htmlVersion } = parameters;
  // A version that HTML never had should give no doctype. libxslt writes one all the same, but that matters only to a
  // page in a browser.
  const hasFallback = method === "html" && parameters.dialect!.browserOutput;
  // An identifier that is given as "" is present as a field whose value is undefined.
  const hasEmptyIdentifier = "doctypePublic" in parameters || "doctypeSystem" in parameters;
  const identifiers = hasEmptyIdentifier || htmlVersion === 5 ? "" : version && identifiersFor(version, hasFallback);
  return identifiers === undefined ? "" : `<!DOCTYPE html${identifiers}>\n`;
}

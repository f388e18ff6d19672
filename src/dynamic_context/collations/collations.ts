/** The collations that URIs name (Functions and Operators section 5.3). */
import { CODEPOINT_COLLATION, CODEPOINT_COLLATION_URI, type Collation } from "../../model/atomic/collation.ts";
import { juteCode, type Location, quote, XsltError } from "../../model/error.ts";
import { resolveUri } from "../../model/names/uri.ts";
import { BoundedCache } from "../bounded_cache.ts";
import type { Run } from "../run.ts";
import { SAXON_COLLATION_URI, ucaUriFor } from "./saxon_collation.ts";
import { UCA_URI, ucaCollation } from "./uca_collation.ts";

function foldAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

const HTML_ASCII_CASE_INSENSITIVE: Collation = {
  uri: "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive",
  compare: (a, b) => CODEPOINT_COLLATION.compare(foldAscii(a), foldAscii(b)),
  key: foldAscii,
  sortKey: foldAscii,
  startOf: (text, part) => CODEPOINT_COLLATION.startOf(foldAscii(text), foldAscii(part)),
  endOf: (text, part) => CODEPOINT_COLLATION.endOf(foldAscii(text), foldAscii(part)),
  startsWith: (text, part) => foldAscii(text).startsWith(foldAscii(part)),
  endsWith: (text, part) => foldAscii(text).endsWith(foldAscii(part)),
};

const ucaCollations = new BoundedCache<Collation | undefined>(64);

function collationNamed(uri: string): Collation | undefined {
  if (uri === CODEPOINT_COLLATION_URI) return CODEPOINT_COLLATION;
  if (uri === HTML_ASCII_CASE_INSENSITIVE.uri) return HTML_ASCII_CASE_INSENSITIVE;
  if (uri.split("?")[0] === SAXON_COLLATION_URI) return collationNamed(ucaUriFor(uri) ?? "");
  return uri === UCA_URI || uri.startsWith(`${UCA_URI}?`) ? ucaCollations.get(uri, ucaCollation) : undefined;
}

/** The collation with this URI, which may be relative; undefined if it is not supported. */
export function collationFor(uri: string, baseUri?: string): Collation | undefined {
  return collationNamed(uri) ?? collationNamed(resolveUri(uri, baseUri) ?? uri);
}

/** The collation for the `lang` and `case-order` attributes of `xsl:sort` (XSLT section 13.1.3). */
export function collationOf({ lang, caseOrder }: { lang?: string; caseOrder?: string }): Collation {
  const caseFirst = caseOrder === "upper-first" ? ";caseFirst=upper" : caseOrder ? ";caseFirst=lower" : "";
  return collationNamed(`${UCA_URI}?lang=${encodeURIComponent(lang || "en")}${caseFirst}`)!;
}

/** The warning for a collation whose language the host has no rules for. Undefined for any other. */
export function fallbackWarning({ missingLanguage }: Collation, location?: Location): XsltError | undefined {
  if (missingLanguage === undefined) return undefined;
  const description = `This JavaScript host has no collation for the language ${quote(missingLanguage)}, so text is ` +
    "ordered as in English. Node has more languages than Deno. To make this an error, use a UCA URI with fallback=no";
  return new XsltError(juteCode("collation"), description, { location });
}

const languagesWarnedOf = (): Set<string> => new Set();

/** Returns the collation, after giving its `fallbackWarning` if the run has not had that yet. */
export function warnedIfFallback(collation: Collation, run: Run, location?: Location): Collation {
  const { missingLanguage } = collation;
  if (missingLanguage === undefined || run.store(languagesWarnedOf).has(missingLanguage)) return collation;
  const warning = fallbackWarning(collation, location);
  run.store(languagesWarnedOf).add(missingLanguage);
  if (warning) run.settings.onWarning?.(warning);
  return collation;
}

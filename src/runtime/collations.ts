/** The collations that URIs name (Functions and Operators section 5.3). */
import { CODEPOINT_COLLATION, CODEPOINT_COLLATION_URI, type Collation } from "../model/collation.ts";
import { resolveUri } from "../model/uri.ts";
import { BoundedCache } from "./bounded_cache.ts";
import { UCA_URI, ucaCollation } from "./uca_collation.ts";

/** A collation with all that the string functions ask of one. Offsets count UTF-16 units. */
export interface FullCollation extends Collation {
  /** A key like that of `key`, whose order by code point is that of the collation. */
  sortKey(text: string): string;
  /** Where the first match of `part` in `text` starts, or -1. */
  startOf(text: string, part: string): number;
  /** Where that match ends, or -1. */
  endOf(text: string, part: string): number;
  startsWith(text: string, part: string): boolean;
  endsWith(text: string, part: string): boolean;
}

const CODEPOINT: FullCollation = {
  uri: CODEPOINT_COLLATION_URI,
  compare: CODEPOINT_COLLATION.compare,
  key: (text) => text,
  sortKey: (text) => text,
  startOf: (text, part) => text.indexOf(part),
  endOf(text, part) {
    const start = text.indexOf(part);
    return start < 0 ? -1 : start + part.length;
  },
  startsWith: (text, part) => text.startsWith(part),
  endsWith: (text, part) => text.endsWith(part),
};

function foldAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

const HTML_ASCII_CASE_INSENSITIVE: FullCollation = {
  uri: "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive",
  compare: (a, b) => CODEPOINT.compare(foldAscii(a), foldAscii(b)),
  key: foldAscii,
  sortKey: foldAscii,
  startOf: (text, part) => CODEPOINT.startOf(foldAscii(text), foldAscii(part)),
  endOf: (text, part) => CODEPOINT.endOf(foldAscii(text), foldAscii(part)),
  startsWith: (text, part) => foldAscii(text).startsWith(foldAscii(part)),
  endsWith: (text, part) => foldAscii(text).endsWith(foldAscii(part)),
};

const ucaCollations = new BoundedCache<FullCollation | undefined>(64);

function collationNamed(uri: string): FullCollation | undefined {
  if (uri === CODEPOINT_COLLATION_URI) return CODEPOINT;
  if (uri === HTML_ASCII_CASE_INSENSITIVE.uri) return HTML_ASCII_CASE_INSENSITIVE;
  return uri === UCA_URI || uri.startsWith(`${UCA_URI}?`) ? ucaCollations.get(uri, ucaCollation) : undefined;
}

/** The collation with this URI, which may be relative; undefined if it is not supported. */
export function collationFor(uri: string, baseUri?: string): FullCollation | undefined {
  return collationNamed(uri) ?? collationNamed(resolveUri(uri, baseUri) ?? uri);
}

/** The collation for the `lang` and `case-order` attributes of `xsl:sort` (XSLT section 13.1.3). */
export function collationOf({ lang, caseOrder }: { lang?: string; caseOrder?: string }): FullCollation {
  const caseFirst = caseOrder === "upper-first" ? ";caseFirst=upper" : caseOrder ? ";caseFirst=lower" : "";
  return collationNamed(`${UCA_URI}?lang=${encodeURIComponent(lang || "en")}${caseFirst}`)!;
}

/** Advice to add to an error message when the input is not the XML that the user took it for. */
import { decodeSpan } from "../model/utf8.ts";

/** HTML's names for the characters from U+00A0 on, and for the commonest others. */
const LATIN_1_NAMES =
  "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute " +
  "micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig " +
  "Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times " +
  "Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave " +
  "eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave " +
  "uacute ucirc uuml yacute thorn yuml";
const OTHER_NAMES =
  "ensp8194 emsp8195 thinsp8201 ndash8211 mdash8212 lsquo8216 rsquo8217 ldquo8220 rdquo8221 bdquo8222 dagger8224 " +
  "bull8226 hellip8230 euro8364 trade8482 larr8592 uarr8593 rarr8594 darr8595 minus8722 ne8800 le8804 ge8805";

/** The end of the message for an undeclared entity, if HTML has one of that name. */
export function adviceOnEntity(name: string): string | undefined {
  const index = LATIN_1_NAMES.split(" ").indexOf(name);
  const code = index >= 0
    ? 0xA0 + index
    : OTHER_NAMES.split(" ").find((entry) => entry.slice(0, -4) === name)?.slice(-4);
  return code ? `. It is HTML's, not XML's: write &#${code}; or declare <!ENTITY ${name} "&#${code};">` : undefined;
}

const START_LENGTH = 300;

/** The end of a message about an HTML page that stands where something else, such as "a schema", was expected. */
export function adviceOnPage(expected: string): string {
  return `. This is an HTML page, not ${expected}. If it was downloaded, it may be the server's error page`;
}

/**
 * The end of the message for a malformed document, if its start shows it to be something else.
 * @param expected What the document should be, if it is not a source.
 */
export function adviceOnDocument(bytes: Uint8Array, expected: string | undefined): string {
  const start = decodeSpan(bytes, 0, Math.min(bytes.length, START_LENGTH)).trim();
  if (/^(<!--[^]*?-->\s*)*(<!doctype\s+html|<html\b)/i.test(start) && !/xmlns\s*=|XHTML/.test(start)) {
    if (expected) return adviceOnPage(expected);
    return ". This is an HTML page, which need not be XML: pass a DOM that an HTML parser has made of it, " +
      "or to the command --html-source";
  }
  if (/^(\{\s*["}]|\[)/.test(start)) {
    if (expected) return `. This looks like JSON, not ${expected}`;
    return `. This looks like JSON: pass sourceFormat: "json", or to the command --json`;
  }
  const isName = bytes.length < START_LENGTH && /^(\w+:\/\/[^\s<]+|[^<\n]+\.[a-z]\w{1,5})$/i.test(start);
  return isName ? ". This looks like the name of a file: read or fetch that, and pass its content" : "";
}

/** Whether some bytes start as a gzip file does (RFC 1952). No XML or JSON starts like that. */
export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1F && bytes[1] === 0x8B;
}

export const IS_GZIP =
  "is compressed with gzip. Decompress it first, or pass it to an asynchronous function as a stream";

/** What the XML and HTML output methods escape (Serialization 3.1 sections 5 and 7.3). */
import { unicodeNotation } from "../../model/error.ts";
import type { EscapeRules } from "../escaper.ts";
import type { OutputBuffer } from "../output_buffer.ts";

/** The escaping rules for each context in one markup language. */
export interface MarkupEscapes {
  readonly text: EscapeRules;
  /** The rules for an attribute value between quotation marks, and for one between apostrophes. */
  readonly quoted: EscapeRules;
  readonly apostrophized: EscapeRules;
  /** The rules for comments, processing instructions and scripts, where nothing can be escaped. */
  readonly literal: EscapeRules;
  /** The rules for text whose output escaping is disabled. */
  readonly disabled: EscapeRules;
}

const C0_CONTROLS = String.fromCharCode(...Array(32).keys()).replace(/[\t\n\r]/g, "");
/**
 * The characters that some version of XML or HTML forbids. Outside ASCII, one character represents all that have its
 * first byte.
 */
const POSSIBLY_FORBIDDEN = `${C0_CONTROLS}\x7F\x80\uFFFF`;

const isC0Control = (code: number): boolean => code < 0x20 && code !== 9 && code !== 10 && code !== 13;
const isC1Control = (code: number): boolean => code >= 0x7F && code <= 0x9F;
const isNeverAllowed = (code: number): boolean => code === 0 || code === 0xFFFE || code === 0xFFFF;

export function hexadecimalReference(codePoint: number): string {
  return `&#x${codePoint.toString(16).toUpperCase()};`;
}

/** Reports a character that cannot be written. With `literally`, a character reference is not an option. */
type Check = (code: number, literally: boolean, out: OutputBuffer) => void;

function markupEscapes(check: Check, isHtml: boolean): MarkupEscapes {
  const reference = isHtml ? (code: number): string => `&#${code};` : hexadecimalReference;
  const replace: EscapeRules["replace"] = (code, _, out) => {
    if (code === 0x26) return "&amp;";
    if (code === 0x3C) return "&lt;";
    if (code === 0x3E) return "&gt;";
    if (code === 0x22 || code === 0x27) return `&#${code};`;
    if (code === 0xA0 && isHtml) return "&nbsp;";
    check(code, false, out);
    return code < 0x20
      ? hexadecimalReference(code)
      : isC1Control(code) || code === 0x2028
      ? reference(code)
      : undefined;
  };
  const inAttribute = (delimiter: string): EscapeRules => ({
    characters: `${POSSIBLY_FORBIDDEN}\u2028\r\n\t&>${isHtml ? "" : "<"}${delimiter}`,
    // In HTML, "&{" starts a script macro.
    replace: (code, next, out) => isHtml && code === 0x26 && next === 0x7B ? undefined : replace(code, next, out),
    reference,
  });
  return {
    text: { characters: `${POSSIBLY_FORBIDDEN}\u2028\r&<>`, replace, reference },
    quoted: inAttribute('"'),
    apostrophized: inAttribute("'"),
    literal: { characters: POSSIBLY_FORBIDDEN, replace: (code, _, out) => void check(code, true, out) },
    disabled: { characters: "", replace: () => undefined, reference },
  };
}

export function xmlEscapes(version: string): MarkupEscapes {
  return markupEscapes((code, literally, out) => {
    const isForbidden = version === "1.0"
      ? isC0Control(code)
      : literally && (isC0Control(code) || (isC1Control(code) && code !== 0x85));
    if (isForbidden || isNeverAllowed(code)) {
      out.report("SERE0006", `The character ${unicodeNotation(code)} cannot be written in XML ${version}`);
    }
  }, false);
}

export function htmlEscapes(isHtml5: boolean): MarkupEscapes {
  return markupEscapes((code, _, out) => {
    if (isNeverAllowed(code) || (!isHtml5 && (isC0Control(code) || isC1Control(code)))) {
      out.report("SERE0014", `The character ${unicodeNotation(code)} cannot be written in HTML ${isHtml5 ? 5 : 4}`);
    }
  }, true);
}

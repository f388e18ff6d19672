import type { EscapeRules } from "../escaper.ts";

const SHORT_ESCAPES: Readonly<Record<number, string>> = {
  0x08: "\\b",
  0x09: "\\t",
  0x0A: "\\n",
  0x0C: "\\f",
  0x0D: "\\r",
  0x22: '\\"',
  0x2F: "\\/",
  0x5C: "\\\\",
};

/** A UTF-16 code unit as a JSON escape sequence: of two characters where it has one, and otherwise of six. */
export function jsonEscape(unit: number): string {
  return SHORT_ESCAPES[unit] ?? `\\u${unit.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** What the JSON output method escapes in a string (Serialization 3.1 section 9). */
export const JSON_STRING: EscapeRules = {
  characters: `${String.fromCharCode(...Array(32).keys())}"/\\\x7F\x80`,
  replace: (code) => code <= 0x9F ? jsonEscape(code) : undefined,
  reference: (code) => String.fromCodePoint(code).replace(/[^]/g, (unit) => jsonEscape(unit.charCodeAt(0))),
};

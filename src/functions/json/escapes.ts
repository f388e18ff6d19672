/** The escape sequences in JSON strings, and what the JSON functions do with special characters. */
import { jsonEscape } from "../../serialize/methods/json_escapes.ts";

/** The source of a regular expression for one valid escape sequence. */
export const ESCAPE_SEQUENCE = String.raw`\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})`;

const ESCAPES = new RegExp(ESCAPE_SEQUENCE, "g");
const SPECIAL = /[\p{Cc}\p{Cs}\uFFFE\uFFFF\\]/gu;
const NOT_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** Replaces the valid escape sequences by their characters. */
export function unescapeJson(text: string): string {
  return text.replace(ESCAPES, (sequence) => {
    if (sequence[1] === "u") return String.fromCharCode(parseInt(sequence.slice(2), 16));
    return "\b\f\n\r\t"["bfnrt".indexOf(sequence[1])] ?? sequence[1];
  });
}

/** A string as the option `escape` asks for it (Functions and Operators section 17.5.1). */
export function escapeSpecialCharacters(text: string): string {
  return text.replace(SPECIAL, (character) => jsonEscape(character.charCodeAt(0)));
}

/** Replaces each character that XML forbids by what `fallback` gives for its escape sequence. */
export function replaceNonCharacters(text: string, fallback: (escapeSequence: string) => string): string {
  return text.replace(NOT_XML, (character) => fallback(jsonEscape(character.charCodeAt(0))));
}

/** The sets of characters that escapes name, as the source of a `RegExp` with the `u` flag. */
import { NAME_CHARS, NAME_START_CHARS } from "../../model/names/name_syntax.ts";
import { blockRanges } from "./blocks.ts";

/** The characters that are, or with `negated` are not, in a `RegExp` character class with this content. */
export interface CharacterSet {
  readonly content: string;
  readonly negated?: boolean;
}

/** A character in a form that is safe both inside and outside a character class. */
export function literal(character: string): string {
  return /^[A-Za-z]$/.test(character) ? character : `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

/** The multi-character escapes, by their letter. */
export const MULTI_CHARACTER_ESCAPES: Readonly<Record<string, CharacterSet>> = {
  s: { content: "\\t\\n\\r " },
  S: { content: "\\0-\\x08\\x0B\\x0C\\x0E-\\x1F!-\\u{10FFFF}" },
  i: { content: `:${NAME_START_CHARS}` },
  I: { content: `:${NAME_START_CHARS}`, negated: true },
  c: { content: `:${NAME_CHARS}` },
  C: { content: `:${NAME_CHARS}`, negated: true },
  d: { content: "\\p{Nd}" },
  D: { content: "\\P{Nd}" },
  w: { content: "\\p{L}\\p{M}\\p{N}\\p{S}" },
  W: { content: "\\p{P}\\p{Z}\\p{C}" },
};

/** The multi-character escapes that match only ASCII in Java and JavaScript. */
export const JAVA_ESCAPES: Readonly<Record<string, CharacterSet>> = {
  d: { content: "0-9" },
  D: { content: "0-9", negated: true },
  w: { content: "0-9A-Za-z_" },
  W: { content: "0-9A-Za-z_", negated: true },
};

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

/** The set for `\p{name}`, or with `negated` for `\P{name}`; undefined if there is no such category or block. */
export function propertySet(name: string, negated: boolean): CharacterSet | undefined {
  if (CATEGORY.test(name)) return { content: `\\${negated ? "P" : "p"}{${name}}` };
  const content = name.startsWith("Is") ? blockRanges(name.slice(2)) : undefined;
  return content === undefined ? undefined : { content, negated };
}

/** An atom that matches one character that is in any of the sets, or with `negated` in none. */
export function union(sets: readonly CharacterSet[], negated = false): string {
  const included = sets.filter((set) => !set.negated).map(({ content }) => content).join("");
  const excluded = sets.filter((set) => set.negated).map(({ content }) => `|[^${content}]`).join("");
  // A lookahead never backtracks, so sets that overlap cannot make a repetition exponential.
  if (excluded !== "") return `(?:(?${negated ? "!" : "="}[${included}]${excluded})[^])`;
  return `[${negated ? "^" : ""}${included}]`;
}

/** No character from this code point on has an upper or lower case. */
const END_OF_CASED = 0x1F000;
let casedCharacters: string | undefined;

/** The content of a character class, together with the characters that differ from its own only in case. */
export function withCaseVariants(content: string): string {
  casedCharacters ??= Array.from({ length: END_OF_CASED }, (_, code) => String.fromCodePoint(code)).join("")
    .replace(/\P{Changes_When_Casemapped}+/gu, "");
  return content + (casedCharacters.match(new RegExp(`[${content}]`, "giu")) ?? []).map(literal).join("");
}

/**
 * Finds a string in another under a UCA collation (Unicode Technical Standard 10, section 8). `Intl` can only compare
 * whole strings, so both are respelled a character at a time, one spelling is searched for in the other, and the
 * collator confirms the match.
 */
import type { WorkMeter } from "../../model/atomic/collation.ts";
import { type Compare, firstEqual } from "./uca_folding.ts";

/** Where in the text a match must be, if what the collation ignores is left aside. */
export type MatchPlace = "anywhere" | "start" | "end";

/** What a search needs of a collation. */
interface SpellingCollation {
  readonly compare: Compare;
  readonly spelling: (text: string) => string;
}

/** A character with its accents. A match never divides one. */
const CHARACTER = /[^]\p{M}*/gu;
/** In place of an offset, for a unit of a spelling that is in the middle of a character. */
const INSIDE = -1;
/** The work of one step here, in the units of a meter, which are characters of a plain search. */
const STEP_COST = 16;

/** A respelled text, with the offsets in the original at which each of its code units starts and ends. */
interface Respelled {
  readonly spelling: string;
  readonly starts: number[];
  readonly ends: number[];
}

function respell(text: string, spell: (character: string) => string, meter: WorkMeter | undefined): Respelled {
  const known = new Map<string, string>();
  const spellings: string[] = [];
  const starts: number[] = [];
  const ends: number[] = [];
  for (const { 0: character, index } of text.matchAll(CHARACTER)) {
    let spelling = known.get(character);
    if (spelling === undefined) {
      spelling = spell(character);
      known.set(character, spelling);
    }
    spellings.push(spelling);
    for (let i = 0; i < spelling.length; i++) {
      starts.push(i === 0 ? index : INSIDE);
      ends.push(i === spelling.length - 1 ? index + character.length : INSIDE);
    }
    meter?.spend(STEP_COST);
  }
  return { spelling: spellings.join(""), starts, ends };
}

/** The start and end of the first minimal match. */
export function findMatch(
  collation: SpellingCollation,
  text: string,
  part: string,
  place: MatchPlace,
  meter?: WorkMeter,
): [number, number] | undefined {
  const compare: Compare = (a, b) => collation.compare(a, b);
  if (compare(part, "") === 0) return [0, 0];
  // The collator takes some characters for equal that have no common spelling, such as the small and the large kana.
  const alphabet = [...new Set(part.match(CHARACTER))].sort(compare);
  const spell = (character: string): string =>
    collation.spelling(firstEqual(alphabet, character, compare) ?? character);
  const wanted = respell(part, spell, meter).spelling;
  const { spelling, starts, ends } = respell(text, spell, meter);
  const last = place === "start" ? 0 : spelling.length - wanted.length;
  for (let at = place === "end" ? last : 0; at <= last; at++) {
    at = spelling.indexOf(wanted, at);
    if (at < 0 || at > last) break;
    meter?.spend(STEP_COST + wanted.length);
    const start = starts[at];
    const end = ends[at + wanted.length - 1];
    if (start !== INSIDE && end !== INSIDE && compare(text.slice(start, end), part) === 0) return [start, end];
  }
  return undefined;
}

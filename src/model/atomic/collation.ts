/** Counts the work of a slow search, and ends it by throwing when the run's time is up. */
export interface WorkMeter {
  spend(units: number): void;
}

/** A rule for comparing strings (Functions and Operators section 5.3). */
export interface Collation {
  readonly uri: string;
  /** The language that was asked for, if the host has no rules for it, so that those of English are used. */
  readonly missingLanguage?: string;
  /** Negative, zero or positive as `a` sorts before, with or after `b`. */
  compare(a: string, b: string): number;
  /** A key that is the same for two strings exactly when they compare as equal. */
  key(text: string): string;
  /** Like `key`, but the code point order of these keys is also the order of the collation. */
  sortKey(text: string): string;
  /** The UTF-16 offset at which the first match of `part` in `text` starts, or -1. */
  startOf(text: string, part: string, meter?: WorkMeter): number;
  /** The UTF-16 offset at which the first match of `part` in `text` ends, or -1. */
  endOf(text: string, part: string, meter?: WorkMeter): number;
  startsWith(text: string, part: string, meter?: WorkMeter): boolean;
  endsWith(text: string, part: string, meter?: WorkMeter): boolean;
}

export const CODEPOINT_COLLATION_URI = "http://www.w3.org/2005/xpath-functions/collation/codepoint";

/**
 * Ranks a UTF-16 code unit so that surrogates sort after the rest of the Basic Multilingual Plane, as the characters
 * that they encode do.
 */
function rankOfUnit(unit: number): number {
  return unit < 0xd800 ? unit : unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

/** The order of two strings by code point. JavaScript's `<` goes by UTF-16 unit, which differs above U+D7FF. */
export function compareCodepoints(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return rankOfUnit(x) - rankOfUnit(y);
  }
  return a.length - b.length;
}

export const CODEPOINT_COLLATION: Collation = {
  uri: CODEPOINT_COLLATION_URI,
  compare: compareCodepoints,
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

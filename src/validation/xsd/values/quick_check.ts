/** Accepts common values of common types straight from the source's bytes, without making a string. */
import { daysInMonth } from "../../../model/atomic/calendar.ts";
import { POWERS_OF_TEN } from "../../../model/atomic/integer.ts";
import { INTEGER_RANGES } from "../../../model/atomic/lexical.ts";
import { type Numeric, promoteToDouble } from "../../../model/atomic/numeric.ts";
import { Kinds } from "../../../model/types/item_type.ts";
import { decodeSpan } from "../../../model/utf8.ts";
import type { SimpleType } from "../components/simple_type.ts";
import type { PatternFacet } from "./pattern.ts";

const BLANK = 32;
const HYPHEN = 45;
const POINT = 46;
const ZERO = 48;
const COLON = 58;
const T = 84;
const Z = 90;
/** A double holds every number of this many digits, and tells any two of them apart. */
const EXACT_DIGITS = 15;

const NONE = 0;
const ANYTHING = 1;
const STRING = 2;
const NUMBER = 3;
const DATE = 4;
const DATE_TIME = 5;
const BOOLEAN = 6;
const UNION = 7;

/** The facets that each strategy can check. A type with any other facet gets no quick check. */
const KNOWN_FACETS: Readonly<Record<number, RegExp>> = {
  [STRING]: /^(whiteSpace|fixed|patterns|enumeration|.*[lL]ength)$/,
  [NUMBER]: /^(whiteSpace|fixed|patterns|.*clusive|.*Digits)$/,
};

function strategyFor({ atomicType, variety, hasReferences }: SimpleType): number {
  if (hasReferences || variety === "list") return NONE;
  if (variety === "union") return UNION;
  const builtIn = atomicType?.builtIn;
  if (!builtIn?.base || /^(string|normalizedString|token|anyURI)$/.test(builtIn.local)) return STRING;
  if (builtIn.within(Kinds.INTEGER | Kinds.DECIMAL | Kinds.DOUBLE)) return NUMBER;
  return { date: DATE, dateTime: DATE_TIME, boolean: BOOLEAN }[builtIn.local] ?? NONE;
}

/** A test that never accepts an invalid value. What it does not accept is left to `SimpleType.parse`. */
export class QuickCheck {
  /** Whether the text of an accepted value is also its `keyOf`. */
  declare readonly textIsKey: boolean;
  declare private readonly strategy: number;
  declare private readonly patterns: readonly PatternFacet[];
  declare private readonly members: readonly QuickCheck[];
  declare private readonly enumeration: ReadonlyMap<string, string> | undefined;
  declare private readonly whiteSpace: string;
  /** The bounds on the length of a string or the value of a number. */
  private least = -Infinity;
  private greatest = Infinity;
  declare private readonly allowsPoint: boolean;
  declare private readonly totalDigits: number;
  declare private readonly fractionDigits: number;

  constructor(type: SimpleType) {
    const { facets, atomicType } = type;
    const names = Object.keys(facets);
    const strategy = strategyFor(type);
    const isFree = names.every((name) => name === "whiteSpace" || name === "fixed");
    const isKnown = isFree || names.every((name) => KNOWN_FACETS[strategy]?.test(name));
    const isUri = atomicType?.kinds === Kinds.ANY_URI;
    this.whiteSpace = facets.whiteSpace ?? "preserve";
    this.strategy = !isKnown || (isUri && facets.enumeration)
      ? NONE
      : strategy === STRING && isFree
      ? ANYTHING
      : strategy;
    this.textIsKey = strategy === STRING && !isUri && (this.strategy === STRING || this.whiteSpace === "preserve");
    this.patterns = facets.patterns ?? [];
    this.members = type.members.map(quickCheckOf);
    this.enumeration = facets.enumeration;
    this.allowsPoint = atomicType?.kinds !== Kinds.INTEGER;
    this.totalDigits = Math.min(facets.totalDigits ?? Infinity, EXACT_DIGITS);
    this.fractionDigits = Math.min(facets.fractionDigits ?? Infinity, EXACT_DIGITS);
    if (this.strategy === STRING) {
      this.least = facets.length ?? facets.minLength ?? 0;
      this.greatest = facets.length ?? facets.maxLength ?? Infinity;
    } else if (this.strategy === NUMBER) this.setBounds(type);
  }

  private setBounds({ facets, atomicType }: SimpleType): void {
    const range = INTEGER_RANGES[atomicType!.builtIn.local] ?? [-Infinity, Infinity];
    // A bound that is exclusive, or that a double may have rounded, is moved slightly inwards.
    const bound = (value: unknown, direction: number, isExclusive: boolean): number => {
      if (value === undefined) return -direction * Infinity;
      const number = promoteToDouble(value as Numeric);
      const isExact = String(value).length <= EXACT_DIGITS;
      return isExact && !isExclusive ? number : number + direction * (Math.abs(number) * 1e-15 + Number.MIN_VALUE);
    };
    const { minInclusive, minExclusive, maxInclusive, maxExclusive } = facets;
    this.least = Math.max(Number(range[0]), bound(minInclusive, 1, false), bound(minExclusive, 1, true));
    this.greatest = Math.min(Number(range[1]), bound(maxInclusive, -1, false), bound(maxExclusive, -1, true));
  }

  /** Whether every text is valid. */
  get acceptsAnything(): boolean {
    return this.strategy === ANYTHING;
  }

  accepts(bytes: Uint8Array, start: number, end: number): boolean {
    switch (this.strategy) {
      case ANYTHING:
        return true;
      case STRING:
        return this.isString(bytes, start, end) && this.matchesPatterns(bytes, start, end);
      case NUMBER:
        return this.isNumber(bytes, start, end) && this.matchesPatterns(bytes, start, end);
      case DATE:
        return end - start === 10 && isDate(bytes, start);
      case DATE_TIME:
        return (end - start === 19 || (end - start === 20 && bytes[end - 1] === Z)) && isDate(bytes, start) &&
          bytes[start + 10] === T && isTime(bytes, start + 11);
      case BOOLEAN:
        return /^(true|false|0|1)$/.test(decodeSpan(bytes, start, end));
      case UNION:
        for (let i = 0; i < this.members.length; i++) if (this.members[i].accepts(bytes, start, end)) return true;
    }
    return false;
  }

  private matchesPatterns(bytes: Uint8Array, start: number, end: number): boolean {
    const { patterns } = this;
    for (let i = 0; i < patterns.length; i++) if (!patterns[i].matchesSpan(bytes, start, end)) return false;
    return true;
  }

  /** Declines a string that the whitespace facet would change. */
  private isString(bytes: Uint8Array, start: number, end: number): boolean {
    let length = end - start;
    for (let i = start; i < end; i++) {
      const byte = bytes[i];
      if (byte > BLANK) {
        if ((byte & 0xC0) === 0x80) length--;
      } else if (this.whiteSpace !== "preserve") {
        if (byte !== BLANK) return false;
        if (this.whiteSpace === "collapse" && (i === start || i === end - 1 || bytes[i - 1] === BLANK)) return false;
      }
    }
    return length >= this.least && length <= this.greatest &&
      (this.enumeration === undefined || this.enumeration.has(decodeSpan(bytes, start, end)));
  }

  private isNumber(bytes: Uint8Array, start: number, end: number): boolean {
    const first = start < end && bytes[start] === HYPHEN ? start + 1 : start;
    let digits = 0;
    let point = -1;
    for (let i = first; i < end; i++) {
      const digit = bytes[i] - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (bytes[i] === POINT && point < 0 && this.allowsPoint) point = i;
      else return false;
    }
    const count = end - first - (point < 0 ? 0 : 1);
    const scale = point < 0 ? 0 : end - point - 1;
    if (count === 0 || count > this.totalDigits || scale > this.fractionDigits) return false;
    const value = (first === start ? digits : -digits) / POWERS_OF_TEN[scale];
    return value >= this.least && value <= this.greatest;
  }
}

export function quickCheckOf(type: SimpleType): QuickCheck {
  return type.cache ??= new QuickCheck(type);
}

/** Reads two digits as a number. For anything else, returns a number too large for any part of a date. */
function pairAt(bytes: Uint8Array, i: number): number {
  const tens = bytes[i] - ZERO;
  const units = bytes[i + 1] - ZERO;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? tens * 10 + units : 10000;
}

function isDate(bytes: Uint8Array, i: number): boolean {
  const year = pairAt(bytes, i) * 100 + pairAt(bytes, i + 2);
  const month = pairAt(bytes, i + 5);
  const day = pairAt(bytes, i + 8);
  return bytes[i + 4] === HYPHEN && bytes[i + 7] === HYPHEN && year < 10000 && month >= 1 && month <= 12 && day >= 1 &&
    (day <= 28 || day <= daysInMonth(year, month));
}

function isTime(bytes: Uint8Array, i: number): boolean {
  return pairAt(bytes, i) < 24 && bytes[i + 2] === COLON && pairAt(bytes, i + 3) < 60 && bytes[i + 5] === COLON &&
    pairAt(bytes, i + 6) < 60;
}

/** Decimal digits in any of Unicode's families, with grouping separators. */

const DIGIT = /^\p{Nd}$/u;

/** The code point of the ASCII zero. */
export const ASCII_ZERO = 48;

/** The code point of the zero of a character's digit family; undefined if it is not a decimal digit. */
export function zeroOf(character: string): number | undefined {
  if (!DIGIT.test(character)) return undefined;
  const code = character.codePointAt(0)!;
  let first = code;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  // Some digit families follow one another with no gap, so the run may hold several sets of ten.
  return code - (code - first) % 10;
}

/** Where separators go, by the number of digits between them and the decimal point. */
export interface Grouping {
  readonly separators: ReadonlyMap<number, string>;
  /** If the grouping is regular, the size of a group; `separators` then has the one separator at that position. */
  readonly size: number | undefined;
}

export const NO_GROUPING: Grouping = { separators: new Map(), size: undefined };

/** The grouping that a picture with this many digit signs means (Functions and Operators sections 4.6.1 and 4.7.4). */
export function groupingOf(separators: ReadonlyMap<number, string>, digitSigns: number): Grouping {
  const size = Math.min(...separators.keys());
  const separator = separators.get(size);
  let regular = separators.size > 0 && [...separators].every(([at, sign]) => at % size === 0 && sign === separator);
  for (let position = size; regular && position < digitSigns; position += size) regular = separators.has(position);
  return { separators, size: regular ? size : undefined };
}

/** Converts ASCII digits to the digit family that has this zero. */
export function inFamily(digits: string, zero: number): string {
  if (zero === ASCII_ZERO) return digits;
  return digits.replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));
}

/** Inserts grouping separators into the ASCII digits of a whole number, and converts them to a digit family. */
export function groupDigits(digits: string, zero: number, { separators, size }: Grouping): string {
  if (separators.size === 0 || digits.length <= (size ?? 1)) return inFamily(digits, zero);
  let text = "";
  let start = 0;
  for (let end = 1; end < digits.length; end++) {
    const position = digits.length - end;
    const separator = size === undefined ? separators.get(position) : position % size === 0 && separators.get(size);
    if (!separator) continue;
    text += inFamily(digits.slice(start, end), zero) + separator;
    start = end;
  }
  return text + inFamily(digits.slice(start), zero);
}

/** Does the same as `groupDigits` for the digits of a fraction, which are grouped from the left. */
export function groupFraction(digits: string, zero: number, separators: ReadonlyMap<number, string>): string {
  if (separators.size === 0) return inFamily(digits, zero);
  return [...digits].map((digit, i) => (separators.get(i) ?? "") + inFamily(digit, zero)).join("");
}

/** A decimal digit pattern (section 4.6.1), such as `#,##0`. */
export interface DigitPattern {
  readonly zero: number;
  /** How many mandatory digit signs it has. */
  readonly mandatory: number;
  /** How many digit signs it has, mandatory and optional together. */
  readonly signs: number;
  readonly grouping: Grouping;
}

/** Whether a format token is to be read as a decimal digit pattern. */
export function hasDigit(token: string): boolean {
  return /\p{Nd}/u.test(token);
}

/** Reads a decimal digit pattern; undefined if it is malformed. */
export function parseDigitPattern(token: string): DigitPattern | undefined {
  const separators = new Map<number, string>();
  let zero: number | undefined;
  let mandatory = 0;
  let signs = 0;
  for (const character of [...token].reverse()) {
    const family = zeroOf(character);
    if (family !== undefined) {
      zero ??= family;
      if (signs > mandatory || family !== zero) return undefined;
      mandatory = ++signs;
    } else if (character === "#") signs++;
    else if (signs === 0 || separators.has(signs) || /[\p{N}\p{L}]/u.test(character)) return undefined;
    else separators.set(signs, character);
  }
  if (zero === undefined || separators.has(signs)) return undefined;
  return { zero, mandatory, signs, grouping: groupingOf(separators, signs) };
}

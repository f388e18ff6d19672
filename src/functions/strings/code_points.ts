/** XPath counts code points and JavaScript counts UTF-16 units. The two agree on text without surrogates. */

import { rememberLast } from "../../model/remember.ts";
import { countBelow } from "../../model/sorted.ts";

const SURROGATE = /[\uD800-\uDFFF]/;
/** Up to this many characters, a loop is quicker than a regular expression. */
const SHORT = 24;
/**
 * For a text of at least this many characters, the positions of its surrogate pairs are cached, as a loop over its
 * characters will ask again.
 */
const LONG = 256;

/** Searching a text for each of so many characters is quicker than one loop over it. */
const FEW = 4;

function isHighSurrogate(unit: number): boolean {
  return (unit & 0xFC00) === 0xD800;
}

/** Where a text has surrogate pairs. It is read once, and only as far as it is asked about. */
class Pairs {
  /** The position of each, in code points. */
  private readonly positions: number[] = [];
  private read = 0;

  constructor(private readonly text: string) {}

  /** How many of the first `count` code points are pairs. */
  within(count: number): number {
    const { text, positions, read } = this;
    const end = Math.min(2 * count, text.length);
    if (end > read) {
      if (SURROGATE.test(text.slice(read, end))) {
        for (let i = read; i < end; i++) if (isHighSurrogate(text.charCodeAt(i))) positions.push(i - positions.length);
      }
      this.read = end;
    }
    return countBelow(positions, count);
  }
}

const pairsOf = rememberLast((text: string) => new Pairs(text));

/** The number of code points in the text. */
export function codePointLength(text: string): number {
  let length = text.length;
  if (length >= LONG) return length - pairsOf(text).within(length);
  if (length > SHORT && !SURROGATE.test(text)) return length;
  for (let i = 0; i < text.length; i++) if (isHighSurrogate(text.charCodeAt(i))) length--;
  return length;
}

/** The offset that is `count` code points after `offset`, or the end. The rest of the text is not read. */
export function advance(text: string, offset: number, count: number): number {
  if (count >= text.length - offset) return text.length;
  if (offset === 0 && count >= LONG) return Math.min(count + pairsOf(text).within(count), text.length);
  if (count > SHORT && !SURROGATE.test(text.slice(offset, offset + count))) return offset + count;
  for (; count > 0 && offset < text.length; count--) offset += isHighSurrogate(text.charCodeAt(offset)) ? 2 : 1;
  return offset;
}

export function toCodePoints(text: string): number[] {
  const codes: number[] = [];
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i)!;
    codes.push(code);
    if (code > 0xFFFF) i++;
  }
  return codes;
}

/** Makes the function that does what `fn:translate` does with this map string and translation string. */
export function translator(from: string, to: string): (text: string) => string {
  const targets = [...to];
  const replacements: (string | undefined)[] = new Array(128).fill(undefined);
  const beyondAscii = new Map<number, string>();
  toCodePoints(from).forEach((code, i) => {
    if (code < 128) replacements[code] ??= targets[i] ?? "";
    else if (!beyondAscii.has(code)) beyondAscii.set(code, targets[i] ?? "");
  });
  // The engine finds one character many times quicker than the loop below looks at each.
  const sought = from.length <= FEW ? [...from] : undefined;
  return (text) => {
    if (text.length > SHORT && sought?.every((character) => !text.includes(character))) return text;
    let result = "";
    let copied = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      const replacement = code < 128 ? replacements[code] : beyondAscii.get(text.codePointAt(i)!);
      if (replacement === undefined) continue;
      result += copied === i ? replacement : text.slice(copied, i) + replacement;
      if (isHighSurrogate(code)) i++;
      copied = i + 1;
    }
    return copied === 0 ? text : result + text.slice(copied);
  };
}

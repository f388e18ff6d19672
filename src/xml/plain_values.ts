/** The text and the attribute values that the plain reader takes. A "<" must follow wherever these functions start. */
import { decodeSpan } from "../model/utf8.ts";
import * as characters from "./characters.ts";

// V8 loads an imported constant at each use, but folds one of this module into the loops below.
const AMPERSAND = characters.AMPERSAND;
const BLANK = characters.BLANK;
const CLOSE_BRACKET = characters.CLOSE_BRACKET;
const HASH = characters.HASH;
const isXmlCharacter = characters.isXmlCharacter;
const LESS = characters.LESS;
const LINE_FEED = characters.LINE_FEED;
const PREDEFINED_ENTITIES = characters.PREDEFINED_ENTITIES;
const SEMICOLON = characters.SEMICOLON;
const TAB = characters.TAB;

// Four bytes are tested at once, as one 32-bit word. Multiplying a byte by `EACH_BYTE` repeats it across a word.
const EACH_BYTE = 0x01010101;
const TOP_BITS = 0x80808080 | 0;
const BLANKS = BLANK * EACH_BYTE;
const LESS_SIGNS = LESS * EACH_BYTE;
const AMPERSANDS = AMPERSAND * EACH_BYTE;

/**
 * The end of a run of valid characters that need no processing. The run is in text if `stop` is "]", and otherwise in
 * an attribute value. This function calls no other and is short, so that V8 puts it into the plain reader's loop.
 */
export function endOfRun(view: DataView, position: number, stop: number): number {
  for (const stops = stop * EACH_BYTE | 0;;) {
    // Each test marks a byte by setting its top bit, which a byte outside ASCII has already. Subtracting from a smaller
    // byte wraps around and sets it; XOR turns an equal byte into zero, which is smaller than one. A wrap borrows from
    // the next byte and may mark it falsely, but only after a true mark, and only the first mark is used.
    let word = view.getInt32(position, true);
    const marks = TOP_BITS & (word | word - BLANKS | (word ^ LESS_SIGNS) - EACH_BYTE | (word ^ AMPERSANDS) - EACH_BYTE |
      (word ^ stops) - EACH_BYTE);
    if (marks === 0) {
      position += 4;
      continue;
    }
    // The word is little-endian, so its first byte is its lowest. A number and its negation share just their lowest bit.
    position += 31 - Math.clz32(marks & ~marks + 1) >> 3;
    word = view.getInt32(position, true);
    const byte = word & 0xFF;
    if (byte < 0x80) {
      if (stop !== CLOSE_BRACKET || (byte !== LINE_FEED && byte !== TAB)) return position;
      position++;
    } else if ((word & 0xC0E0) === 0x80C0 && byte >= 0xC2) {
      // In UTF-8 this is 110xxxxx 10xxxxxx. XML allows every character of two bytes.
      position += 2;
    } else {
      // Of 1110xxxx 10xxxxxx 10xxxxxx, the first two bytes tell the forms that are too long, the surrogates, and the
      // block that ends with U+FFFE and U+FFFF. That block and the characters of four bytes are left to the full parser.
      const block = (word & 0xF) << 6 | word >> 8 & 0x3F;
      if ((word & 0xC0C0F0) !== 0x8080E0 || block < 0x20 || block >> 5 === 0x1B || block === 0x3FF) return position;
      position += 3;
    }
  }
}

/** The length of `#x10FFFF`. A longer reference, with leading zeros, is left to the full parser. */
const LONGEST_REFERENCE = 8;
/** A longer value is left to the full parser, which knows how long a string can be. */
const LONGEST_VALUE = 1 << 20;
const CHARACTER_REFERENCE = /^#(?:[0-9]+|x[0-9A-Fa-f]+)$/;

/** What stands between "&" and ";" as a character, unless that is whitespace or needs an entity of the DTD. */
function referenced(bytes: Uint8Array, start: number, end: number): string | undefined {
  let name = "";
  for (let i = start; i < end; i++) name += String.fromCharCode(bytes[i]);
  if (bytes[start] !== HASH) return PREDEFINED_ENTITIES.get(name);
  const code = CHARACTER_REFERENCE.test(name) ? Number(`0${name.slice(1)}`) : 0;
  return code > BLANK && isXmlCharacter(code) ? String.fromCodePoint(code) : undefined;
}

/**
 * Reads a value that has references to characters. It is undefined if anything else needs processing, or if the value
 * does not end with `terminator`.
 */
export function referencingValue(
  bytes: Uint8Array,
  view: DataView,
  start: number,
  terminator: number,
): { text: string; end: number } | undefined {
  let text = "";
  for (let done = start;;) {
    const position = endOfRun(view, done, terminator === LESS ? CLOSE_BRACKET : terminator);
    if (position - start > LONGEST_VALUE) return undefined;
    if (bytes[position] === terminator) return { text: text + decodeSpan(bytes, done, position), end: position };
    if (bytes[position] !== AMPERSAND) return undefined;
    let end = position + 1;
    while (end <= position + LONGEST_REFERENCE && bytes[end] !== SEMICOLON) end++;
    const character = bytes[end] === SEMICOLON ? referenced(bytes, position + 1, end) : undefined;
    if (character === undefined) return undefined;
    text += decodeSpan(bytes, done, position) + character;
    done = end + 1;
  }
}

/** The classes of bytes that the scanner's loops look for, and UTF-8 as far as the parser needs it. */

/** The class of a control character or a byte of a multi-byte character, which must be validated wherever it occurs. */
export const CHECKED = 1;
/**
 * The class of the bytes that may be part of a name. It includes every non-ASCII byte, since a new name is checked as a
 * whole.
 */
export const IN_NAME = 2;
export const SPACE = 4;
/** The bytes at which a run of literal characters stops, in each kind of run. */
export const STOPS_TEXT = 8;
export const STOPS_ATTRIBUTE = 16;
export const STOPS_ENTITY_VALUE = 32;
/** The first byte of whatever ends a comment, processing instruction, CDATA section, literal or ignored section. */
export const STOPS_SECTION = 64;

export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const BLANK = 32;
export const BANG = 33;
export const QUOTE = 34;
export const HASH = 35;
export const PERCENT = 37;
export const AMPERSAND = 38;
export const APOSTROPHE = 39;
export const SLASH = 47;
export const SEMICOLON = 59;
export const LESS = 60;
export const EQUALS = 61;
export const GREATER = 62;
export const QUESTION = 63;
export const CLOSE_BRACKET = 93;
/** What the scanner gives in place of a byte at the end of an entity. */
export const END = -1;

/** The entities that need no declaration (XML 4.6). */
export const PREDEFINED_ENTITIES: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", apos: "'", quot: '"' }),
);

/** For each byte, the classes that it is in. */
export const CLASSES: Uint8Array = new Uint8Array(256).fill(CHECKED, 0, 32).fill(CHECKED | IN_NAME, 128);
CLASSES.fill(IN_NAME, 48, 59).fill(IN_NAME, 65, 91).fill(IN_NAME, 97, 123);
CLASSES[TAB] = CLASSES[LINE_FEED] = CLASSES[RETURN] = 0;
for (
  const [bit, members] of [
    [IN_NAME, "_-."],
    [SPACE, " \t\n\r"],
    [STOPS_TEXT, "<&]"],
    [STOPS_ATTRIBUTE, "<&\"'\t\n\r"],
    [STOPS_ENTITY_VALUE, "%&\"'"],
    [STOPS_SECTION, "-?]\"'<"],
  ] as const
) for (const member of members) CLASSES[member.charCodeAt(0)] |= bit;

/** Whether a code point matches the production `Char`. */
export function isXmlCharacter(code: number): boolean {
  if (code < 0xD800) return code >= BLANK || code === LINE_FEED || code === TAB || code === RETURN;
  return code >= 0xE000 && code <= 0x10FFFF && code !== 0xFFFE && code !== 0xFFFF;
}

/** Whether a code point is one of the control characters that XML 1.1 adds, or is whitespace. */
export function isControl(code: number): boolean {
  return code > 0 && code < BLANK;
}

/** The code point whose UTF-8 starts at `i`, or -1 if the bytes there are not valid UTF-8. */
export function codePointAt(bytes: Uint8Array, i: number): number {
  const first = bytes[i];
  if (first < 0x80) return first;
  if (first < 0xC2 || first > 0xF4) return -1;
  const length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  if (i + length > bytes.length) return -1;
  let code = first & (0x7F >> length);
  for (let k = 1; k < length; k++) {
    if ((bytes[i + k] & 0xC0) !== 0x80) return -1;
    code = code << 6 | bytes[i + k] & 0x3F;
  }
  return utf8Length(code) !== length || code > 0x10FFFF || code >= 0xD800 && code <= 0xDFFF ? -1 : code;
}

export function utf8Length(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** How many UTF-16 code units the character that starts with this byte has; 0 if none starts with it. */
export function utf16Length(byte: number): number {
  return (byte & 0xC0) === 0x80 ? 0 : byte >= 0xF0 ? 2 : 1;
}

export function isAllSpace(bytes: Uint8Array, start: number, end: number): boolean {
  while (start < end && CLASSES[bytes[start]] & SPACE) start++;
  return start === end;
}

/**
 * Checks that a block holds enough for the parser, which would mistake the end of its bytes for the end of the
 * document.
 */
import { APOSTROPHE, CLASSES, GREATER, LESS, QUOTE, SPACE } from "../characters.ts";

/** The opening and closing delimiters of the markup that may contain "<". */
const SECTIONS = [["<!--", "-->"], ["<?", "?>"], ["<![CDATA[", "]]>"]] as const;
const LONGEST_OPENING = "<![CDATA[".length;
const OPEN_BRACKET = 0x5B;

function standsAt(text: string, bytes: Uint8Array, position: number): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[position + i] !== text.charCodeAt(i)) return false;
  return true;
}

/**
 * The position of the last "<" that has enough bytes after it to tell what it opens, or -1. No tag, reference or run of
 * text extends past it.
 */
export function lastOpening(bytes: Uint8Array): number {
  return bytes.length < LONGEST_OPENING ? -1 : bytes.lastIndexOf(LESS, bytes.length - LONGEST_OPENING);
}

/** The end of the comment, instruction or CDATA section at a position: -1 if it is cut off, `start` if there is none. */
export function endOfSection(bytes: Uint8Array, start: number): number {
  for (const [opening, closing] of SECTIONS) {
    if (!standsAt(opening, bytes, start)) continue;
    let end = start + opening.length + closing.length - 1;
    do end = bytes.indexOf(GREATER, end) + 1; while (end > 0 && !standsAt(closing, bytes, end - closing.length));
    return end > 0 ? end : -1;
  }
  return start;
}

/** Whether the start of a document reaches to its root element, or to something that cannot come before that. */
export function holdsProlog(bytes: Uint8Array): boolean {
  let isInDoctype = false;
  for (let position = 0; position >= 0 && position <= bytes.length - LONGEST_OPENING;) {
    if (bytes[position] !== LESS) {
      if (!isInDoctype && !(CLASSES[bytes[position]] & SPACE)) return true;
      position++;
    } else if (endOfSection(bytes, position) !== position) position = endOfSection(bytes, position);
    else if (!standsAt("<!", bytes, position)) return true;
    else {
      isInDoctype = true;
      position = endOfDeclaration(bytes, position);
    }
  }
  return false;
}

/** The position of the ">" of a markup declaration, or of the "[" of an internal subset; -1 if it is cut off. */
function endOfDeclaration(bytes: Uint8Array, position: number): number {
  while (position >= 0 && ++position < bytes.length) {
    const byte = bytes[position];
    if (byte === GREATER || byte === OPEN_BRACKET) return position;
    if (byte === QUOTE || byte === APOSTROPHE) position = bytes.indexOf(byte, position + 1);
  }
  return -1;
}

/** Whether a document has a document type declaration, without which it cannot refer to another file. */
export function hasDoctype(bytes: Uint8Array): boolean {
  let position = bytes.indexOf(LESS);
  while (position >= 0) {
    const end = endOfSection(bytes, position);
    if (end === position) return standsAt("<!", bytes, position);
    position = end < 0 ? -1 : bytes.indexOf(LESS, end);
  }
  return false;
}

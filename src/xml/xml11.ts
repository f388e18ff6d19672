/** The characters that XML 1.1 treats differently where they are written out (sections 2.2 and 2.11 there). */
import { GREATER, LINE_FEED, RETURN } from "./characters.ts";
import { unicodeNotation } from "../model/error.ts";
import { codePointAt, QUESTION } from "./characters.ts";

const DECLARATION = /^<\?xml\s+version\s*=\s*["']1\.1["']/;
/** How many bytes are searched for the version. */
export const VERSION_LENGTH = 80;
const FULL_STOP = 0x2E;
const DIGIT_ONE = 0x31;
const NEXT_LINE = 0x85;
const LINE_SEPARATOR = 0x2028;

/** Whether some UTF-8 starts with a declaration of version 1.1. */
export function declaresXml11(bytes: Uint8Array): boolean {
  if (bytes[1] !== QUESTION) return false;
  // Most declarations say 1.0, which can be told without making a string.
  for (let i = 2; i < VERSION_LENGTH && bytes[i] !== GREATER; i++) {
    if (bytes[i] === FULL_STOP && bytes[i + 1] === DIGIT_ONE) {
      return DECLARATION.test(String.fromCharCode(...bytes.subarray(0, VERSION_LENGTH)));
    }
  }
  return false;
}

/**
 * Normalizes every line end of XML 1.1 to a line feed, in UTF-8 that comes in pieces. It stops at a restricted
 * character.
 */
export class Xml11Lines {
  /** Why the output has stopped. */
  fault: string | undefined = undefined;
  /** The bytes of an incomplete character at the end of the last piece. */
  private held: Uint8Array = new Uint8Array();
  private isAfterReturn = false;

  /** @param isInDeclaration Whether the bytes start inside a declaration, in which the new line ends are not allowed. */
  constructor(private isInDeclaration: boolean) {}

  convert(piece: Uint8Array, isLast: boolean): Uint8Array {
    const bytes = new Uint8Array(this.held.length + piece.length);
    bytes.set(this.held);
    bytes.set(piece, this.held.length);
    let length = 0;
    let i = 0;
    while (i < bytes.length && this.fault === undefined) {
      const byte = bytes[i];
      const size = byte === 0xC2 ? 2 : byte === 0xE2 ? 3 : 1;
      if (i + size > bytes.length && !isLast) break;
      const code = size > 1 ? codePointAt(bytes, i) : byte < 0x80 ? byte : -1;
      const isNew = !this.isInDeclaration && (code === NEXT_LINE || code === LINE_SEPARATOR);
      if (code >= 0x7F && code <= 0x9F && code !== NEXT_LINE) {
        this.fault = `In XML 1.1 the character ${unicodeNotation(code)} must be written as a reference`;
      } else if (!isNew && code !== RETURN && code !== LINE_FEED) bytes[length++] = byte;
      else if (!this.isAfterReturn || code === RETURN || code === LINE_SEPARATOR) bytes[length++] = LINE_FEED;
      this.isAfterReturn = code === RETURN;
      this.isInDeclaration &&= code !== GREATER;
      i += isNew ? size : 1;
    }
    this.held = bytes.slice(i);
    return bytes.subarray(0, length);
  }
}

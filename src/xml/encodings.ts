/** Character encodings: recognising them, and decoding those that `TextDecoder` lacks or reads as a browser would. */

/** What the first bytes of a file say about its encoding (XML 1.0 appendix F). */
export interface Signature {
  readonly encoding: string;
  /** The length of the byte-order mark, or 0. */
  readonly markLength: number;
}

/** Decoded text, which stops short at the first bytes that are not valid in the encoding. */
export interface Decoded {
  readonly text: string;
  readonly complete: boolean;
}

const SIGNATURES: readonly [start: readonly number[], encoding: string, isMark: boolean][] = [
  [[0xEF, 0xBB, 0xBF], "UTF-8", true],
  [[0xFF, 0xFE, 0, 0], "UTF-32LE", true],
  [[0, 0, 0xFE, 0xFF], "UTF-32BE", true],
  [[0xFF, 0xFE], "UTF-16LE", true],
  [[0xFE, 0xFF], "UTF-16BE", true],
  [[0x3C, 0, 0, 0], "UTF-32LE", false],
  [[0, 0, 0, 0x3C], "UTF-32BE", false],
  [[0x3C, 0], "UTF-16LE", false],
  [[0, 0x3C], "UTF-16BE", false],
  [[0x4C, 0x6F, 0xA7, 0x94], "EBCDIC", false],
];

const LATIN_1 = /^(iso[-_]?8859[-_]1(:1987)?|latin-?1|l1|ibm819|cp819|iso-ir-100|csisolatin1)$/i;
const ASCII = /^((us-?)?ascii|iso646-us|ansi_x3\.4-1968)$/i;
const DECLARED_ENCODING = /^<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;

/** How far into a file its XML declaration is looked for. */
export const DECLARATION_LENGTH = 256;

export function signatureOf(bytes: Uint8Array): Signature | undefined {
  if (bytes[0] === 0x3C && bytes[1] !== 0) return undefined;
  const found = SIGNATURES.find(([start]) => start.every((byte, i) => bytes[i] === byte));
  return found && { encoding: found[1], markLength: found[2] ? found[0].length : 0 };
}

/** The encoding that the XML declaration at the start of a text names. The parser checks the declaration later. */
export function declaredEncoding(start: string | Uint8Array): string | undefined {
  const text = typeof start === "string"
    ? start
    : latin1(start.subarray(0, Math.min(start.indexOf(0x3E) + 1 || Infinity, DECLARATION_LENGTH)));
  return DECLARED_ENCODING.exec(text)?.[1];
}

/** The size in bits of the code unit of a Unicode encoding; undefined for any other encoding. */
export function unicodeWidth(encoding: string): 8 | 16 | 32 | undefined {
  if (/^utf-?8$/i.test(encoding)) return 8;
  if (/^(utf-?16([lb]e)?|(iso-10646-)?ucs-2|unicode)$/i.test(encoding)) return 16;
  return /^(utf-?32([lb]e)?|(iso-10646-)?ucs-4)$/i.test(encoding) ? 32 : undefined;
}

/** Decodes bytes that have no byte-order mark. Undefined if the encoding is unknown. */
export function decode(bytes: Uint8Array, encoding: string): Decoded | undefined {
  if (LATIN_1.test(encoding)) return { text: latin1(bytes), complete: true };
  if (ASCII.test(encoding)) {
    const end = bytes.findIndex((byte) => byte > 0x7F);
    return { text: latin1(end < 0 ? bytes : bytes.subarray(0, end)), complete: end < 0 };
  }
  const width = unicodeWidth(encoding), isLittleEndian = /le$/i.test(encoding);
  if (width === 32) return utf32(bytes, isLittleEndian);
  const label = width === 16 ? (isLittleEndian ? "utf-16le" : "utf-16be") : encoding;
  try {
    return { text: new TextDecoder(label, { fatal: true, ignoreBOM: true }).decode(bytes), complete: true };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    const text = new TextDecoder(label, { ignoreBOM: true }).decode(bytes);
    return { text: text.slice(0, text.indexOf("\uFFFD")), complete: false };
  }
}

/** `TextDecoder` takes ISO-8859-1 to mean windows-1252. */
function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let i = 0; i < bytes.length; i += 4096) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(i, i + 4096));
  }
  return text;
}

function utf32(bytes: Uint8Array, isLittleEndian: boolean): Decoded {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "", i = 0;
  for (; i + 4 <= bytes.length; i += 4) {
    const code = view.getUint32(i, isLittleEndian);
    if (code > 0x10FFFF || code >= 0xD800 && code <= 0xDFFF) break;
    text += String.fromCodePoint(code);
  }
  return { text, complete: i === bytes.length };
}

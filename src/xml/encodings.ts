/** Character encodings: recognising them, and decoding them. */
import { codePage, isCodePage, UNASSIGNED } from "../model/encodings/code_pages.ts";
import { MultiByte } from "../model/encodings/multi_byte.ts";
import { platformDecoder, standardName } from "../model/encodings/names.ts";
import { rethrowExhaustion } from "../model/error.ts";

/** What the first bytes of a file say about its encoding (XML 1.0 appendix F). */
export interface EncodingSignature {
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

const DECLARED_ENCODING = /^<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;

/** How far into a file its XML declaration is looked for. */
export const DECLARATION_LENGTH = 256;

export function signatureOf(bytes: Uint8Array): EncodingSignature | undefined {
  if (bytes[0] === 0x3C && bytes[1] !== 0) return undefined;
  const found = SIGNATURES.find(([start]) => start.every((byte, i) => bytes[i] === byte));
  return found && { encoding: found[1], markLength: found[2] ? found[0].length : 0 };
}

/** The encoding that the XML declaration at the start of a text names. The parser checks the declaration later. */
export function declaredEncoding(start: string | Uint8Array): string | undefined {
  const text = typeof start === "string"
    ? start
    : fromUnits(start.subarray(0, Math.min(start.indexOf(0x3E) + 1 || Infinity, DECLARATION_LENGTH)));
  return DECLARED_ENCODING.exec(text)?.[1];
}

/** The size in bits of the code unit of a Unicode encoding; undefined for any other encoding. */
export function unicodeWidth(encoding: string): 8 | 16 | 32 | undefined {
  const width = /^utf-(8|16|32)/.exec(standardName(encoding) ?? "")?.[1];
  return width === undefined ? undefined : Number(width) as 8 | 16 | 32;
}

type Decoder = (bytes: Uint8Array) => Decoded;

/** The decoders, by standard name, which keeps their number bounded. */
const decoders = new Map<string, Decoder | undefined>();

/** Decodes bytes that have no byte-order mark. Undefined if the encoding is unknown. */
export function decode(bytes: Uint8Array, encoding: string): Decoded | undefined {
  const name = standardName(encoding);
  if (name === undefined) return undefined;
  if (!decoders.has(name)) decoders.set(name, decoderFor(name));
  return decoders.get(name)?.(bytes);
}

function decoderFor(name: string): Decoder | undefined {
  if (name === "iso-8859-1") return (bytes) => ({ text: fromUnits(bytes), complete: true });
  if (name.startsWith("utf-32")) return (bytes) => utf32(bytes, name.endsWith("le"));
  if (isCodePage(name)) {
    const table = codePage(name === "tis-620" ? "windows-874" : name);
    // Windows itself reads the gaps of its code pages as the controls of the same numbers.
    for (let byte = 0x80; byte < 0xA0 && /^(windows|tis)/.test(name); byte++) {
      if (table[byte] === UNASSIGNED) table[byte] = byte;
    }
    return (bytes) => singleBytes(bytes, table);
  }
  const multiByte = MultiByte.named(name);
  const label = name === "utf-16" ? "utf-16be" : name;
  if (multiByte) return (bytes) => multiBytes(bytes, multiByte);
  return platformDecoder(label) && ((bytes) => byPlatform(bytes, label));
}

/** ISO-2022-JP has the same characters as EUC-JP, but the platform decodes these six to their Windows forms. */
const WINDOWS_FORMS = "～∥－￠￡￢";
const JIS_FORMS = "〜‖−¢£¬";

function byPlatform(bytes: Uint8Array, label: string): Decoded {
  try {
    const text = new TextDecoder(label, { fatal: true, ignoreBOM: true }).decode(bytes);
    if (label !== "iso-2022-jp") return { text, complete: true };
    const forms = new RegExp(`[${WINDOWS_FORMS}]`, "g");
    return { text: text.replace(forms, (form) => JIS_FORMS[WINDOWS_FORMS.indexOf(form)]), complete: true };
  } catch (error) {
    rethrowExhaustion(error);
    const text = platformDecoder(label)!.decode(bytes);
    return { text: text.slice(0, text.indexOf("\uFFFD")), complete: false };
  }
}

function singleBytes(bytes: Uint8Array, table: Uint16Array): Decoded {
  const units = new Uint16Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) units[i] = table[bytes[i]];
  const end = units.indexOf(UNASSIGNED);
  return { text: fromUnits(end < 0 ? units : units.subarray(0, end)), complete: end < 0 };
}

function multiBytes(bytes: Uint8Array, encoding: MultiByte): Decoded {
  const units = new Uint16Array(bytes.length);
  let length = 0;
  let i = 0;
  while (i < bytes.length) {
    if (bytes[i] < 0x80) {
      units[length++] = bytes[i++];
      continue;
    }
    const end = i + encoding.lengthOf(bytes[i], bytes[i + 1]);
    let code = 0;
    for (let at = i; at < end; at++) code = code * 256 + bytes[at];
    const text = end > bytes.length ? "" : encoding.textOf(code);
    if (text === "") break;
    for (let at = 0; at < text.length; at++) units[length++] = text.charCodeAt(at);
    i = end;
  }
  return { text: fromUnits(units.subarray(0, length)), complete: i === bytes.length };
}

function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let i = 0; i < units.length; i += 4096) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(i, i + 4096));
  }
  return text;
}

function utf32(bytes: Uint8Array, isLittleEndian: boolean): Decoded {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  let i = 0;
  for (; i + 4 <= bytes.length; i += 4) {
    const code = view.getUint32(i, isLittleEndian);
    if (code > 0x10FFFF || code >= 0xD800 && code <= 0xDFFF) break;
    text += String.fromCodePoint(code);
  }
  return { text, complete: i === bytes.length };
}

/** Output encodings. */
import { dialectHint } from "../model/dialect.ts";
import { codePage, isCodePage, UNASSIGNED } from "../model/encodings/code_pages.ts";
import { fourByteCode, MultiByte } from "../model/encodings/multi_byte.ts";
import { commonName, standardName } from "../model/encodings/names.ts";
import { fail, quote, unicodeNotation } from "../model/error.ts";

export interface Encoding {
  /**
   * The name to declare in the output. It is as the user wrote it, unless other programs might not know that spelling.
   */
  readonly name: string;
  /** For a Unicode encoding, the bytes in a code unit; 0 for a legacy one. */
  readonly unitSize: 0 | 1 | 2 | 4;
  readonly isLittleEndian: boolean;
  /** For a legacy encoding, the bytes of a character as a number; 0 where it has none. */
  readonly codes?: Codes;
}

type Codes = (codePoint: number) => number;

const UTF_8: Encoding = { name: "UTF-8", unitSize: 1, isLittleEndian: false };

/** The index of U+10000 among the four-byte codes of GB 18030. From there on, they are in Unicode order. */
const FIRST_ASTRAL_PLACE = 189_000;

const tables = new Map<string, Codes | undefined>();

/** The encoding that a user means by a name. */
export function encodingNamed(given = "UTF-8"): Encoding {
  if (given === "UTF-8") return UTF_8;
  const label = standardName(given) ?? "";
  const isKept = label === given.toLowerCase() || commonName(given) === undefined;
  const name = isKept ? given : /^(windows|mac|x-)/.test(label) ? label : label.toUpperCase();
  const unicode = /^utf-(8$|16|32)(le|be)?$/.exec(label);
  if (unicode) return { name, unitSize: Number(unicode[1]) / 8 as 1 | 2 | 4, isLittleEndian: unicode[2] === "le" };
  if (label === "") fail("SESU0007", `The output encoding ${quote(given)} is not supported`);
  if (!tables.has(label)) tables.set(label, codesFor(label));
  return { name, unitSize: 0, isLittleEndian: false, codes: tables.get(label) ?? failWithoutTable(given) };
}

/** Fails for an encoding whose name is known, but which Jute has no table to write. */
export function failWithoutTable(given: string): never {
  return fail("SESU0007", `The output encoding ${quote(given)} is not supported: Jute has no table to write it with`);
}

function codesFor(label: string): Codes | undefined {
  const codes = isCodePage(label)
    ? new Map(Array.from(codePage(label), (character, byte) => [character, byte]))
    : MultiByte.named(label)?.codes();
  if (!codes) return undefined;
  codes.delete(UNASSIGNED);
  return (character) =>
    character < 0x80 ? character : codes.get(character) ??
      (label === "gb18030" && character > 0xFFFF ? fourByteCode(FIRST_ASTRAL_PLACE + character - 0x10000) : 0);
}

export function canEncode({ codes }: Encoding, codePoint: number): boolean {
  return codes === undefined || codes(codePoint) !== 0;
}

/** Encodes text in anything but UTF-8. */
export function encode(text: string, encoding: Encoding): Uint8Array {
  const { codes, unitSize, isLittleEndian } = encoding;
  const bytes = new Uint8Array(text.length * (unitSize || 4));
  const view = new DataView(bytes.buffer);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    if (unitSize === 2) {
      view.setUint16(length, text.charCodeAt(i), isLittleEndian);
      length += 2;
      continue;
    }
    const character = text.codePointAt(i)!;
    if (codes) {
      const code = character < 0x80 ? character : codes(character) || unencodable(text, i, encoding);
      for (let shift = 24; code > 0xFF && shift > 0; shift -= 8) if (code >>> shift) bytes[length++] = code >>> shift;
      bytes[length++] = code;
    } else {
      view.setUint32(length, character, isLittleEndian);
      length += 4;
    }
    if (character > 0xFFFF) i++;
  }
  return length === bytes.length ? bytes : bytes.slice(0, length);
}

function unencodable(text: string, index: number, { name }: Encoding): never {
  const character = unicodeNotation(text.codePointAt(index)!);
  const near = text.slice(Math.max(0, index - 30), index + 30);
  return fail(
    "SERE0008",
    `The character ${character} is not in the encoding ${name} and cannot be a reference here: ${quote(near)}` +
      dialectHint("libxslt"),
  );
}

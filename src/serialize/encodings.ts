/** Output encodings. The platform can only decode legacy ones, so their tables are its decoders turned round. */
import { liftedBy } from "../model/dialect.ts";
import { fail, quote, unicodeNotation } from "../model/error.ts";

export interface Encoding {
  /** The name to declare: as the user wrote it, unless other programs might not know it by that. */
  readonly name: string;
  /** For a Unicode encoding, the bytes in a code unit; 0 for a legacy one. */
  readonly unitSize: 0 | 1 | 2 | 4;
  readonly isLittleEndian: boolean;
  /** For a legacy encoding, the one or two bytes of each UTF-16 code unit, as a number; 0 where it has none. */
  readonly codes?: Uint16Array;
}

const UTF_8: Encoding = { name: "UTF-8", unitSize: 1, isLittleEndian: false };

/** The names that the Encoding Standard lacks or gives to a wider encoding, by their letters and digits. */
const NAMES: readonly (readonly [RegExp, string])[] = [
  [/^utf(8|16|32)(le|be)?$/, "utf-$1$2"],
  [/^(usascii|ascii|us|iso646us|ansix341968|csascii|cp367|ibm367)$/, "us-ascii"],
  [/^(l|latin|isolatin|csisolatin)1$|^(cp819|ibm819|isoir100|iso885911987)$/, "iso-8859-1"],
  [/^(l|latin|isolatin|csisolatin)5$/, "iso-8859-9"],
  [/^(l|latin|isolatin|csisolatin)9$/, "iso-8859-15"],
  [/^(?:iso)?8859(\d\d?)$/, "iso-8859-$1"],
  [/^(?:windows|win|cp|xcp|ms)(125\d|874)$/, "windows-$1"],
  [/^(shiftjis|sjis|cp932|ms932)$/, "shift_jis"],
  [/^euc(jp|kr)$/, "euc-$1"],
  [/^koi8([ru])$/, "koi8-$1"],
];

/** The encodings of up to two bytes a character. Others that the platform knows have shift states, or are not real. */
const DOUBLE_BYTE = /^(shift_jis|euc-jp|euc-kr|gbk|gb18030|big5)$/;
const UNUSABLE = /^(iso-2022-jp|replacement|x-user-defined|utf-.*)$/;

const tables = new Map<string, Uint16Array>();

/** The encoding that a user means by a name. */
export function encodingNamed(given = "UTF-8"): Encoding {
  if (given === "UTF-8") return UTF_8;
  const letters = given.toLowerCase().replace(/[^a-z0-9]/g, ""), alias = NAMES.find(([names]) => names.test(letters));
  const label = alias ? letters.replace(...alias) : given.toLowerCase();
  const name = label === given.toLowerCase() ? given : label.startsWith("windows") ? label : label.toUpperCase();
  const unicode = /^utf-(8$|16|32)(le|be)?$/.exec(label);
  if (unicode) return { name, unitSize: Number(unicode[1]) / 8 as 1 | 2 | 4, isLittleEndian: unicode[2] === "le" };
  const codes = tables.get(label) ?? tableFor(label);
  if (!codes) return fail("SESU0007", `The output encoding ${quote(given)} is not supported`);
  tables.set(label, codes);
  return { name, unitSize: 0, isLittleEndian: false, codes };
}

function tableFor(label: string): Uint16Array | undefined {
  const codes = new Uint16Array(0x10000), isLatin1 = label === "iso-8859-1";
  for (let code = 0; code < (isLatin1 ? 0x100 : 0x80); code++) codes[code] = code;
  if (isLatin1 || label === "us-ascii") return codes;
  const decoder = decoderFor(label);
  if (!decoder || UNUSABLE.test(decoder.encoding)) return undefined;
  const learn = (...bytes: number[]): void => {
    const text = decoder.decode(Uint8Array.from(bytes)), unit = text.charCodeAt(0);
    // Decoders give the C1 controls for bytes that a code page leaves unassigned.
    if (text.length === 1 && unit >= 0xA0 && unit !== 0xFFFD) codes[unit] ||= bytes.reduce((a, b) => a << 8 | b);
  };
  // The platform reads some ISO 8859 parts as the Windows code pages that extend them.
  for (let byte = label.startsWith("iso-8859") ? 0xA0 : 0x80; byte <= 0xFF; byte++) learn(byte);
  if (!DOUBLE_BYTE.test(decoder.encoding)) return codes;
  // Likewise it reads the EUC encodings as extensions that use lower bytes.
  const [firstLead, firstTrail] = /^(euc-kr|gb2312)$/.test(label) ? [0xA1, 0xA1] : [0x81, 0x40];
  for (let lead = firstLead; lead < 0xFF; lead++) {
    for (let trail = firstTrail; trail < 0xFF; trail++) learn(lead, trail);
  }
  return codes;
}

function decoderFor(label: string): TextDecoder | undefined {
  try {
    return new TextDecoder(label);
  } catch {
    return undefined;
  }
}

export function canEncode({ codes }: Encoding, codePoint: number): boolean {
  return codes === undefined || (codePoint <= 0xFFFF && codes[codePoint] !== 0);
}

/** Encodes text in anything but UTF-8. */
export function encode(text: string, encoding: Encoding): Uint8Array {
  const { codes, unitSize, isLittleEndian } = encoding;
  const bytes = new Uint8Array(text.length * (unitSize || 2)), view = new DataView(bytes.buffer);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (codes) {
      const code = codes[unit] || (unit === 0 ? 0 : unencodable(text, i, encoding));
      if (code > 0xFF) bytes[length++] = code >> 8;
      bytes[length++] = code;
    } else if (unitSize === 2) {
      view.setUint16(length, unit, isLittleEndian);
      length += 2;
    } else if (unit < 0xDC00 || unit > 0xDFFF) {
      view.setUint32(length, text.codePointAt(i)!, isLittleEndian);
      length += 4;
    }
  }
  return length === bytes.length ? bytes : bytes.slice(0, length);
}

function unencodable(text: string, index: number, { name }: Encoding): never {
  const character = unicodeNotation(text.codePointAt(index)!), near = text.slice(Math.max(0, index - 30), index + 30);
  return fail(
    "SERE0008",
    `The character ${character} is not in the encoding ${name} and cannot be a reference here: ${quote(near)}` +
      liftedBy("libxslt"),
  );
}

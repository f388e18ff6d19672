/**
 * The encodings of East Asia. Their tables are too large to ship, so each character is decoded by `TextDecoder`. That
 * knows only Microsoft's supersets of them, and not the same ones on every platform, so the differences are listed
 * here. Files often use the superset under the name of the original: reading accepts that, and writing keeps to the
 * original.
 * A code is the bytes of one character as a number. Lists of codes are in hexadecimal.
 */
import { platformDecoder } from "./names.ts";

interface Definition {
  /** The name under which `TextDecoder` knows the superset. */
  readonly platform: string;
  /**
   * The ranges of codes that are used for writing, the preferred first. A range skips the codes whose last byte is
   * below that of its first code.
   */
  readonly written: string;
  /** The codes within those ranges that are not used for writing. */
  readonly without?: string;
  /** The codes whose characters differ from the platform's, each with its code point. */
  readonly changes?: string;
}

const KATAKANA = "a1-df";
const JIS_X_0208 = "8140-84fc 8840-eafc";
const KS_X_1001 = "a2e6:20ac a2e7:ae";
const BIG_5 = "a140-a3bf a440-c67e c940-f9fe";

export const DEFINITIONS: Readonly<Record<string, Definition>> = {
  "shift_jis": {
    platform: "shift_jis",
    written: `${KATAKANA} ${JIS_X_0208}`,
    changes: "8160:301c 8161:2016 817c:2212 8191:a2 8192:a3 81ca:ac",
  },
  "windows-31j": { platform: "shift_jis", written: `${KATAKANA} ${JIS_X_0208} 8740-87fc fa40-fcfc` },
  "euc-jp": {
    platform: "euc-jp",
    written: "8ea1-8edf a1a1-a8fe b0a1-f4fe 8fa2a1-8fedfe",
    changes: "a1c1:301c a1c2:2016 a1dd:2212 a1f1:a2 a1f2:a3 a2cc:ac",
  },
  "euc-kr": { platform: "euc-kr", written: "a1a1-fdfe", changes: `${KS_X_1001} a2e8:327e` },
  "cp949": { platform: "euc-kr", written: "8141-fdfe", changes: KS_X_1001 },
  "gb2312": {
    platform: "gb18030",
    written: "a1a1-a9fe b0a1-f7fe",
    without: "a2a1-a2aa a2e3 a6d9-a6f5 a8bb-a8c0",
    changes: "a1a4:30fb a1aa:2015",
  },
  "gbk": {
    platform: "gb18030",
    written: "80 8140-fe4f",
    without: "a2e3 a3a0 a6d9-a6df a6ec-a6ed a6f3 a8bc a8bf a989-a995",
  },
  "gb18030": {
    platform: "gb18030",
    written: "8140-fefe 81308130-8431a439",
    without: "a3a0 fe51-fe53 fe6c fe76 fe91",
    changes: "fe51:20087 fe52:20089 fe53:200cc fe6c:215d7 fe76:2298f fe91:241fe",
  },
  "big5": { platform: "big5", written: `${BIG_5} a3e1`, without: "a2cc a2ce", changes: "f9fe:2593" },
  "big5-hkscs": {
    platform: "big5",
    written: `${BIG_5} c6a1-c6fe c740-c8fe 8740-a0fe fa40-fefe`,
    without: "a15a a1c3 a1c5 a1fe a240 a2cc a2ce c6cf c6d3 c6d5 c6d7 8fcc 92c8 9644 96ed 9bec",
    changes:
      "a145:2022 a14e:ff64 a1c2:203e a1e3:223c a1f2:2641 a1f3:2609 a241:ff0f a242:ff3c a244:a5 a246:a2 a247:a3 " +
      "f9fe:ffed",
  },
};

const numbersIn = (list = ""): number[][] =>
  list.split(" ").filter(Boolean).map((entry) => entry.split(/[-:]/).map((hex) => parseInt(hex, 16)));

/** The bytes of a code. */
function bytesOf(code: number): number[] {
  return code > 0xFF ? [...bytesOf(code >>> 8), code & 0xFF] : [code];
}

/** The four-byte code of GB 18030 that has this index among all the four-byte codes. */
export function fourByteCode(index: number): number {
  const digit = (unit: number, base: number): number => Math.floor(index / unit) % base;
  return 0x81308130 + digit(12600, 126) * 2 ** 24 + (digit(1260, 10) << 16 | digit(10, 126) << 8 | digit(1, 10));
}

function* codesIn(list: string | undefined): Generator<number> {
  for (const [first, last = first] of numbersIn(list)) {
    const nth = first > 0xFFFFFF ? fourByteCode : (index: number) => first + index;
    for (let index = 0; nth(index) <= last; index++) if ((nth(index) & 0xFF) >= (first & 0xFF)) yield nth(index);
  }
}

export class MultiByte {
  /** The text of each code that has been asked for; "" if it has none. */
  private readonly texts = new Map<number, string>();
  private hasAllHangul = false;

  private constructor(private readonly definition: Definition, private readonly decoder: TextDecoder) {
    for (const [code, character] of numbersIn(definition.changes)) {
      this.texts.set(code, String.fromCodePoint(character));
    }
  }

  static named(name: string): MultiByte | undefined {
    const decoder = Object.hasOwn(DEFINITIONS, name) && platformDecoder(DEFINITIONS[name].platform);
    return decoder ? new MultiByte(DEFINITIONS[name], decoder) : undefined;
  }

  /** How many bytes a character has that starts with these two, of which the first is not ASCII. */
  lengthOf(first: number, second: number): number {
    const { platform } = this.definition;
    if (first === 0x80 || (platform === "shift_jis" && first >= 0xA0 && first < 0xE0)) return 1;
    if (platform === "euc-jp" && first === 0x8F) return 3;
    return platform === "gb18030" && second <= 0x39 ? 4 : 2;
  }

  /** The text of a code; "" if there is none. */
  textOf(code: number): string {
    const isKorean = this.definition.platform === "euc-kr";
    if (isKorean && !this.hasAllHangul && (code < 0xA100 || (code & 0xFF) < 0xA1)) this.addHangul();
    let text = this.texts.get(code);
    if (text === undefined) {
      text = this.decodeByPlatform(code);
      if (code <= 0xFFFFFF) this.texts.set(code, text);
    }
    return text;
  }

  /** The code to write for each character. */
  codes(): Map<number, number> {
    const { written, without } = this.definition;
    const skipped = new Set(codesIn(without));
    const codes = new Map<number, number>();
    for (const code of codesIn(written)) {
      const [first, second] = bytesOf(code);
      if (skipped.has(code) || this.lengthOf(first, second) !== bytesOf(code).length) continue;
      const text = this.textOf(code);
      const character = text.codePointAt(0)!;
      // Private-use characters are left out, since programs disagree about what they mean.
      if (/^\P{Co}$/u.test(text) && !codes.has(character)) codes.set(character, code);
    }
    return codes;
  }

  private decodeByPlatform(code: number): string {
    const text = this.decoder.decode(Uint8Array.from(bytesOf(code)));
    if (text === "\uFFFD" && code === 0x8431A437) return text;
    // Node decodes some first bytes as control characters, and Hong Kong's additions as private-use characters.
    const isPrivate = /\p{Co}/u.test(text) && this.definition.platform === "big5" &&
      !(this.definition === DEFINITIONS.big5 && code >= 0xC6A1 && code <= 0xC8FE);
    return isPrivate || /\uFFFD|\p{Cc}./su.test(text) ? "" : text;
  }

  /**
   * Adds the Hangul syllables that KS X 1001 lacks. Code page 949 has them, in Unicode order, in the codes that KS X
   * 1001 leaves free, but Node's decoder does not.
   */
  private addHangul(): void {
    this.hasAllHangul = true;
    const taken = new Set(Array.from(codesIn("b0a1-c8fe"), (code) => this.textOf(code).charCodeAt(0)));
    let syllable = 0xAC00;
    for (const code of codesIn("8141-c652")) {
      const last = code & 0xFF;
      const isLetter = /[A-Za-z]/.test(String.fromCharCode(last));
      if (!isLetter && (last < 0x81 || last > (code < 0xA100 ? 0xFE : 0xA0))) continue;
      while (taken.has(syllable)) syllable++;
      this.texts.set(code, String.fromCharCode(syllable++));
    }
  }
}

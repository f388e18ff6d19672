/** `xs:hexBinary` and `xs:base64Binary`. */
import { type AtomicType, XS_HEX_BINARY } from "../types/atomic_type.ts";
import { AtomicValue } from "./atomic_value.ts";

/** Matches base 64 text. Any padding must follow a character that has no bits left over. */
const BASE64 = /^[A-Za-z0-9+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/;

const HEX_DIGITS = "0123456789ABCDEF";
/** How many characters one call of `String.fromCharCode` makes. Its arguments must fit on the stack. */
const BATCH = 4096;

/** The value of a character that is known to be a hexadecimal digit. */
function digitAt(text: string, index: number): number {
  const code = text.charCodeAt(index);
  // Past "9", the low bits count the letters of either case from 1.
  return code <= 0x39 ? code - 0x30 : (code & 7) + 9;
}

function textOfCodes(length: number, codeAt: (index: number) => number): string {
  const parts: string[] = [];
  const codes: number[] = [];
  for (let start = 0; start < length; start += BATCH) {
    const size = Math.min(BATCH, length - start);
    for (let i = 0; i < size; i++) codes[i] = codeAt(start + i);
    codes.length = size;
    parts.push(String.fromCharCode.apply(undefined, codes));
  }
  return parts.join("");
}

export class Binary extends AtomicValue {
  /** @param octets A character from U+0000 to U+00FF for each octet, so that they compare and hash as strings do. */
  constructor(readonly octets: string, override readonly type: AtomicType) {
    super();
  }

  /** The value of text in the lexical space of the type, or undefined if it is not in it. */
  static parse(text: string, type: AtomicType): Binary | undefined {
    if (type === XS_HEX_BINARY) {
      if (text.length % 2 !== 0 || /[^0-9A-Fa-f]/.test(text)) return undefined;
      return new Binary(
        textOfCodes(text.length / 2, (i) => digitAt(text, 2 * i) << 4 | digitAt(text, 2 * i + 1)),
        type,
      );
    }
    const packed = text.replace(/[ \t\n\r]+/g, "");
    return packed.length % 4 === 0 && BASE64.test(packed) ? new Binary(atob(packed), type) : undefined;
  }

  override toString(): string {
    if (this.type.builtIn !== XS_HEX_BINARY) return btoa(this.octets);
    const { octets } = this;
    return textOfCodes(2 * octets.length, (i) => {
      const octet = octets.charCodeAt(i >> 1);
      return HEX_DIGITS.charCodeAt(i % 2 === 0 ? octet >> 4 : octet & 15);
    });
  }
}

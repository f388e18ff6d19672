/** `xs:hexBinary` and `xs:base64Binary`. */
import { type AtomicType, XS_HEX_BINARY } from "../types/atomic_type.ts";
import { AtomicValue } from "./atomic_value.ts";

/** The end of base 64 text, whose padding must follow a character that has no bits left over. */
const BASE64 = /^[A-Za-z0-9+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/;

export class Binary extends AtomicValue {
  /** @param octets A character from U+0000 to U+00FF for each octet, so that they compare and hash as strings do. */
  constructor(readonly octets: string, override readonly type: AtomicType) {
    super();
  }

  /** The value of text in the lexical space of the type, or undefined if it is not in it. */
  static parse(text: string, type: AtomicType): Binary | undefined {
    if (type === XS_HEX_BINARY) {
      if (text.length % 2 !== 0 || /[^0-9A-Fa-f]/.test(text)) return undefined;
      return new Binary(text.replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16))), type);
    }
    const packed = text.replace(/[ \t\n\r]+/g, "");
    return packed.length % 4 === 0 && BASE64.test(packed) ? new Binary(atob(packed), type) : undefined;
  }

  override toString(): string {
    if (this.type.builtIn !== XS_HEX_BINARY) return btoa(this.octets);
    return this.octets.replace(/./gs, (octet) => octet.charCodeAt(0).toString(16).padStart(2, "0")).toUpperCase();
  }
}

import { fail, quote } from "../../model/error.ts";
import { DECLARATION_LENGTH, declaredEncoding, decode, signatureOf, unicodeWidth } from "../encodings.ts";
import { ByteQueue } from "./byte_queue.ts";
import { wholeCharacters } from "./chunk_decoder.ts";

/**
 * Decodes a body by the `charset` of its media type. A byte order mark overrides that, and it overrides an XML
 * declaration (RFC 7303 section 3.2). The result is text, in which the parser ignores a declared encoding.
 */
export class CharsetDecoder {
  private readonly held = new ByteQueue();
  private state: "undecided" | "bytes" | "text" = "undecided";

  /**
   * @param isXml Whether the XML parser will read the result. It is fastest on bytes, so UTF-8 is left undecoded where
   * possible.
   */
  constructor(private encoding: string, private readonly isXml: boolean) {}

  /** Decodes the next chunk. Called without a chunk at the end, it decodes what is left. */
  take(chunk?: Uint8Array): string | Uint8Array {
    const { held } = this;
    if (chunk && this.state === "bytes") return chunk;
    if (chunk) held.add(chunk);
    if (this.state === "undecided") {
      if (chunk && held.length < DECLARATION_LENGTH && !held.bytes.subarray(3).includes(0x3E)) return "";
      this.decide();
    }
    if (this.state === "bytes") return held.take(held.length);
    const { encoding } = this;
    const code = this.isXml ? "FODC0002" : "FOUT1190";
    const length = chunk ? wholeCharacters(held.bytes, chunk.length, encoding) : held.length;
    const decoded = decode(held.take(length), encoding);
    if (decoded?.complete) return decoded.text;
    const problem = decoded ? "but the content is not valid in that" : "which is not supported";
    return fail(code, `The Content-Type says ${quote(encoding)}, ${problem}. To ignore it, pass the body alone`);
  }

  private decide(): void {
    const { held } = this;
    const signature = signatureOf(held.bytes);
    const markLength = signature?.markLength ?? 0;
    // Without a mark, the first bytes still tell the byte order that "UTF-16" leaves open.
    if (signature && (markLength > 0 || unicodeWidth(signature.encoding) === unicodeWidth(this.encoding))) {
      this.encoding = signature.encoding;
    }
    held.take(markLength);
    const isUtf8 = [this.encoding, declaredEncoding(held.bytes) ?? "UTF-8"].every((name) => unicodeWidth(name) === 8);
    this.state = this.isXml && isUtf8 ? "bytes" : "text";
  }
}

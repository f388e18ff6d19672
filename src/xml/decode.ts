/** Converts the bytes of a file to what its reader works on: a string for plain text, UTF-8 for XML. */
import { fail, type Location, quote } from "../model/error.ts";
import { IS_GZIP, isGzip } from "./advice.ts";
import {
  DECLARATION_LENGTH,
  declaredEncoding,
  decode,
  type EncodingSignature,
  signatureOf,
  unicodeWidth,
} from "./encodings.ts";
import { EntityText } from "./entity_text.ts";
import { declaresXml11, Xml11Lines } from "./xml11.ts";

const encoder = new TextEncoder();
export const LONE_SURROGATE = /\p{Surrogate}/u;
export const HALF_A_PAIR = "Half of a surrogate pair is not a character";

/**
 * Decodes a resource for `fn:unparsed-text`. A byte-order mark decides the encoding; then the one asked for; then an
 * XML declaration; otherwise it is UTF-8.
 */
export function decodeText(bytes: Uint8Array, encoding?: string, uri = "the resource"): string {
  const signature = signatureOf(bytes);
  const markLength = signature?.markLength ?? 0;
  if (encoding !== undefined && !decode(bytes.subarray(0, 0), encoding)) fail("FOUT1190", unsupported(encoding));
  const known = signature && markLength > 0
    ? signature.encoding
    : encoding ?? signature?.encoding ?? declaredEncoding(bytes);
  const name = known ?? "UTF-8";
  const { text, complete } = decode(bytes.subarray(markLength), name) ?? fail("FOUT1190", unsupported(name));
  if (complete) return text;
  if (isGzip(bytes)) fail(known ? "FOUT1190" : "FOUT1200", `The content of ${uri} ${IS_GZIP}`);
  const { line, column } = endOf(text, uri);
  const advice = known ? "" : "; name its encoding";
  return fail(known ? "FOUT1190" : "FOUT1200", `Line ${line}, column ${column} of ${uri} is not ${name}${advice}`);
}

/**
 * An XML entity as the parser reads it: UTF-8 with no byte-order mark, and with line feeds for line ends (XML 2.11).
 * It is the input itself where that needs no change. UTF-8 is not validated here, since the parser does so as it goes.
 * @param isInXml11 Whether it is an entity of an XML 1.1 document, whose rules then hold whatever it declares.
 */
export function xmlBytes(
  input: string | Uint8Array,
  module: string | undefined,
  code: string,
  isInXml11 = false,
): Uint8Array {
  const content = typeof input === "string" ? input : decodeUnlessUtf8(input, module, code);
  if (typeof content !== "string") {
    if (isInXml11 || declaresXml11(content)) return xml11Bytes(content, module, code);
    return content.includes(13) ? withLineFeeds(content) : content;
  }
  if (!content.isWellFormed()) {
    const before = content.slice(0, content.search(LONE_SURROGATE));
    fail(code, HALF_A_PAIR, endOf(before, module));
  }
  const bytes = encoder.encode(content.startsWith("\uFEFF") && content === input ? content.slice(1) : content);
  if (isInXml11 || declaresXml11(bytes)) return xml11Bytes(bytes, module, code);
  return content.includes("\r") ? withLineFeeds(bytes, bytes) : bytes;
}

function xml11Bytes(utf8: Uint8Array, module: string | undefined, code: string): Uint8Array {
  const lines = new Xml11Lines(/^<\?xml\s/.test(String.fromCharCode(...utf8.subarray(0, 6))));
  const bytes = lines.convert(utf8, true);
  return lines.fault === undefined
    ? bytes
    : fail(code, lines.fault, new EntityText(bytes, module).locate(bytes.length));
}

/** The encoding of an XML entity, from its first bytes. It fails if they contradict themselves or name an unknown one. */
export function xmlEncoding(input: Uint8Array, module: string | undefined, code: string): EncodingSignature {
  const signature = signatureOf(input);
  const markLength = signature?.markLength ?? 0;
  const start = { module, line: 1, column: 1 };
  if (isGzip(input)) fail(code, `The document ${IS_GZIP}`, { module });
  const bytes = input.subarray(markLength);
  const decodeAs = (part: Uint8Array, name: string) => decode(part, name) ?? fail(code, unsupported(name), start);
  const declared = declaredEncoding(
    signature ? decodeAs(bytes.subarray(0, DECLARATION_LENGTH * 4), signature.encoding).text : bytes,
  );
  if (declared !== undefined && (unicodeWidth(declared) ?? 0) > 8 && !signature) {
    fail(code, `The file declares the encoding ${declared}, but its bytes are in an 8-bit encoding`, start);
  }
  if (declared !== undefined && signature && unicodeWidth(declared) !== unicodeWidth(signature.encoding)) {
    const evidence = markLength > 0 ? "its byte-order mark says" : "its bytes are in";
    fail(code, `The file declares the encoding ${declared}, but ${evidence} ${signature.encoding}`, start);
  }
  const encoding = signature?.encoding ?? declared ?? "UTF-8";
  if (unicodeWidth(encoding) !== 8) decodeAs(bytes.subarray(0, 0), encoding);
  return { encoding, markLength };
}

function decodeUnlessUtf8(input: Uint8Array, module: string | undefined, code: string): string | Uint8Array {
  const { encoding, markLength } = xmlEncoding(input, module, code);
  // A plain view, since a subclass such as Node's Buffer would slow down every function that sees it.
  const bytes = new Uint8Array(input.buffer, input.byteOffset + markLength, input.length - markLength);
  if (unicodeWidth(encoding) === 8) return bytes;
  const { text, complete } = decode(bytes, encoding)!;
  return complete ? text : fail(code, notValidIn(encoding), endOf(text, module));
}

export function notValidIn(encoding: string): string {
  return `The bytes here are not valid in the file's encoding, ${encoding}`;
}

export function withLineFeeds(bytes: Uint8Array, into: Uint8Array = new Uint8Array(bytes.length)): Uint8Array {
  const from = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const to = new DataView(into.buffer, into.byteOffset, into.length);
  let length = 0;
  for (let i = 0; i < bytes.length;) {
    // Four bytes are moved at once while none is a carriage return. The test is the usual one for a zero byte in a word.
    for (; i + 4 <= bytes.length; i += 4, length += 4) {
      const word = from.getInt32(i, true);
      const marked = word ^ 0x0D0D0D0D;
      if (((marked - 0x01010101 | 0) & ~marked & 0x80808080) !== 0) break;
      to.setInt32(length, word, true);
    }
    while (i < bytes.length && bytes[i] !== 13) into[length++] = bytes[i++];
    if (i === bytes.length) break;
    into[length++] = 10;
    i += i + 1 < bytes.length && bytes[i + 1] === 10 ? 2 : 1;
  }
  return into.subarray(0, length);
}

function unsupported(encoding: string): string {
  return `The encoding ${quote(encoding)} is not supported`;
}

/** The location just after the end of a text. */
function endOf(text: string, module: string | undefined): Location {
  const lines = text.split(/\r\n?|\n/);
  return { module, line: lines.length, column: [...lines.at(-1)!].length + 1 };
}

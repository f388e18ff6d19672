import { standardName } from "../../model/encodings/names.ts";
import { GREATER, LINE_FEED, RETURN } from "../characters.ts";
import { HALF_A_PAIR, LONE_SURROGATE, notValidIn, withLineFeeds, xmlEncoding } from "../decode.ts";
import { DECLARATION_LENGTH, decode, unicodeWidth } from "../encodings.ts";
import { declaresXml11, VERSION_LENGTH, Xml11Lines } from "../xml11.ts";
import { ByteQueue } from "./byte_queue.ts";

const encoder = new TextEncoder();
const ESCAPE = 0x1B;

/** Does what `xmlBytes` does, for chunks that are split anywhere. */
export class ChunkDecoder {
  /** The decoded document, as UTF-8 with its line ends normalized to line feeds. */
  readonly output: ByteQueue = new ByteQueue();
  /** Why the input that follows `output` cannot be decoded, if it cannot. */
  fault: string | undefined = undefined;
  private encoding: string | undefined = undefined;
  /**
   * The bytes that cannot be decoded yet: the start of the file until its encoding is known, and later an incomplete
   * character.
   */
  private readonly held = new ByteQueue();
  /** The first half of a surrogate pair. */
  private heldText = "";
  private isAtStart = true;
  private isAfterReturn = false;
  /**
   * The first bytes of the file, gathered up to the first ">". The XML version that they declare applies from there on.
   */
  private head: number[] | undefined = [];
  private xml11: Xml11Lines | undefined = undefined;

  constructor(private readonly uri: string | undefined, private readonly code: string) {}

  push(chunk: Uint8Array | string): void {
    if (this.fault !== undefined || chunk.length === 0) return;
    if (typeof chunk === "string") {
      this.decodeHeld(true);
      this.addText(this.isAtStart && chunk.startsWith("\uFEFF") ? chunk.slice(1) : chunk);
    } else if (this.encoding === "UTF-8") this.add(chunk);
    else {
      this.held.add(chunk);
      this.decodeHeld(false, chunk.length);
    }
    this.isAtStart = false;
  }

  end(): void {
    if (this.fault === undefined) this.decodeHeld(true);
    if (this.heldText !== "") this.fault ??= HALF_A_PAIR;
    if (this.xml11) this.output.add(this.xml11.convert(new Uint8Array(), true));
  }

  /** @param added How many of the bytes have not been looked at. */
  private decodeHeld(isAll: boolean, added = 0): void {
    const { held } = this;
    if (held.length === 0) return;
    if (this.encoding === undefined) {
      if (!isAll && !showsEncoding(held.bytes)) return;
      const { encoding, markLength } = xmlEncoding(held.bytes, this.uri, this.code);
      this.encoding = unicodeWidth(encoding) === 8 ? "UTF-8" : encoding;
      held.take(markLength);
    }
    if (this.encoding === "UTF-8") return this.add(held.take(held.length));
    const length = isAll ? held.length : wholeCharacters(held.bytes, added, this.encoding);
    const { text, complete } = decode(held.take(length), this.encoding)!;
    this.addText(text);
    if (!complete) this.fault ??= notValidIn(this.encoding);
  }

  private addText(more: string): void {
    let text = this.heldText + more;
    this.heldText = (text.charCodeAt(text.length - 1) & 0xFC00) === 0xD800 ? text.slice(-1) : "";
    if (this.heldText !== "") text = text.slice(0, -1);
    if (!text.isWellFormed()) {
      text = text.slice(0, text.search(LONE_SURROGATE));
      this.fault = HALF_A_PAIR;
    }
    this.add(encoder.encode(text));
  }

  private add(bytes: Uint8Array): void {
    if (this.xml11) {
      this.output.add(this.xml11.convert(bytes, false));
      this.fault = this.xml11.fault ?? this.fault;
    } else if (this.head) this.addStart(bytes, this.head);
    else this.addXml10(bytes);
  }

  private addStart(bytes: Uint8Array, head: number[]): void {
    const end = bytes.indexOf(GREATER) + 1;
    const start = end > 0 ? bytes.subarray(0, end) : bytes;
    head.push(...start.subarray(0, VERSION_LENGTH - head.length));
    this.addXml10(start);
    if (end === 0) return;
    this.head = undefined;
    if (declaresXml11(Uint8Array.from(head))) this.xml11 = new Xml11Lines(false);
    this.add(bytes.subarray(end));
  }

  private addXml10(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const rest = this.isAfterReturn && bytes[0] === LINE_FEED ? bytes.subarray(1) : bytes;
    this.isAfterReturn = bytes[bytes.length - 1] === RETURN;
    this.output.add(rest.includes(RETURN) ? withLineFeeds(rest) : rest);
  }
}

/**
 * Whether the first bytes of a file are enough to hold any XML declaration, because they include all the bytes of the
 * first ">".
 */
function showsEncoding(start: Uint8Array): boolean {
  return start.length >= 4 * DECLARATION_LENGTH + 4 || start.subarray(0, -3).includes(0x3E);
}

/** The length of a prefix of the bytes at which they can be split, so that each part can be decoded by itself. */
export function wholeCharacters(bytes: Uint8Array, added: number, encoding: string): number {
  const width = unicodeWidth(encoding);
  if (width === 16 || width === 32) {
    const end = bytes.length - bytes.length % (width / 8);
    const high = bytes[end - (standardName(encoding) === "utf-16le" ? 1 : 2)];
    return width === 16 && (high & 0xFC) === 0xD8 ? end - 2 : end;
  }
  if (/2022/.test(encoding)) {
    // An escape sequence switches the character set of the bytes after it, and "ESC ( B" switches back to the initial
    // one.
    const escape = bytes.lastIndexOf(ESCAPE);
    const isAscii = bytes[escape + 1] === 0x28 && bytes[escape + 2] === 0x42;
    return escape < 0 || isAscii ? bytes.length : escape;
  }
  // In every other encoding, a byte from ":" to DEL is the last of its character.
  for (let end = bytes.length; end > bytes.length - added; end--) {
    if (bytes[end - 1] >= 0x3A && bytes[end - 1] < 0x80) return end;
  }
  return 0;
}

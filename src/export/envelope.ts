/**
 * The file that the `export` of a stylesheet, a schema or a set of rules makes. Every release must read it, so this
 * format only ever gains optional fields.
 *
 * | Bytes     | Content                                                                    |
 * | --------- | -------------------------------------------------------------------------- |
 * | 0 to 7    | `MAGIC`                                                                    |
 * | 8 to 11   | The length of the whole. Numbers are little-endian                         |
 * | 12 to 15  | The `checksum` of all that follows                                         |
 * | 16 to 19  | The length of the header                                                   |
 * | From 20   | The header, which is an `Envelope` as JSON in UTF-8, and then the contents |
 *
 * In the header `{ "$bytes": [offset, length] }` stands for bytes among the contents, and `$text` likewise for UTF-8.
 */
import { isBytes } from "../model/built_in_objects.ts";
import { fail, juteCode } from "../model/error.ts";

/**
 * Like the signature of a PNG file, these bytes change if the file is copied as text. No XML document starts with them.
 */
const MAGIC = [0x89, 0x4A, 0x55, 0x54, 0x45, 0x0D, 0x0A, 0x1A];
const HEADER_AT = 20;
const FORMAT = 1;

export type ExportKind = "stylesheet" | "schema" | "schematron";

export interface Envelope<Origin> {
  /** What it holds. An export without this field holds a stylesheet. */
  readonly kind?: ExportKind;
  /** What it was compiled from, which any engine can compile again. */
  readonly origin: Origin;
  /** The engine that wrote `graph`, and is the only one that may read it. */
  readonly engine: string;
  /** The compiled form; absent if it holds something that is not data. */
  readonly graph?: Uint8Array;
}

/** Text that stays bytes until it is needed, and so stays out of the header. */
export class StoredText {
  constructor(private readonly content: string | Uint8Array) {}

  get bytes(): Uint8Array {
    return typeof this.content === "string" ? new TextEncoder().encode(this.content) : this.content;
  }

  toString(): string {
    const { content } = this;
    return typeof content === "string" ? content : new TextDecoder("utf-8", { ignoreBOM: true }).decode(content);
  }
}

export function badExport(description: string): never {
  return fail(juteCode("export"), description);
}

/** FNV-1a over words, with a rotation so that the high bits count too. Any change within one word changes it. */
export function checksum(bytes: Uint8Array): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
  let sum = 0x811c9dc5 | 0;
  for (let i = 0; i < words.length; i++) sum = Math.imul((sum << 5 | sum >>> 27) ^ words[i], 0x01000193);
  for (let i = 4 * words.length; i < bytes.length; i++) sum = Math.imul(sum ^ bytes[i], 0x01000193);
  return sum >>> 0;
}

export function writeEnvelope<Origin>(envelope: Envelope<Origin>): Uint8Array<ArrayBuffer> {
  const contents: Uint8Array[] = [];
  let size = 0;
  const place = (bytes: Uint8Array): [number, number] => {
    contents.push(bytes);
    size += bytes.length;
    return [size - bytes.length, bytes.length];
  };
  const json = JSON.stringify({ format: FORMAT, ...envelope }, (_, value) => {
    if (value instanceof StoredText) return { $text: place(value.bytes) };
    return isBytes(value) ? { $bytes: place(value) } : value === Infinity ? Number.MAX_VALUE : value;
  });
  const header = new TextEncoder().encode(json);
  const bytes = new Uint8Array(HEADER_AT + header.length + size);
  let at = HEADER_AT;
  for (const part of [header, ...contents]) {
    bytes.set(part, at);
    at += part.length;
  }
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  view.setUint32(8, bytes.length, true);
  view.setUint32(16, header.length, true);
  view.setUint32(12, checksum(bytes.subarray(16)), true);
  return bytes;
}

/** Checks and opens an export. The result shares memory with `bytes`, which must be at the start of its buffer. */
export function readEnvelope<Origin>(bytes: Uint8Array): Envelope<Origin> {
  const view = new DataView(bytes.buffer);
  const again = "Export it again";
  if (!MAGIC.every((byte, i) => i >= bytes.length || bytes[i] === byte)) {
    badExport(
      "This is not an export, or it is damaged, as by being copied as text. A source is for compile() and its kin",
    );
  }
  const length = bytes.length < HEADER_AT ? Infinity : view.getUint32(8, true);
  if (bytes.length < length) {
    badExport(`The export is truncated or damaged: it ends after ${bytes.length} bytes. ${again}`);
  }
  if (bytes.length > length || view.getUint32(12, true) !== checksum(bytes.subarray(16))) {
    badExport(`The export is damaged: its checksum is wrong. ${again}`);
  }
  const contentsAt = HEADER_AT + view.getUint32(16, true);
  const part = ([offset, size]: number[]): Uint8Array =>
    bytes.subarray(contentsAt + offset, contentsAt + offset + size);
  const header = JSON.parse(
    new TextDecoder().decode(bytes.subarray(HEADER_AT, contentsAt)),
    (_, value) => value?.$bytes ? part(value.$bytes) : value?.$text ? new StoredText(part(value.$text)) : value,
  );
  return header.format === FORMAT ? header : badExport(`The export has format ${header.format}. Use a later Jute`);
}

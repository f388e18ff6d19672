import { encode, type Encoding } from "./encodings.ts";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A serialized result. */
export class Serialized {
  #text: string | undefined = undefined;
  #encoded: Uint8Array | undefined = undefined;
  readonly #utf8: Uint8Array;
  readonly #drained: number;
  readonly #encoding: Encoding;
  readonly #impliesMark: boolean;

  /** @internal */
  constructor(
    utf8: Uint8Array,
    drained: number,
    encoding: Encoding,
    impliesMark: boolean,
    /** The `media-type` parameter, or its default for the output method. */
    readonly mediaType: string,
  ) {
    this.#utf8 = utf8;
    this.#drained = drained;
    this.#encoding = encoding;
    this.#impliesMark = impliesMark;
    // A legacy encoding may lack a character, and that must fail the run.
    if (encoding.unitSize === 0) this.bytes();
  }

  /** The result as a string. It starts with a byte order mark only if `byte-order-mark` asks for one. */
  get output(): string {
    return this.#text ??= decoder.decode(this.#utf8);
  }

  /** The name of the encoding of {@linkcode Serialized.bytes}. */
  get encoding(): string {
    return this.#encoding.name;
  }

  /** @internal What counts against the `outputBytes` limit: the length in UTF-8, with what was drained before. */
  get size(): number {
    return this.#drained + this.#utf8.length;
  }

  /** The result in its declared encoding. A long one is a view of part of a larger buffer. */
  bytes(): Uint8Array {
    if (this.#encoding.unitSize === 1) return this.#utf8;
    return this.#encoded ??= encode(this.#impliesMark ? `\uFEFF${this.output}` : this.output, this.#encoding);
  }

  /** @internal What another thread needs to make this result again. The bytes are a copy that fills its buffer. */
  fields(): { utf8: Uint8Array; encoding: string; impliesMark: boolean; mediaType: string } {
    const { encoding, mediaType } = this;
    return { utf8: this.#utf8.slice(), encoding, impliesMark: this.#impliesMark, mediaType };
  }

  /** @internal The same result without its bytes, for when they have been handed on. */
  emptied(): Serialized {
    return new Serialized(new Uint8Array(), this.size, this.#encoding, false, this.mediaType);
  }
}

import { type Encoding, encodingNamed } from "../encodings.ts";
import type { EscapeRules } from "../escaper.ts";
import { OutputBuffer } from "../output_buffer.ts";
import type { OutputParameters } from "./parameters.ts";
import { Serialized } from "../serialized.ts";

/** The settings that an output method derives from its parameters. One object serves any number of results. */
export class OutputFormat {
  declare readonly encoding: Encoding;
  declare readonly mediaType: string;
  /** Whether the encoding needs a byte order mark although the parameters do not mention one. */
  declare private readonly impliesMark: boolean;
  /** The length of the last result. The next is often of a similar length, and then needs one buffer and no copying. */
  private lastLength = 0;

  constructor(readonly parameters: OutputParameters, defaultMediaType: string) {
    this.encoding = encodingNamed(parameters.dialect?.browserOutput ? undefined : parameters.encoding);
    this.mediaType = parameters.mediaType ?? defaultMediaType;
    this.impliesMark = parameters.byteOrderMark === undefined && /^utf-(16|32)$/i.test(this.encoding.name);
  }

  /**
   * Adapts the rules for a context in which a character reference has no meaning. libxml2 writes one there all the
   * same.
   */
  protected withReferences(rules: EscapeRules): EscapeRules {
    const refers = this.parameters.dialect?.libxmlOutput && this.encoding.codes;
    return refers ? { ...rules, reference: (code) => `&#${code};` } : rules;
  }

  /** Begins a result. */
  start(outputBytesLimit: number | undefined): OutputBuffer {
    const out = new OutputBuffer(outputBytesLimit, this.lastLength + (this.lastLength >> 3));
    if (this.parameters.byteOrderMark && this.encoding.unitSize !== 0) out.text("\uFEFF");
    return out;
  }

  /** Ends a result. */
  finish(out: OutputBuffer): Serialized {
    this.lastLength = out.length;
    return this.part(out.drained, out.finish());
  }

  /** Takes what a result has so far, in its encoding. */
  drain(out: OutputBuffer): Uint8Array {
    return out.length === 0 ? out.drain() : this.part(out.drained, out.drain()).bytes();
  }

  private part(offset: number, utf8: Uint8Array): Serialized {
    return new Serialized(utf8, offset, this.encoding, this.impliesMark && offset === 0, this.mediaType);
  }
}

import { type Encoding, encodingNamed } from "./encodings.ts";
import type { OutputBuffer } from "./output_buffer.ts";
import type { OutputParameters } from "./parameters.ts";
import { Serialized } from "./serialized.ts";

/** What an output method works out from its parameters. It is immutable, and serves any number of results. */
export class OutputFormat {
  readonly encoding: Encoding;
  readonly mediaType: string;
  private readonly byteOrderMark: boolean;

  constructor(readonly parameters: OutputParameters, defaultMediaType: string) {
    this.encoding = encodingNamed(parameters.encoding);
    this.mediaType = parameters.mediaType ?? defaultMediaType;
    this.byteOrderMark = parameters.byteOrderMark ?? /^utf-(16|32)$/i.test(this.encoding.name);
  }

  /** Ends a result. */
  finish(out: OutputBuffer): Serialized {
    return new Serialized(out.finish(), this.encoding, this.byteOrderMark, this.mediaType);
  }
}

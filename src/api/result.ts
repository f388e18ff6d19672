import type { Delivered } from "../instructions/results/result_set.ts";
import { EMPTY } from "../model/sequence.ts";
import { type Serialized, serializeSequence } from "../serialize/serialize.ts";
import { atBoundary, toJavaScript } from "./to_javascript.ts";

/** One result of a transformation. */
export class ResultDocument {
  readonly #delivered: Delivered;
  #serialized: Serialized | undefined;

  /** @internal */
  constructor(delivered: Delivered) {
    this.#delivered = delivered;
    this.#serialized = delivered.serialized;
  }

  /** The result as a string. */
  get output(): string {
    return this.#serialize().output;
  }

  /** The result in its declared encoding. */
  bytes(): Uint8Array<ArrayBuffer> {
    return this.#serialize().bytes() as Uint8Array<ArrayBuffer>;
  }

  /** The declared media type, or the usual one for the output method. */
  get mediaType(): string {
    return this.#serialize().mediaType;
  }

  /** Under the `raw` option, the items of the result as JavaScript values. */
  get items(): unknown[] | undefined {
    const { value } = this.#delivered;
    return value === undefined ? undefined : toJavaScript(value);
  }

  #serialize(): Serialized {
    const { value = EMPTY, parameters } = this.#delivered;
    return this.#serialized ??= atBoundary(() => serializeSequence(value, parameters));
  }
}

/** The principal result of a transformation, with its secondary results. */
export class TransformResult extends ResultDocument {
  /** What `xsl:result-document` made, by absolute URI. Jute writes nothing itself. */
  readonly documents: Map<string, ResultDocument> = new Map();
  /** Whether the run made only secondary results, so that there is no principal one to write. */
  readonly isAbsent: boolean;

  /** @internal */
  constructor(principal: Delivered, secondary: ReadonlyMap<string, Delivered>) {
    super(principal);
    this.isAbsent = principal.isAbsent ?? false;
    for (const [uri, delivered] of secondary) this.documents.set(uri, new ResultDocument(delivered));
  }
}

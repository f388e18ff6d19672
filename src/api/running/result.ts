import { buildFragment } from "../../dom/copy_out.ts";
import { type DomDocument, isDomDocument } from "../../dom/shape.ts";
import { type Delivered, treeOf } from "../../instructions/results/result_set.ts";
import { fail } from "../../model/error.ts";
import { EMPTY } from "../../model/sequence.ts";
import { type Serialized, serializeSequence } from "../../serialize/serialize.ts";
import { atBoundary, toJavaScript } from "../values/to_javascript.ts";
import { XmlNode } from "../values/xml_node.ts";

/** One result of a transformation. */
export class ResultDocument {
  readonly #delivered: Delivered;
  #serialized: Serialized | undefined;
  #document: XmlNode | undefined = undefined;

  /** @internal */
  constructor(delivered: Delivered) {
    this.#delivered = delivered;
    this.#serialized = delivered.serialized;
  }

  /** @internal The result as the run gave it. */
  get delivered(): Delivered {
    return this.#delivered;
  }

  /** The result as a string. */
  get output(): string {
    return atBoundary(() => this.#serialize().output);
  }

  /** The result in its declared encoding. */
  bytes(): Uint8Array<ArrayBuffer> {
    return atBoundary(() => this.#serialize().bytes()) as Uint8Array<ArrayBuffer>;
  }

  /** The declared media type, or the usual one for the output method. */
  get mediaType(): string {
    return this.#serialize().mediaType;
  }

  /** Under the `raw` option, the items of the result as JavaScript values. */
  get items(): unknown[] | undefined {
    const { value } = this.#delivered;
    return value === undefined ? undefined : atBoundary(() => toJavaScript(value));
  }

  /**
   * Under the `raw` option, the result as a document node, to be the source of the next stylesheet. Nothing is serialized
   * or parsed on the way.
   */
  get document(): XmlNode {
    const { value, parameters, uri = "" } = this.#delivered;
    return this.#document ??= atBoundary(() => {
      if (value === undefined) fail("XPTY0004", "The result is serialized already. For its document, pass raw: true");
      return new XmlNode(treeOf(value, parameters.itemSeparator, uri));
    });
  }

  /**
   * Under the `raw` option, the result as new nodes of a DOM document. In an HTML document, elements in no namespace
   * become HTML elements, unless the output method is xml.
   */
  toFragment<Fragment>(document: DomDocument<Fragment>): Fragment {
    const { value, parameters } = this.#delivered;
    return atBoundary(() => {
      if (!isDomDocument(document)) fail("XPTY0004", "toFragment needs the DOM document that is to own the nodes");
      if (value === undefined) fail("XPTY0004", "The result is serialized already. For toFragment, pass raw: true");
      return buildFragment(value, parameters, document) as Fragment;
    });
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
  declare readonly isAbsent: boolean;

  /** @internal */
  constructor(principal: Delivered, secondary: ReadonlyMap<string, Delivered>) {
    super(principal);
    this.isAbsent = principal.isAbsent ?? false;
    for (const [uri, delivered] of secondary) this.documents.set(uri, new ResultDocument(delivered));
  }
}

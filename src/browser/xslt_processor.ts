import type { CompileOptions, TransformOptions } from "../api/options.ts";
import {
  type Document,
  documentOf,
  type DomDocument,
  type DomNode,
  isDomDocument,
  isDomNode,
  isHtmlDocument,
  type Node,
} from "../dom/shape.ts";
import { fail } from "../model/error.ts";
import { isNCName } from "../model/names/name_syntax.ts";
import { builtDocument, builtFragment } from "./built_results.ts";
import { DomTransformer } from "./dom_transformer.ts";
import { Page } from "./page.ts";
import { documentMarkup, type Rendering, textOf } from "./rendering.ts";
import { nullIfFailed } from "./report.ts";

/** The options of an {@linkcode XSLTProcessor}. Its `baseUri` is the stylesheet's. */
export interface XSLTProcessorOptions
  extends CompileOptions, Pick<TransformOptions, "onMessage" | "onTrace" | "now" | "timezone"> {}

/** The browser's `Document` where its types are known, and otherwise any DOM document. */
export type HostDocument = typeof globalThis extends { Document: { prototype: infer Type } } ? Type : DomDocument;

function checked(value: unknown, isRight: (value: unknown) => boolean, method: string, expected: string): Node {
  if (isRight(value)) return value as Node;
  throw new TypeError(`XSLTProcessor.${method} expected ${expected}. To parse text, use DOMParser first`);
}

/**
 * A stand-in for the browser's class of this name, which behaves as Chromium's does. A transformation that fails gives
 * null, and its error goes to the console. See `docs/browser.md`.
 *
 * @example
 * ```ts
 * import { XSLTProcessor } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 * import { DOMParser } from "@xmldom/xmldom";
 *
 * const parse = (xml: string) => new DOMParser().parseFromString(xml, "text/xml");
 * const processor = new XSLTProcessor();
 * processor.importStylesheet(parse(`<p xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xsl:version="1.0" n="{/a * 2}"/>`));
 * assertEquals(String(processor.transformToDocument(parse("<a>21</a>"))), `<p n="42"/>`);
 * ```
 */
export class XSLTProcessor {
  readonly #transformer: DomTransformer;
  readonly #parameters = new Map<string, string>();
  #stylesheet: Node | undefined;

  /** Makes a processor. By default its dialect is "libxslt", and in a page it loads from that page's origin. */
  constructor(options: XSLTProcessorOptions = {}) {
    this.#transformer = new DomTransformer(options, Page.current());
  }

  /** Sets the stylesheet: a document or its outermost element. Later changes to it count. */
  importStylesheet(stylesheet: DomNode): void {
    this.#stylesheet = checked(stylesheet, isDomNode, "importStylesheet", "a DOM node");
  }

  /** The result as a new document: HTML or XML as the output method says, or a page with a `pre` for text. */
  transformToDocument(source: DomNode): HostDocument | null {
    const node = checked(source, isDomNode, "transformToDocument", "a DOM node");
    const page = this.#pageOf(node);
    return this.#transform(
      node,
      page,
      false,
      (rendering) =>
        page ? page.parseDocument(...documentMarkup(rendering)) : builtDocument(rendering, documentOf(node)),
    ) as HostDocument | null;
  }

  /** The result as a fragment of `owner`. For an HTML owner the output method is html unless the stylesheet has one. */
  transformToFragment<Fragment>(source: DomNode, owner: DomDocument<Fragment>): Fragment | null {
    const node = checked(source, isDomNode, "transformToFragment", "a DOM node");
    const document = checked(
      owner,
      isDomDocument,
      "transformToFragment",
      "the document that is to own the result",
    ) as Document;
    const page = this.#pageOf(document);
    return this.#transform(node, page, isHtmlDocument(document), (rendering) => {
      if (!page || rendering.kind === "text") return builtFragment(rendering, document);
      return page.parseFragment(textOf(rendering), rendering.kind === "html", document) ??
        fail("SEPM0004", "The result is not well-formed as XML content. Look for a doctype or disable-output-escaping");
    }) as Fragment | null;
  }

  /** Sets a stylesheet parameter to the value as a string. As in Chromium, the namespace is ignored. */
  setParameter(_namespaceURI: string | null, localName: string, value: unknown): void {
    this.#parameters.set(String(localName), String(value));
  }

  /** The value of a parameter, or null if it is not set. */
  getParameter(_namespaceURI: string | null, localName: string): string | null {
    return this.#parameters.get(String(localName)) ?? null;
  }

  /** Gives a parameter its default value again. */
  removeParameter(_namespaceURI: string | null, localName: string): void {
    this.#parameters.delete(String(localName));
  }

  /** Removes all parameters. */
  clearParameters(): void {
    this.#parameters.clear();
  }

  /** Removes the stylesheet and all parameters. */
  reset(): void {
    this.#stylesheet = undefined;
    this.clearParameters();
  }

  /** The page, if its parsers can make nodes of the same DOM as this one. */
  #pageOf(node: Node): Page | undefined {
    return Page.isNative(node) ? this.#transformer.page : undefined;
  }

  #transform(
    source: Node,
    page: Page | undefined,
    prefersHtml: boolean,
    toNodes: (rendering: Rendering) => Node,
  ): Node | null {
    const transformer = this.#transformer;
    // A parameter whose name is not valid is ignored, like any other that the stylesheet does not declare.
    const params = Object.fromEntries(
      [...this.#parameters].filter(([name]) => isNCName(name.replace(/^Q\{[^{}]*\}/, ""))),
    );
    return nullIfFailed(() => {
      const sheet = transformer.compile(
        this.#stylesheet ?? fail("XTSE0165", "There is no stylesheet. Call importStylesheet first"),
      );
      return toNodes(transformer.run(sheet, source, { params, raw: !page }, prefersHtml));
    }, () => transformer.quotable);
  }
}

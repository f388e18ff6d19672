/**
 * Applies a stylesheet in a DOM to sources in a DOM, both for `XSLTProcessor` and for an XML page that renders itself.
 */
import { compile } from "../api/compiling/compilation.ts";
import { evaluate } from "../api/evaluate.ts";
import type { TransformOptions } from "../api/options.ts";
import type { Stylesheet } from "../api/running/stylesheet.ts";
import { XmlNode } from "../api/values/xml_node.ts";
import { copyAsDocument } from "../dom/copy_in.ts";
import { addressOf, type Node } from "../dom/shape.ts";
import { BROWSER_LIBXSLT } from "../model/dialect.ts";
import { fail } from "../model/error.ts";
import { XSLT_NAMESPACE } from "../model/names/namespace_uris.ts";
import { findResource } from "../xml/resolver.ts";
import type { Page } from "./page.ts";
import { render, type Rendering } from "./rendering.ts";
import type { Quotable } from "./report.ts";
import type { XSLTProcessorOptions } from "./xslt_processor.ts";

const HAS_OWN_OUTPUT = "exists(/*/(xsl:output[@method] | xsl:include))";

/** Compiles and runs with a browser's defaults. */
export class DomTransformer {
  /** The text of the stylesheet that was last compiled, whether or not that succeeded, for error messages to quote. */
  quotable: Quotable | undefined = undefined;
  private compiled: Stylesheet | undefined = undefined;
  private hasOwnOutput: boolean | undefined = undefined;
  private readonly options: XSLTProcessorOptions;

  constructor(options: XSLTProcessorOptions, readonly page: Page | undefined) {
    this.options = {
      onWarning: (warning) => console.warn(warning.message),
      onMessage: (message) => message.terminate || console.info(message.text),
      ...options,
      dialect: (options.dialect ?? "libxslt") === "libxslt" ? BROWSER_LIBXSLT : options.dialect,
      resolver: options.resolver ?? page?.resolver,
      sortLanguage: options.sortLanguage ?? "en",
    };
  }

  /**
   * Compiles a stylesheet in its present state, since pages change theirs between runs, to sort by another column for
   * example.
   */
  compile(node: Node): Stylesheet {
    const uri = this.options.baseUri?.toString() ?? this.addressOf(node);
    const text = this.page?.markupOf(node) ?? new XmlNode(copyAsDocument(node, uri)).toString();
    if (text !== this.quotable?.text || uri !== this.quotable.uri) {
      this.compiled = undefined;
      this.hasOwnOutput = undefined;
    }
    this.quotable = { uri, text };
    return this.compiled ??= compile(text, { ...this.options, baseUri: uri });
  }

  /** Compiles the stylesheet at a URI, which may be that of an element in `document`. */
  load(uri: string, document: Node): Stylesheet {
    const [location, fragment = ""] = uri.split(/(#.*)/s);
    const { options } = this;
    if (fragment !== "" && location === addressOf(document)) return compile(document, { ...options, baseUri: uri });
    const found = findResource(options.resolver, location, "stylesheet", "XTSE0165") ??
      fail("XTSE0165", `Cannot find the stylesheet ${location}`);
    return compile(found.content, { ...options, baseUri: found.uri + fragment });
  }

  /** Runs a stylesheet on a node, which counts as a document of its own. */
  run(sheet: Stylesheet, node: Node, options: TransformOptions, prefersHtml = false): Rendering {
    const address = this.addressOf(node);
    const text = this.page?.markupOf(node);
    // Whatever a page parses has the page's address, but `document("")` must not take the source for the stylesheet.
    const baseUri = address === this.quotable?.uri ? address?.replace(/(\?.*)?$/, "?source") : address;
    const source = text ?? new XmlNode(copyAsDocument(node, baseUri));
    return render(
      sheet,
      source,
      { ...this.options, ...options, baseUri },
      prefersHtml && !this.declaresMethod(sheet) ? "html" : undefined,
    );
  }

  /**
   * Whether the stylesheet declares an output method, as Chromium sees it. Chromium does not count a method that comes
   * from an imported module, nor xhtml, which libxslt lacks.
   */
  private declaresMethod(sheet: Stylesheet): boolean {
    const { method, dialect } = sheet.executable.compiled.principalOutput;
    if (method === undefined || (method === "xhtml" && dialect?.browserOutput)) return false;
    return this.hasOwnOutput ??=
      evaluate(HAS_OWN_OUTPUT, this.quotable!.text, { namespaces: { xsl: XSLT_NAMESPACE } })[0] === true;
  }

  private addressOf(node: Node): string | undefined {
    return addressOf(node) ?? this.page?.baseUri.split("#")[0];
  }
}

/** Renders an XML page by the stylesheet that it names (Associating Style Sheets with XML documents 1.0). */
import { parseXml } from "../api/input/parse_xml.ts";
import { isHtmlDocument, type Node, NodeType } from "../dom/shape.ts";
import { DomTransformer } from "./dom_transformer.ts";
import type { Page } from "./page.ts";
import { documentMarkup, type Rendering, textOf } from "./rendering.ts";
import { nullIfFailed } from "./report.ts";
import { showAsHtml } from "./show_as_html.ts";
import { showInPlace } from "./show_in_place.ts";
import { nextEvent, type PageWindow } from "./window.ts";

const XSLT_TYPE = /^(text\/(xsl|xml)|application\/(\w+\+)?xml)$/;

/** The `href` of the first instruction in the prolog that names an XSLT stylesheet, other than an alternate one. */
function stylesheetReference(document: Node): string | undefined {
  for (const { nodeType, nodeName, data } of Array.from(document.childNodes)) {
    if (nodeType === NodeType.ELEMENT) break;
    if (nodeName !== "xml-stylesheet") continue;
    // Pseudo-attributes have the syntax of real ones. An instruction that breaks it is passed over.
    const values = nullIfFailed(() => parseXml(`<xml-stylesheet ${data}/>`).children[0], () => undefined);
    const isWanted = XSLT_TYPE.test(values?.attribute("type") ?? "") && values?.attribute("alternate") !== "yes";
    if (isWanted) return values?.attribute("href");
  }
}

function renderingOf(document: Node, reference: string, page: Page): Rendering {
  const transformer = new DomTransformer({}, page);
  return transformer.run(transformer.load(new URL(reference, page.baseUri).href, document), document, {});
}

/** Does nothing unless the page is XML and names a stylesheet. If that fails, the page stays and the error is logged. */
export async function renderPage(window: PageWindow, page: Page): Promise<void> {
  const { document } = window;
  const scriptUri = document.currentScript?.src;
  const reference = isHtmlDocument(document) ? undefined : stylesheetReference(document);
  if (reference === undefined) return;
  const hiding = new window.CSSStyleSheet();
  hiding.replaceSync(":root { display: none }");
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, hiding];
  if (document.readyState === "loading") {
    // The result's scripts must get this event, and only once, so the one for the XML document is stopped.
    window.addEventListener("DOMContentLoaded", (event) => event.stopImmediatePropagation(), {
      once: true,
      capture: true,
    });
    await nextEvent(document, "readystatechange");
  }
  const rendering = nullIfFailed(() => renderingOf(document, reference, page), () => undefined);
  if (rendering?.kind === "html") await showAsHtml(window, textOf(rendering), rendering.encoding, scriptUri);
  hiding.replaceSync("");
  if (rendering) await showInPlace(window, page.parseDocument(...documentMarkup(rendering)), rendering.encoding);
}

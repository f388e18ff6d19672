/** The script file for pages, which `deno task browser` builds. `mod.ts` does not reach it. See `docs/browser.md`. */
import { compile } from "../api/compiling/compilation.ts";
import { evaluate } from "../api/evaluate.ts";
import { parseXml } from "../api/input/parse_xml.ts";
import { transform } from "../api/transform.ts";
import { XsltError } from "../model/error.ts";
import { Page } from "./page.ts";
import { CARRIED_OVER, removeAddedCharsets } from "./show_as_html.ts";
import type { PageWindow } from "./window.ts";
import { renderPage } from "./xml_page.ts";
import { XSLTProcessor } from "./xslt_processor.ts";

const window = globalThis as unknown as PageWindow;
const page = Page.current();

/** A browser that has turned its XSLT off may keep a constructor that throws. */
function hasProcessor(): boolean {
  try {
    return window.XSLTProcessor !== undefined && Boolean(new window.XSLTProcessor());
  } catch {
    return false;
  }
}

if (!hasProcessor()) {
  Object.defineProperty(window, "XSLTProcessor", { value: XSLTProcessor, writable: true, configurable: true });
}
// A result may hold a copy of the element that included this script. Only the first copy to run renders the page.
const isFirst = !("Jute" in window);
Object.assign(window, { Jute: { compile, evaluate, parseXml, transform, XsltError, XSLTProcessor } });

if (page) {
  const { currentScript } = window.document;
  if (currentScript?.hasAttribute(CARRIED_OVER)) {
    currentScript.remove();
    removeAddedCharsets(window);
  } else if (isFirst) renderPage(window, page);
}

/** Puts a result in the place of a page's content, and does for it what loading a page does. */
import { type Document, isHtmlDocument, type Node, NodeType } from "../dom/shape.ts";
import { nextEvent, type PageDocument, type PageElement, type PageWindow } from "./window.ts";

const CLASSIC_TYPE = /^((text|application)\/(x-)?(java|ecma|j)script)?$/;

const typeOf = (script: PageElement): string => script.getAttribute("type")?.trim().toLowerCase() ?? "";
const isExternal = (script: PageElement): boolean =>
  ["src", "href", "xlink:href"].some((name) => script.hasAttribute(name));
/** Whether a script runs after the others. In XML, `defer` has no effect. */
const isDeferred = (script: PageElement, isHtml: boolean): boolean =>
  typeOf(script) === "module" || (isHtml && isExternal(script) && script.hasAttribute("defer"));

/** Has a script read in the encoding of the result, not in that of the XML page, by an attribute that goes once it has. */
function lendCharset(script: PageElement, encoding: string): void {
  if (script.hasAttribute("charset") || /^utf-?(16|32)/i.test(encoding)) return;
  script.setAttribute("charset", encoding);
  nextEvent(script, "load", "error").then(() => script.removeAttribute("charset"));
}

/**
 * Runs a script of the result. A script element from `DOMParser` can never run, so a new one is made and put in
 * `place`.
 */
function run(
  document: PageDocument,
  script: PageElement,
  place: PageElement,
  encoding: string,
): Promise<void> | undefined {
  const fresh = document.createElementNS(script.namespaceURI ?? null, script.localName);
  const type = typeOf(script);
  for (const { namespaceURI, nodeName, value } of Array.from(script.attributes)) {
    if (namespaceURI) fresh.setAttributeNS(namespaceURI, nodeName, value);
    else fresh.setAttribute(nodeName, value);
  }
  fresh.textContent = script.textContent;
  const runs = type === "module" || (CLASSIC_TYPE.test(type) && !script.hasAttribute("nomodule"));
  if (runs && isExternal(script)) lendCharset(fresh, encoding);
  place.replaceWith(fresh);
  if (!runs || !fresh.isConnected || script.hasAttribute("async")) return undefined;
  // An inline module runs in a later task, and has no event to say when.
  return isExternal(script)
    ? nextEvent(fresh, "load", "error")
    : type === "module"
    ? new Promise((resolve) => setTimeout(resolve))
    : undefined;
}

/** Shows a document, runs its scripts in order, and fires `DOMContentLoaded` and `load`. */
export async function showInPlace(window: PageWindow, result: Node, encoding: string): Promise<void> {
  const { document } = window;
  const isHtml = isHtmlDocument(result as Document);
  // The page's own load event may come before the result's scripts have run.
  window.addEventListener("load", (event) => event.isTrusted && event.stopImmediatePropagation(), true);
  const nodes = Array.from(result.childNodes, (node) => document.importNode(node, true));
  const scripts = [...nodes.find(({ nodeType }) => nodeType === NodeType.ELEMENT)!.querySelectorAll("script")]
    .filter((script) => "type" in script)
    .map((script) => ({ script, place: document.createElementNS(null, "script") }));
  for (const { script, place } of scripts) script.replaceWith(place);
  document.replaceChildren();
  for (const node of nodes) document.appendChild(node);
  scripts.sort((a, b) => Number(isDeferred(a.script, isHtml)) - Number(isDeferred(b.script, isHtml)));
  for (const { script, place } of scripts) await run(document, script, place, encoding);
  document.dispatchEvent(new Event("DOMContentLoaded", { bubbles: true }));
  if (document.readyState !== "complete") await nextEvent(document, "readystatechange");
  window.dispatchEvent(new Event("load"));
}

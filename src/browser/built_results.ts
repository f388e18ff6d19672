/**
 * The results of `XSLTProcessor` in a DOM that is not a browser's. No parser is at hand, so their nodes are built
 * directly.
 */
import { type Document, type Node, NodeType } from "../dom/shape.ts";
import { fail } from "../model/error.ts";
import { XHTML_NAMESPACE } from "../model/names/namespace_uris.ts";
import { isWhitespace } from "../model/whitespace.ts";
import { type Rendering, textOf } from "./rendering.ts";

/** The two ways in which DOM libraries make documents: xmldom's and linkedom's. */
interface DocumentFactory {
  readonly implementation?: {
    createDocument(uri: null, name: string): Document;
    createHTMLDocument(): Document;
  };
  readonly defaultView?: { DOMParser: new () => { parseFromString(markup: string, type: string): Document } };
}

const isElement = ({ nodeType }: Node): boolean => nodeType === NodeType.ELEMENT;
const childrenOf = (node: Node): Node[] => Array.from(node.childNodes);

function emptyDocument(like: Document, isHtml: boolean): Document {
  const { implementation, defaultView } = like as DocumentFactory;
  const document = (isHtml ? implementation?.createHTMLDocument() : implementation?.createDocument(null, "")) ??
    new defaultView!.DOMParser().parseFromString("", isHtml ? "text/html" : "text/xml");
  for (const child of childrenOf(document)) document.removeChild(child);
  return document;
}

/** The children of a node, where each `html`, `head` and `body` element is replaced by its own children. */
function unwrapped(node: Node): Node[] {
  return childrenOf(node).flatMap((child) =>
    isElement(child) && /^(html|head|body)$/i.test(child.localName) ? unwrapped(child) : child
  );
}

function filled(parent: Node, children: readonly Node[]): Node {
  for (const child of children) parent.appendChild(child);
  return parent;
}

/** Builds the result as a fragment of `owner`. The stylesheet must have been run with `raw`. */
export function builtFragment(rendering: Rendering, owner: Document): Node {
  const { kind, result } = rendering;
  if (kind === "text") return filled(owner.createDocumentFragment(), [owner.createTextNode(textOf(rendering))]);
  const fragment = result.toFragment(owner);
  return kind === "html" ? filled(owner.createDocumentFragment(), unwrapped(fragment)) : fragment;
}

/** Builds the result as a new document of the same DOM as `like`. The stylesheet must have been run with `raw`. */
export function builtDocument(rendering: Rendering, like: Document): Node {
  const { kind, result } = rendering;
  const document = emptyDocument(like, kind !== "xml");
  const html = (name: string, ...children: Node[]): Node =>
    filled(document.createElementNS(XHTML_NAMESPACE, name), children);
  const page = (content: Node): Node => filled(document, [html("html", html("head"), html("body", content))]);
  if (kind === "text") return page(html("pre", builtFragment(rendering, document)));
  const fragment = result.toFragment(document);
  const nodes = childrenOf(fragment).filter((node) => node.nodeType !== NodeType.TEXT || !isWhitespace(node.data));
  const roots = nodes.filter((node) => isElement(node) || node.nodeType === NodeType.TEXT);
  const hasRoot = roots.length === 1 && isElement(roots[0]);
  if (kind === "html" && !(hasRoot && roots[0].localName === "html")) {
    return page(filled(document.createDocumentFragment(), unwrapped(fragment)));
  }
  if (hasRoot) return filled(document, nodes);
  return fail("SEPM0004", "An XML document needs one root element and no text beside it. Use transformToFragment");
}

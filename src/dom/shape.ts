/** The W3C DOM, as far as Jute uses it. A node is known by its shape, so that any implementation will do. */

/** A node of any W3C DOM: a browser's, `@xmldom/xmldom`'s or `linkedom`'s, for example. */
export interface DomNode {
  /** 1 for an element, 9 for a document, and so on. */
  readonly nodeType: number;
  /** The qualified name, or one such as `#text`. */
  readonly nodeName: string;
  /** Never called. It tells a node from data that has the same fields. */
  cloneNode(deep?: boolean): unknown;
}

/** A document of any W3C DOM, whose fragments have the type `Fragment`. */
export interface DomDocument<Fragment = DomNode> extends DomNode {
  /** Makes an empty fragment. */
  createDocumentFragment(): Fragment;
}

export const NodeType = {
  ELEMENT: 1,
  ATTRIBUTE: 2,
  TEXT: 3,
  CDATA_SECTION: 4,
  PROCESSING_INSTRUCTION: 7,
  COMMENT: 8,
  DOCUMENT: 9,
  DOCUMENT_FRAGMENT: 11,
} as const;

/** The members of every kind of node in one type. Those that are optional are missing from some implementations. */
export interface Node extends DomNode {
  readonly parentNode: Node | null;
  readonly ownerDocument: Document | null;
  readonly childNodes: ArrayLike<Node>;
  readonly localName: string;
  /** Undefined in a DOM that knows nothing of namespaces, as `linkedom`'s. */
  readonly prefix?: string | null;
  readonly namespaceURI?: string | null;
  readonly attributes: ArrayLike<Node>;
  readonly ownerElement?: Node | null;
  /** The value of an attribute. */
  readonly value: string;
  /** The content of a text node, a comment or a processing instruction. */
  readonly data: string;
  /** The fragment that holds the children of an HTML `template` element. */
  readonly content?: Node;
  /** The line at which `@xmldom/xmldom` found the node. */
  readonly lineNumber?: number;
  readonly columnNumber?: number;
  appendChild(child: Node): Node;
  removeChild(child: Node): Node;
  setAttribute(name: string, value: string): void;
  setAttributeNS(uri: string | null, name: string, value: string): void;
}

export interface Document extends Node {
  readonly contentType?: string;
  readonly documentURI?: string;
  createDocumentFragment(): Node;
  createElement(name: string): Node;
  createElementNS(uri: string | null, name: string): Node;
  createTextNode(data: string): Node;
  createComment(data: string): Node;
  createProcessingInstruction?(target: string, data: string): Node;
}

export function isDomNode(value: unknown): value is Node {
  const node = value as Partial<DomNode> | null | undefined;
  return typeof node?.nodeType === "number" && typeof node.cloneNode === "function";
}

/** Whether a value is a `NodeList` or an `HTMLCollection`. */
export function isDomList(value: object): value is ArrayLike<Node> {
  return "item" in value && typeof value.item === "function" && "length" in value &&
    Array.from(value as ArrayLike<unknown>).every(isDomNode);
}

export function isDomDocument(value: unknown): value is Document {
  return isDomNode(value) && value.nodeType === NodeType.DOCUMENT;
}

export function documentOf(node: Node): Document {
  return node.ownerDocument ?? node as Document;
}

/** The address that a node's document was loaded from, if any. */
export function addressOf(node: Node): string | undefined {
  const uri = documentOf(node).documentURI;
  return uri && !uri.startsWith("about:") ? uri.split("#")[0] : undefined;
}

/** Whether a document is an HTML one, as opposed to XML or XHTML. Only there are names reported in upper case. */
export function isHtmlDocument(document: Document): boolean {
  return document.contentType ? document.contentType === "text/html" : document.createElement?.("a").nodeName === "A";
}

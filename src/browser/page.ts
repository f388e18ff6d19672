/**
 * The page that the code runs in. This is the only place where the library reaches for its host, and only
 * `XSLTProcessor` comes here: the standard interface has no way to be handed a parser or a resolver.
 */
import { type Document, isHtmlDocument, type Node, NodeType } from "../dom/shape.ts";
import type { Resource } from "../xml/resolver.ts";

interface Request {
  readonly status: number;
  readonly responseText: string;
  readonly responseURL: string;
  open(method: "GET", uri: string, isAsync: false): void;
  overrideMimeType(type: string): void;
  send(): void;
}

interface BrowserDocument extends Document {
  readonly baseURI: string;
  readonly xmlEncoding?: string | null;
  readonly implementation: {
    createDocument(uri: null, name: string): BrowserDocument;
    createHTMLDocument(): BrowserDocument;
  };
  readonly documentElement: Node;
  createRange(): { selectNodeContents(node: Node): void; createContextualFragment(markup: string): Node };
}

/** The members of a browser's window that this class uses. */
interface Host {
  readonly origin: string;
  readonly document: BrowserDocument;
  readonly DOMParser: new () => { parseFromString(markup: string, type: string): BrowserDocument };
  readonly XMLSerializer: new () => { serializeToString(node: Node): string };
  readonly XMLHttpRequest: new () => Request;
}

const HOST_MEMBERS: readonly (keyof Host)[] = ["document", "DOMParser", "XMLSerializer", "XMLHttpRequest"];
const DOCUMENT_TYPE = 10;

/**
 * Recovers the bytes of a response. A synchronous request in a page can give only text. The encoding x-user-defined
 * keeps each byte above ASCII as a character from U+F780 on, unless the content has a byte order mark, and then the
 * text is right as it is.
 */
function contentOf(text: string): string | Uint8Array {
  if (!/[\uF780-\uF7FF]/.test(text) || /[\x80-\uF77F\uF800-\uFFFF]/.test(text)) return text;
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

/** A browser's parsers, and the origin that it loads from. */
export class Page {
  private constructor(private readonly host: Host) {}

  /** The current page, or undefined outside a browser's window. */
  static current(): Page | undefined {
    return HOST_MEMBERS.every((name) => name in globalThis) ? new Page(globalThis as unknown as Host) : undefined;
  }

  /** Whether a node is the browser's own, from any frame, as opposed to one of a library. */
  static isNative(node: Node): boolean {
    return Symbol.toStringTag in node;
  }

  get baseUri(): string {
    return this.host.document.baseURI;
  }

  /** Loads a resource from the page's own origin, with a synchronous request. */
  readonly resolver = (uri: string): Resource | undefined => {
    this.checkOrigin(uri, "it is not of");
    const request = new this.host.XMLHttpRequest();
    request.open("GET", uri, false);
    request.overrideMimeType("text/plain; charset=x-user-defined");
    request.send();
    const { status, responseURL } = request;
    this.checkOrigin(responseURL, "it redirects away from");
    if (status === 404 || status === 410) return undefined;
    if (status < 200 || status > 299) throw new Error(`the server answered ${status}`);
    return { uri: responseURL, content: contentOf(request.responseText) };
  };

  /**
   * The text of a browser's XML document without its doctype, which is much quicker to get than a copy of its nodes.
   * Undefined for any other node.
   */
  markupOf(node: Node): string | undefined {
    const document = node as BrowserDocument;
    if (node.nodeType !== NodeType.DOCUMENT || !Page.isNative(node) || isHtmlDocument(document)) return undefined;
    const serializer = new this.host.XMLSerializer();
    const parts = Array.from(node.childNodes, (child) => {
      return child.nodeType === DOCUMENT_TYPE ? "" : serializer.serializeToString(child);
    });
    // The XML declaration and each part of the prolog get a line each, so that line numbers match those of most files.
    return (document.xmlEncoding ? "\n" : "") + parts.join("\n");
  }

  /** Parses markup to a document whose scripts never run. */
  parseDocument(markup: string, mediaType: string): Node {
    return new this.host.DOMParser().parseFromString(markup, mediaType);
  }

  /** Parses content as that of `body`, or of an XML element. Undefined if it should be XML and is not well-formed. */
  parseFragment(markup: string, isHtml: boolean, owner: Document): Node | undefined {
    const { implementation } = this.host.document;
    const fragment = owner.createDocumentFragment();
    if (isHtml) {
      // Unlike `innerHTML`, this leaves scripts ready to run.
      const scratch = isHtmlDocument(owner) ? owner as BrowserDocument : implementation.createHTMLDocument();
      const range = scratch.createRange();
      range.selectNodeContents(scratch.createElement("body"));
      fragment.appendChild(range.createContextualFragment(markup));
      return fragment;
    }
    try {
      const scratch = Object.assign(implementation.createDocument(null, "fragment").documentElement, {
        innerHTML: markup,
      });
      for (const child of Array.from(scratch.childNodes)) fragment.appendChild(child);
      return fragment;
    } catch (error) {
      if ((error as Error).name === "SyntaxError") return undefined;
      throw error;
    }
  }

  private checkOrigin(uri: string, fault: string): void {
    const { origin } = this.host;
    if (origin !== "null" && new URL(uri).origin === origin) return;
    throw new Error(`${fault} the page's origin, ${origin}. Give XSLTProcessor a resolver to load from elsewhere`);
  }
}

/** Builds a result as DOM nodes. */
import { fail } from "../model/error.ts";
import { Receiver } from "../model/events/receiver.ts";
import { type Rollback, Sink } from "../model/events/sink.ts";
import { XHTML_NAMESPACE, XMLNS_NAMESPACE } from "../model/names/namespace_uris.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import type { QName } from "../model/names/qname.ts";
import type { Sequence } from "../model/sequence.ts";
import { normalizeSequence } from "../serialize/normalization.ts";
import type { OutputParameters } from "../serialize/parameters/parameters.ts";
import { type Document, isHtmlDocument, type Node } from "./shape.ts";

/** The elements at which an HTML parser changes to another namespace. */
const FOREIGN_ROOTS: Readonly<Record<string, string>> = {
  svg: "http://www.w3.org/2000/svg",
  math: "http://www.w3.org/1998/Math/MathML",
};

interface OpenNode {
  readonly element: Node;
  /** The node that the element's children are appended to: the element itself, or the content of a template. */
  readonly content: Node;
  readonly namespaces: Namespaces;
  /** The namespace that is given to child elements that are in no namespace. */
  readonly impliedUri: string;
}

class DomBuilder extends Sink {
  /** The innermost open element, or the fragment. */
  declare private current: OpenNode;
  private readonly ancestors: OpenNode[] = [];
  /** Text comes in pieces, and should be one node. */
  private pendingText = "";

  constructor(private readonly document: Document, fragment: Node, impliedUri: string) {
    super();
    this.current = { element: fragment, content: fragment, namespaces: Namespaces.NONE, impliedUri };
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    const parent = this.current;
    const { local } = name;
    const isImplied = name.uri === "" && parent.impliedUri !== "";
    const uri = !isImplied ? name.uri : Object.hasOwn(FOREIGN_ROOTS, local) ? FOREIGN_ROOTS[local] : parent.impliedUri;
    const isHtml = isImplied && uri === XHTML_NAMESPACE;
    const element = this.document.createElementNS(uri || null, isHtml ? local.toLowerCase() : name.lexical);
    this.append(element);
    // A prefix may be used in a value, and some DOMs write only the declarations that they were given.
    for (const [prefix, bound] of namespaces.declarationsSince(parent.namespaces)) {
      if (prefix === "" ? isImplied : bound === "") continue;
      element.setAttributeNS(XMLNS_NAMESPACE, prefix === "" ? "xmlns" : `xmlns:${prefix}`, bound);
    }
    // linkedom's templates have a `content` too, but write only their own children.
    const content = local === "template" && element.prefix !== undefined ? element.content ?? element : element;
    const impliedUri = !isImplied ? parent.impliedUri : local === "foreignObject" ? XHTML_NAMESPACE : uri;
    this.ancestors.push(parent);
    this.current = { element, content, namespaces, impliedUri };
  }

  override attribute(name: QName, value: string): void {
    const { element } = this.current;
    if (name.uri === "") element.setAttribute(name.local, value);
    else element.setAttributeNS(name.uri, name.lexical, value);
  }

  override endElement(): void {
    this.flush();
    const parent = this.ancestors.pop();
    if (!parent) throw new Error("An element was ended that had not been started");
    this.current = parent;
  }

  override text(value: string): void {
    this.pendingText += value;
  }

  override comment(value: string): void {
    this.append(this.document.createComment(value));
  }

  override processingInstruction({ local }: QName, value: string): void {
    this.append(
      this.document.createProcessingInstruction?.(local, value) ??
        fail("SERE0003", `This DOM has no processing instructions, so it cannot hold <?${local}?>. Use the output`),
    );
  }

  override mark(): Rollback {
    throw new Error("A DOM is built from a finished result, which is never rolled back");
  }

  flush(): void {
    if (this.pendingText !== "") this.current.content.appendChild(this.document.createTextNode(this.pendingText));
    this.pendingText = "";
  }

  private append(node: Node): void {
    this.flush();
    this.current.content.appendChild(node);
  }
}

/**
 * The items of a result as a fragment of a document. In an HTML document, elements in no namespace become HTML ones,
 * unless the output method is xml.
 */
export function buildFragment(
  items: Sequence,
  { method, itemSeparator }: Pick<OutputParameters, "method" | "itemSeparator">,
  document: Document,
): Node {
  const fragment = document.createDocumentFragment();
  const isHtml = method !== "xml" && isHtmlDocument(document);
  const builder = new DomBuilder(document, fragment, isHtml ? XHTML_NAMESPACE : "");
  normalizeSequence(items, itemSeparator, new Receiver(builder));
  builder.flush();
  return fragment;
}

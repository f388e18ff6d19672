/** Copies a DOM into a tree. A DOM can change and a tree cannot, so a copy serves one call of the API. */
import { fail, type Location } from "../model/error.ts";
import { NamespaceFixUp } from "../model/events/namespace_fix_up.ts";
import { XHTML_NAMESPACE } from "../model/names/namespace_uris.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import { QName } from "../model/names/qname.ts";
import { ATTRIBUTE, COMMENT, ELEMENT, NAMESPACE, PROCESSING_INSTRUCTION, TEXT } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import { pathOf } from "../model/tree/node_properties.ts";
import { leafNode } from "../model/tree/small_trees.ts";
import { TreeBuilder } from "../model/tree/tree_builder.ts";
import { isWhitespace } from "../model/whitespace.ts";
import { declaredPrefix, NameReader } from "./names.ts";
import { addressOf, documentOf, isHtmlDocument, type Node, NodeType } from "./shape.ts";

const isContainer = ({ nodeType }: Node): boolean =>
  nodeType === NodeType.DOCUMENT || nodeType === NodeType.DOCUMENT_FRAGMENT;
const parentOf = (node: Node): Node | null | undefined => node.ownerElement ?? node.parentNode;

function withDeclarations(outer: Namespaces, attributes: readonly Node[]): Namespaces {
  return attributes.reduce((namespaces, attribute) => {
    const prefix = declaredPrefix(attribute);
    return prefix === undefined ? namespaces : namespaces.with(prefix, attribute.value);
  }, outer);
}

/** The namespaces that are declared around a node. */
function declaredAround(node: Node): Namespaces {
  const ancestors: Node[] = [];
  for (let up = parentOf(node); up?.nodeType === NodeType.ELEMENT; up = up.parentNode) ancestors.push(up);
  return ancestors.reduceRight((outer, up) => withDeclarations(outer, Array.from(up.attributes)), Namespaces.NONE);
}

/** A node whose children are being copied. */
interface OpenNode {
  readonly children: ArrayLike<Node>;
  readonly namespaces: Namespaces;
  readonly isDocument: boolean;
  next: number;
}

/** A copy, as a tree, of one DOM node and all its descendants. */
class Copy {
  declare readonly root: XdmNode;
  declare private readonly builder: TreeBuilder;
  declare private readonly names: NameReader;
  /** The DOM nodes that were copied, and in `rows` the row of each. Adjacent text nodes share one row. */
  private readonly nodes: Node[] = [];
  private readonly rows: number[] = [];
  private rowsByNode: Map<Node, number> | undefined = undefined;

  /** @param asText Whether to give what parsing the node's markup would: a document, with HTML in no namespace. */
  constructor(top: Node, uri: string | undefined, asText: boolean) {
    const isHtml = isHtmlDocument(documentOf(top));
    const isDocument = asText || isContainer(top);
    this.names = new NameReader(isHtml, isHtml && asText ? XHTML_NAMESPACE : undefined);
    this.builder = new TreeBuilder(uri);
    if (isDocument) this.builder.startDocument();
    if (isContainer(top)) this.record(top);
    this.copy({
      children: isContainer(top) ? top.childNodes : [top],
      namespaces: declaredAround(top),
      isDocument: top.nodeType === NodeType.DOCUMENT,
      next: 0,
    });
    this.root = this.builder.finish();
    this.root.tree.details = { locate: (row) => this.locate(row, uri) };
  }

  /** The node that stands for a DOM node, if any does. */
  find(node: Node): XdmNode | undefined {
    if (node === this.nodes[0]) return this.root;
    this.rowsByNode ??= new Map(this.nodes.map((copied, i) => [copied, this.rows[i]]));
    const row = this.rowsByNode.get(node);
    const { tree } = this.root;
    return row === undefined ? undefined : new XdmNode(tree, tree.root + row);
  }

  /** The location of a row. Most DOMs do not record line numbers, in which case a path identifies the node. */
  private locate(row: number, module: string | undefined): Location {
    const { lineNumber: line, columnNumber: column } = this.nodes[this.rows.indexOf(row)] ?? {};
    const { tree } = this.root;
    if (line !== undefined) return { module, line, column };
    return { module: `${module ?? ""}#xpointer(${pathOf(new XdmNode(tree, tree.root + row))})` };
  }

  /** Notes that the last row stands for a node. */
  private record(node: Node): void {
    this.nodes.push(node);
    this.rows.push(this.builder.size - 1);
  }

  private copy(outermost: OpenNode): void {
    const open = [outermost];
    for (let parent: OpenNode | undefined = outermost; parent; parent = open.at(-1)) {
      const node = parent.children[parent.next++];
      if (!node) {
        if (open.pop() !== outermost) this.builder.endElement();
      } else if (node.nodeType === NodeType.ELEMENT) open.push(this.startElement(node, parent.namespaces));
      else if (this.addLeaf(node, parent.isDocument)) this.record(node);
    }
  }

  private startElement(element: Node, outer: Namespaces): OpenNode {
    const { builder, names } = this;
    const all = Array.from(element.attributes);
    const declared = withDeclarations(outer, all);
    const fixUp = new NamespaceFixUp(Namespaces.NONE, undefined, declared);
    const name = fixUp.element(names.nameOf(element, declared));
    const attributes = all.filter((attribute) => declaredPrefix(attribute) === undefined);
    const attributeNames = attributes.map((attribute) => fixUp.attribute(names.nameOf(attribute, declared)));
    const namespaces = fixUp.finish();
    builder.startElement(name, namespaces);
    this.record(element);
    attributes.forEach((attribute, i) => {
      builder.attribute(attributeNames[i], attribute.value, 0);
      this.record(attribute);
    });
    const isTemplate = name.local === "template" && element.childNodes.length === 0;
    const children = (isTemplate ? element.content ?? element : element).childNodes;
    return { children, namespaces, isDocument: false, next: 0 };
  }

  /**
   * Copies a node that cannot have children. Returns false if the data model has no such node: a doctype, empty text,
   * or the XML declaration and whitespace that xmldom keeps from the prolog.
   */
  private addLeaf({ nodeType, nodeName, data }: Node, inDocument: boolean): boolean {
    if (nodeType === NodeType.TEXT || nodeType === NodeType.CDATA_SECTION) {
      if (data === "" || (inDocument && isWhitespace(data))) return false;
      this.builder.text(data);
    } else if (nodeType === NodeType.COMMENT) this.builder.comment(data);
    else if (nodeType === NodeType.PROCESSING_INSTRUCTION && nodeName !== "xml") {
      this.builder.processingInstruction(this.names.name("", nodeName, ""), data);
    } else return false;
    return true;
  }
}

/** Converts a DOM node that has no row in a copied tree to a parentless node. */
function loneNode(node: Node): XdmNode {
  const { nodeType, nodeName, data } = node;
  const prefix = declaredPrefix(node);
  switch (nodeType) {
    case NodeType.ATTRIBUTE: {
      if (prefix !== undefined) return leafNode(NAMESPACE, node.value, new QName("", prefix));
      return leafNode(ATTRIBUTE, node.value, new NameReader(false).nameOf(node, Namespaces.NONE));
    }
    case NodeType.TEXT:
    case NodeType.CDATA_SECTION:
      return leafNode(TEXT, data);
    case NodeType.COMMENT:
      return leafNode(COMMENT, data);
    case NodeType.PROCESSING_INSTRUCTION:
      return leafNode(PROCESSING_INSTRUCTION, data, new QName("", nodeName));
    default:
      return fail("XPTY0004", `A DOM node of type ${nodeType} has no counterpart in XPath. Pass its document`);
  }
}

/**
 * The copies made during one call of the API. Nodes of the same DOM tree become nodes of the same tree, so they keep
 * their ancestors and their order.
 */
export class DomCopies {
  private copies: Map<Node, Copy> | undefined = undefined;

  /** @param uri The URI of the node's document, which overrides the address that the document was loaded from. */
  nodeFor(node: Node, uri?: string): XdmNode {
    let top = node;
    for (let up = parentOf(top); up; up = parentOf(top)) top = up;
    if (!isContainer(top) && top.nodeType !== NodeType.ELEMENT) return loneNode(node);
    const copies = this.copies ??= new Map();
    if (!copies.has(top)) copies.set(top, new Copy(top, uri ?? addressOf(top), false));
    const copy: Copy = copies.get(top);
    if (uri !== undefined) {
      copy.root.tree.baseUri = uri;
      if (isContainer(top)) copy.root.tree.documentUri = uri;
    }
    return copy.find(node) ?? loneNode(node);
  }
}

/** The document that parsing a node's markup would give. */
export function copyAsDocument(node: Node, uri: string | undefined): XdmNode {
  const { root } = new Copy(node, uri, true);
  const roots = root.children().filter(({ kind }) => kind === ELEMENT);
  const hasText = root.children().some(({ kind, stringValue }) => kind === TEXT && !isWhitespace(stringValue));
  if (roots.length === 1 && !hasText) return root;
  return fail(
    "FODC0002",
    `Expected a document, an element, or a fragment with one element, but found ${node.nodeName}`,
  );
}

/** Trees of a fixed shape, which need no builder. */
import { XML_NAMESPACE } from "../names/namespace_uris.ts";
import { Namespaces } from "../names/namespaces.ts";
import { QName } from "../names/qname.ts";
import { annotationOf, Annotations, type TypeAnnotation } from "./annotations.ts";
import {
  ATTRIBUTE,
  Columns,
  DOCUMENT,
  IS_ID,
  IS_IDREFS,
  NAME_SHIFT,
  NAMESPACE,
  type NodeKind,
  settleSpan,
  TEXT,
} from "./columns.ts";
import { XdmNode } from "./node.ts";
import { NO_BYTES, Tree } from "./tree.ts";

/** The name of the nodes that have none. */
export const NO_NAME: QName = new QName("", "");

const NO_NAMES = [NO_NAME];
const NO_SCOPES = [Namespaces.NONE];
const NO_STRINGS: string[] = [];

// All these trees share one set of columns. Row k, for each kind k of leaf, is a parentless node whose value is the
// first string. Row 0 is an empty document, and this row is a document with one text node.
const TEXT_DOCUMENT = NAMESPACE + 1;
const sharedColumns = new Columns(TEXT_DOCUMENT + 2);
sharedColumns.tags.set([0, 1, 2, 3, 4, 5, 6, DOCUMENT, TEXT]);
sharedColumns.parents.fill(-1).set([TEXT_DOCUMENT], TEXT_DOCUMENT + 1);
sharedColumns.starts.fill(~0);
sharedColumns.ends[0] = 1;
sharedColumns.ends[TEXT_DOCUMENT] = TEXT_DOCUMENT + 2;

/** A parentless attribute, text, comment, processing-instruction or namespace node. */
export function leafNode(kind: NodeKind, value: string, name?: QName): XdmNode {
  return new XdmNode(new Tree(sharedColumns, kind, name ? [name] : NO_NAMES, NO_SCOPES, [value], NO_BYTES), kind);
}

/** A parentless text node whose value stays in a source, undecoded. */
export function spanNode(source: Uint8Array, start: number, end: number): XdmNode {
  const { columns, root } = settleSpan(start, end);
  return new XdmNode(new Tree(columns, root, NO_NAMES, NO_SCOPES, NO_STRINGS, source), root);
}

/** A document node that holds only this text. */
export function textDocument(text: string, baseUri: string | undefined): XdmNode {
  const root = text === "" ? 0 : TEXT_DOCUMENT;
  const tree = new Tree(sharedColumns, root, NO_NAMES, NO_SCOPES, [text], NO_BYTES);
  tree.baseUri = baseUri;
  return new XdmNode(tree, root);
}

const namespaceNodesByRow = (): Map<number, XdmNode[]> => new Map();

/** The namespace nodes of an element. They are made on first use, as a tree of their own that the element owns. */
export function namespaceNodes(element: XdmNode): readonly XdmNode[] {
  const made = element.tree.memo(namespaceNodesByRow);
  let nodes = made.get(element.row);
  if (nodes) return nodes;
  const bindings = [["xml", XML_NAMESPACE], ...element.namespaces.bindings];
  const columns = new Columns(bindings.length);
  const names = bindings.map(([prefix]) => new QName("", prefix));
  const tree = new Tree(columns, 0, names, NO_SCOPES, bindings.map(([, uri]) => uri), NO_BYTES);
  tree.owner = element;
  nodes = bindings.map((_, row) => {
    columns.tags[row] = NAMESPACE | row << NAME_SHIFT;
    columns.parents[row] = -1;
    columns.starts[row] = ~row;
    return new XdmNode(tree, row);
  });
  made.set(element.row, nodes);
  return nodes;
}

/** The one-row columns of parentless attributes, by type and then by flags. They never change, so they are shared. */
const attributeColumns = new WeakMap<TypeAnnotation, Annotations[]>();

/** A parentless attribute with a type. @param flags `IS_ID` and `IS_IDREFS`. */
export function typedAttribute(name: QName, value: string, type: TypeAnnotation | undefined, flags: number): XdmNode {
  const node = leafNode(ATTRIBUTE, value, name);
  if (type === undefined && flags === 0) return node;
  const byFlags = (type && attributeColumns.get(type)) ?? [];
  if (!byFlags[flags]) {
    byFlags[flags] = new Annotations();
    byFlags[flags].set(0, type, flags);
    if (type) attributeColumns.set(type, byFlags);
  }
  node.tree.annotations = byFlags[flags];
  return node;
}

/** A parentless copy of an attribute, which keeps the original's ID and IDREF flags. */
export function attributeCopy(node: XdmNode, keepsType = true): XdmNode {
  const { tree, row } = node;
  const flags = tree.tags[row] | (tree.annotations?.flagsOf(row - tree.root) ?? 0);
  return typedAttribute(
    node.name,
    node.stringValue,
    keepsType ? annotationOf(node) : undefined,
    flags & (IS_ID | IS_IDREFS),
  );
}

/** Copies that keep the values of accumulators: `fn:copy-of` and `fn:snapshot` (XSLT 18.3 and 18.4). */
import { Receiver } from "../../model/events/receiver.ts";
import { replay, replayAttribute } from "../../model/events/replay.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import type { TypeAnnotation } from "../../model/tree/annotations.ts";
import { ATTRIBUTE, DOCUMENT, NAMESPACE } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import { namespaceNodes } from "../../model/tree/small_trees.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { checkKeepsMeaning } from "../../validation/xsd/typed_nodes/typing.ts";
import { copyAccumulators } from "../components/accumulator.ts";

/** The base URI that a parentless copy starts from, so that its own `xml:base` is not applied twice. */
function inheritedBaseUri(node: XdmNode): string | undefined {
  const { parent } = node;
  return parent ? baseUriOf(parent) : node.tree.baseUri;
}

function keepUnparsedEntities(original: XdmNode, copy: XdmNode): void {
  const unparsedEntities = original.tree.details?.unparsedEntities;
  if (unparsedEntities) copy.tree.details = { unparsedEntities };
}

/** The root of a type's hierarchy, which is `xs:anyType`. */
function topOf(type: TypeAnnotation): TypeAnnotation {
  return type.base ? topOf(type.base) : type;
}

/** A parentless deep copy. */
export function copyOf(node: XdmNode, run: Run): XdmNode {
  if (node.kind === ATTRIBUTE) checkKeepsMeaning(node);
  const out = new Receiver();
  out.copy(node, inheritedBaseUri(node));
  const copy = out.items[0] as XdmNode;
  if (node.kind === DOCUMENT) keepUnparsedEntities(node, copy);
  copyAccumulators(run, node, copy);
  return copy;
}

/** A deep copy that has copies of the original's ancestors, each with its attributes but no other children. */
export function snapshot(node: XdmNode, run: Run): XdmNode {
  const { kind, parent } = node;
  if (!parent) return copyOf(node, run);
  const { tree } = parent;
  const builder = new TreeBuilder(tree.baseUri);
  const ancestors: number[] = [];
  const starts: number[] = [];
  for (let row = parent.row; row >= 0; row = tree.parents[row]) ancestors.push(row);
  for (const row of ancestors.reverse()) {
    starts.push(builder.size);
    if (tree.kind(row) === DOCUMENT) builder.startDocument();
    else builder.startElement(tree.name(row), tree.namespaces(row));
    // An ancestor has lost some of its content, and with it its type (XSLT 18.4).
    const type = tree.annotations?.typeOf(row - tree.root);
    if (type) builder.annotateElement(topOf(type), 0);
    for (let i = row + 1, end = tree.afterAttributes(row); i < end; i++) {
      replayAttribute(tree, i, tree.name(i), builder);
    }
  }
  const childStart = builder.size;
  const isChild = kind !== ATTRIBUTE && kind !== NAMESPACE;
  if (isChild) replay(tree, node.row, tree.after(node.row), Namespaces.NONE, builder);
  for (const row of ancestors) if (tree.kind(row) !== DOCUMENT) builder.endElement();
  const root = builder.finish();
  const copyAt = (offset: number): XdmNode => new XdmNode(root.tree, root.row + offset);
  keepUnparsedEntities(parent, root);
  const child = copyAt(childStart);
  const parentCopy = copyAt(starts.at(-1)!);
  copyAccumulators(run, isChild ? node : parent, child, new Map(starts.map((at, i) => [root.row + at, ancestors[i]])));
  if (isChild) return child;
  return kind === NAMESPACE
    ? namespaceNodes(parentCopy)[node.row]
    : new XdmNode(root.tree, parentCopy.row + node.row - parent.row);
}

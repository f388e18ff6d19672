import { TEXT } from "../model/columns.ts";
import { XdmNode } from "../model/node.ts";
import type { QName } from "../model/qname.ts";
import { isWhitespace } from "../model/whitespace.ts";
import { stripDocument } from "../xml/strip_space.ts";

/** The counterpart of a node in a copy of its tree with whitespace stripped (XSLT 4.4). */
export function stripSpaceAround(node: XdmNode, stripSpace: ((element: QName) => boolean) | undefined): XdmNode {
  const { tree } = node;
  if (!stripSpace || tree.owner || tree.after(tree.root) === tree.root + 1) return node;
  const stripped = stripDocument(node.root, stripSpace).tree;
  // The copy has the same rows, less some whitespace.
  let row = stripped.root;
  for (let original = tree.root; original < node.row; original++) {
    if (!wasDropped(original, row)) row++;
  }
  return wasDropped(node.row, row) ? node : new XdmNode(stripped, row);

  function wasDropped(original: number, row: number): boolean {
    if (tree.kind(original) !== TEXT || !isWhitespace(tree.value(original))) return false;
    return row >= stripped.after(stripped.root) || stripped.kind(row) !== TEXT ||
      depthOf(stripped.parents, row) !== depthOf(tree.parents, original);
  }
}

function depthOf(parents: Int32Array, row: number): number {
  let depth = 0;
  for (; row >= 0; row = parents[row]) depth++;
  return depth;
}

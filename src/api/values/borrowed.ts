/**
 * A source that is given as bytes is parsed in place, since a copy would cost time and memory. The caller may reuse
 * those bytes once the call has returned, so a tree whose nodes are handed to the caller is first moved to a copy.
 */
import { BigRange } from "../../expressions/operators/range.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { replay } from "../../model/events/replay.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { IntegerRange, type Sequence, toArray } from "../../model/sequence.ts";
import { isBorrowed, lastingCopy } from "../../model/tree/borrowed_bytes.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";

/** Makes a tree independent of the caller's bytes. */
export function detach(tree: Tree): void {
  const { source } = tree;
  if (tree.owner) detach(tree.owner.tree);
  if (isBorrowed(source)) Object.assign(tree, { source: lastingCopy(source) });
}

/** Makes the tree of every node in a value independent of the caller's bytes. */
export function detachAll(value: Sequence): void {
  const pending = [value];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next instanceof IntegerRange || next instanceof BigRange) continue;
    for (const item of toArray(next)) {
      if (item instanceof XdmNode) detach(item.tree);
      else if (item instanceof XdmArray) { for (const member of item.members) pending.push(member); }
      else if (item instanceof XdmMap) { for (const [, member] of item.entries()) pending.push(member); }
    }
  }
}

/**
 * Makes a constructed document, such as a message, independent of the caller's bytes. Only its own text is copied, not
 * the whole source.
 */
export function detachedDocument(document: XdmNode): XdmNode {
  const { tree, row } = document;
  if (!isBorrowed(tree.source)) return document;
  const builder = new TreeBuilder(tree.baseUri).startDocument();
  builder.adopts(new Uint8Array());
  replay(tree, row + 1, tree.after(row), Namespaces.NONE, builder);
  return builder.finish();
}

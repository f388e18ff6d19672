import { replayType } from "../../model/events/replay.ts";
import { IS_ID, IS_IDREFS } from "../../model/tree/columns.ts";
import type { Tree } from "../../model/tree/tree.ts";
import type { TreeBuilder } from "../../model/tree/tree_builder.ts";

/**
 * Copies the spine of a segment: an open element and its ancestors, with their attributes. The copies are left open in
 * a builder that has only its document node, and do not refer to the source's bytes. For each row of the builder,
 * returns the row that it copies, counted from the root.
 */
export function copySpine(tree: Tree, innermost: number, builder: TreeBuilder): number[] {
  const { root } = tree;
  const elements: number[] = [];
  const copied = [0];
  for (let row = innermost; row !== root; row = tree.parents[row]) elements.push(row);
  for (const element of elements.reverse()) {
    builder.startElement(tree.name(element), tree.namespaces(element));
    replayType(tree, element, builder);
    copied.push(element - root);
    for (let row = element + 1, end = tree.afterAttributes(element); row < end; row++) {
      builder.attribute(tree.name(row), tree.value(row), tree.tags[row] & (IS_ID | IS_IDREFS));
      const type = tree.annotations?.typeOf(row - root);
      if (type) builder.annotateAttribute(type);
      copied.push(row - root);
    }
  }
  return copied;
}

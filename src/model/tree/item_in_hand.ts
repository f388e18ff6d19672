import { XsltError } from "../error.ts";
import type { Item } from "../sequence.ts";
import { XdmNode } from "./node.ts";
import { locationOf, pathOf } from "./node_properties.ts";

/**
 * Tells a caught exception which item was being processed. It keeps the innermost that is a node of a document that was
 * read, since the nodes of a temporary tree are in no file.
 */
export function whileProcessing<T>(error: T, item: Item | undefined): T {
  if (!(error instanceof XsltError && item instanceof XdmNode)) return error;
  const { documentUri, details, placement } = item.tree;
  if (documentUri === undefined && !details?.locate && !placement) return error;
  error.noteSource(item, () => {
    const { module, line, column } = locationOf(item);
    return { module, line, column, path: pathOf(item) };
  });
  return error;
}

/**
 * A stylesheet that validates a document searches repeatedly for nodes that a good document does not have. A tree lists
 * its names, so a search for a name that is not among them can be skipped.
 */
import { DOCUMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import type { Evaluator } from "../expression.ts";

/** Searching a tree with fewer rows than this is quicker than collecting its names. */
const FEWEST_ROWS = 128;

const keysOf = (tree: Tree): ReadonlySet<string> => new Set(tree.names.map(({ key }) => key));

function isKnownToLack(tree: Tree, key: string): boolean {
  const { root } = tree;
  return tree.kind(root) === DOCUMENT && tree.after(root) - root >= FEWEST_ROWS && !tree.memo(keysOf).has(key);
}

/** Guards a search for an element or attribute of one name, which stays in the context node's document and cannot fail there. */
export function unlessAbsent(key: string, search: Evaluator<boolean>): Evaluator<boolean> {
  return (context) => !(context.item instanceof XdmNode && isKnownToLack(context.item.tree, key)) && search(context);
}

import type { Expression } from "../../../expressions/expression.ts";
import { Depends } from "../../../expressions/traits.ts";
import type { Tree } from "../../../model/tree/tree.ts";
import type { Context } from "../../../dynamic_context/context.ts";

/** Works something out about a node. */
export type RowFunction<T> = (tree: Tree, row: number, context: Context) => T;

/**
 * Remembers, for the rest of a run, what a function of a node returns. This is what keeps a pattern that counts
 * siblings or searches a selection from doing so again for every node.
 * @param basis What the function evaluates. Nothing is remembered if that depends on local variables.
 */
export function memoized<T>(basis: Expression, compute: RowFunction<T>): RowFunction<T> {
  if (basis.dependencies & (Depends.VARIABLES | Depends.NEW_NODES)) return compute;
  const byTree = (): WeakMap<Tree, Map<number, T>> => new WeakMap();
  return (tree, row, context) => {
    const trees = context.run.store(byTree);
    let rows = trees.get(tree);
    if (!rows) {
      rows = new Map();
      trees.set(tree, rows);
    }
    let value = rows.get(row);
    if (value === undefined) {
      value = compute(tree, row, context);
      rows.set(row, value);
    }
    return value;
  };
}

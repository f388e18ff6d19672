/** How the nodes of a copy know the lines and columns of the nodes that they were copied from. */
import type { Location } from "../error.ts";
import { countBelow } from "../sorted.ts";
import { ATTRIBUTE, TEXT } from "./columns.ts";
import type { XdmNode } from "./node.ts";
import type { Locate, Tree } from "./tree.ts";

/** The origins of the rows of a tree that is put together from others. It does not keep those trees alive. */
export class RowOrigins {
  /** A stretch is some consecutive rows that come from consecutive rows of one tree. These are their first rows. */
  private readonly firstRows: number[] = [];
  private readonly stretches: { readonly locate: Locate | undefined; readonly shift: number }[] = [];

  /** Records that `row`, counted from the root, is a copy of the row `from` of another tree. Rows must not descend. */
  add(row: number, tree: Tree, from: number): void {
    const locate = tree.details?.locate;
    const shift = from - tree.root - row;
    const last = this.stretches.at(-1);
    if (last && last.locate === locate && last.shift === shift) return;
    this.firstRows.push(row);
    this.stretches.push({ locate, shift });
  }

  readonly locate = (row: number, offset?: number): Location => {
    const stretch = this.stretches[countBelow(this.firstRows, row + 1) - 1];
    return stretch?.locate?.(row + stretch.shift, offset) ?? {};
  };
}

/**
 * Locates the nodes of a copy that differs from its original only in having gained or lost attributes and text, as a
 * validated one does. A node that was added is located at its parent.
 */
export function locateInOriginal(copy: Tree, original: XdmNode): Locate | undefined {
  const { tree } = original;
  const locate = tree.details?.locate;
  let rows: Int32Array | undefined;
  return locate && ((row, offset) => {
    rows ??= originalRows(copy, original);
    return locate(rows[row] - tree.root, offset);
  });
}

function originalRows(copy: Tree, { tree, row: top }: XdmNode): Int32Array {
  const rows = new Int32Array(copy.after(copy.root) - copy.root);
  const end = tree.after(top);
  const mayDiffer = (kind: number): boolean => kind === ATTRIBUTE || kind === TEXT;
  // The last row of the original that has been matched, among the kinds of node that both trees have in equal number.
  let matched = top;
  rows[0] = top;
  for (let i = 1; i < rows.length; i++) {
    const row = copy.root + i;
    const kind = copy.kind(row);
    const parent = rows[copy.parents[row] - copy.root];
    const { key } = copy.name(row);
    let next = matched + 1;
    rows[i] = parent;
    for (; next < end && mayDiffer(tree.kind(next)); next++) {
      if (tree.kind(next) === kind && tree.parents[next] === parent && tree.name(next).key === key) rows[i] = next;
    }
    if (!mayDiffer(kind)) rows[i] = matched = next;
  }
  return rows;
}

import { countBelow } from "../../model/sorted.ts";

/** The numbers that the rows of a projection have in the whole document. It notes only where nodes were dropped. */
export class Ordinals {
  /** Ascending, the rows that follow a gap; and for each, how many nodes were dropped before it in all. */
  private rows = new Int32Array(16);
  private dropped = new Float64Array(16);
  private count = 1;

  /** Takes the rows in order. */
  add(row: number, ordinal: number): void {
    const { count, rows, dropped } = this;
    if (ordinal - row === dropped[count - 1]) return;
    if (count === rows.length) {
      this.rows = new Int32Array(2 * count);
      this.rows.set(rows);
      this.dropped = new Float64Array(2 * count);
      this.dropped.set(dropped);
    }
    this.rows[count] = row;
    this.dropped[count] = ordinal - row;
    this.count++;
  }

  /** The function from a row to its ordinal, for a tree whose rows start at `root`. */
  finish(root: number): (row: number) => number {
    const rows = this.rows.subarray(0, this.count);
    const { dropped } = this;
    return (row) => row - root + dropped[countBelow(rows, row - root + 1) - 1];
  }
}

/** The indexes that answer `key = value`, `key < value` and so on for all the items of a sequence at once. */
import type { Relation } from "../../model/atomic/relation.ts";
import type { IndexKey } from "./key_encodings.ts";

/**
 * Positions in ascending order. Unless they are already in an array, they are found lazily so that a search can stop
 * early.
 */
export interface Positions {
  some(visit: (position: number) => boolean | void): boolean;
}

/** Positions count from 0, and are added in ascending order. */
export interface Index {
  add(position: number, key: IndexKey): void;
  /** The positions that have a key in the relation to one of the values. */
  find(values: readonly IndexKey[]): Positions;
}

class HashIndex implements Index {
  private readonly lists = new Map<IndexKey, number[]>();

  add(position: number, key: IndexKey): void {
    const positions = this.lists.get(key);
    if (positions) {
      if (positions.at(-1) !== position) positions.push(position);
    } else if (!Number.isNaN(key)) this.lists.set(key, [position]);
  }

  find(values: readonly IndexKey[]): Positions {
    if (values.length === 1) return this.lists.get(values[0]) ?? [];
    return unionOf([...new Set(values)].map((value) => this.lists.get(value)).filter((list) => list !== undefined));
  }
}

/** The positions that are among any of these. */
export function unionOf(parts: readonly Positions[]): Positions {
  return parts.length <= 1 ? parts[0] ?? [] : { some: (visit) => visitMerged(parts, visit) };
}

function firstOf(positions: Positions, n: number): number[] {
  const first: number[] = [];
  positions.some((position) => first.push(position) === n);
  return first;
}

/** The first `n` of all the positions are among the first `n` of each part, so they are merged in growing batches. */
function visitMerged(parts: readonly Positions[], visit: (position: number) => boolean | void): boolean {
  for (let done = 0, n = 4;; done = n, n *= 16) {
    const lists = parts.map((part) => firstOf(part, n));
    const merged = [...new Set(lists.flat())].sort((a, b) => a - b);
    const isWhole = lists.every((list) => list.length < n);
    if (merged.slice(done, isWhole ? undefined : n).some(visit)) return true;
    if (isWhole) return false;
  }
}

/**
 * Holds the least key of each item, which is enough to decide `<`; for `>`, all numbers are negated. A search is a
 * linear scan, since the size of its result tends to be proportional to the number of items anyway.
 */
class OrderIndex implements Index {
  declare private readonly least: Float64Array;

  constructor(size: number, private readonly sign: number, private readonly allowsEqual: boolean) {
    this.least = new Float64Array(size).fill(NaN);
  }

  add(position: number, key: IndexKey): void {
    this.least[position] = lesser(this.least[position], this.sign * (key as number));
  }

  find(values: readonly IndexKey[]): Positions {
    const { least, sign, allowsEqual } = this;
    const bound = -values.reduce<number>((best, value) => lesser(best, -sign * (value as number)), NaN);
    return {
      some(visit) {
        for (let i = 0; i < least.length; i++) {
          if ((allowsEqual ? least[i] <= bound : least[i] < bound) && visit(i)) return true;
        }
        return false;
      },
    };
  }
}

/** The lesser of two numbers, where NaN means that there is no number. */
function lesser(a: number, b: number): number {
  return b < a || Number.isNaN(a) ? b : a;
}

/** An empty index for a sequence of `size` items, and any relation but `ne`. */
export function newIndex(relation: Relation, size: number): Index {
  return relation === "eq" ? new HashIndex() : new OrderIndex(size, relation[0] === "l" ? 1 : -1, relation[1] === "e");
}

import type { Atomic } from "../atomic/atomic_value.ts";
import { isSameId } from "./change_trie.ts";
import { sameKeyOf } from "./same_key.ts";

/** Up to this many keys, a linear search is faster than a hash table. */
export const LONGEST_LINEAR_SEARCH = 8;

/**
 * Distinct keys in order. Maps with the same keys, such as those from one constructor or one JSON array, share them and
 * own only an array of values. Nothing may be added once a map has them.
 */
export class MapKeys {
  private index: Map<unknown, number> | undefined = undefined;

  /** @param ids The result of `sameKeyOf` for each key. */
  constructor(readonly keys: Atomic[] = [], readonly ids: unknown[] = []) {}

  /** The list of these keys, or undefined if two of them are the same key. */
  static of(keys: Iterable<Atomic>): MapKeys | undefined {
    const list = new MapKeys();
    for (const key of keys) {
      const id = sameKeyOf(key);
      if (list.slotOf(id) >= 0) return undefined;
      list.add(key, id);
    }
    return list;
  }

  /** The position of the key with this id, or -1. */
  slotOf(id: unknown): number {
    const ids = this.ids;
    if (ids.length > LONGEST_LINEAR_SEARCH) return (this.index ?? this.buildIndex()).get(id) ?? -1;
    for (let slot = 0; slot < ids.length; slot++) if (isSameId(ids[slot], id)) return slot;
    return -1;
  }

  /** Adds a key that is not yet there. */
  add(key: Atomic, id: unknown): void {
    this.index?.set(id, this.ids.length);
    this.keys.push(key);
    this.ids.push(id);
  }

  private buildIndex(): Map<unknown, number> {
    const index = this.index = new Map<unknown, number>();
    this.ids.forEach((id, slot) => index.set(id, slot));
    return index;
  }
}

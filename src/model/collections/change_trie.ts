/**
 * A persistent hash trie, in which maps and arrays keep their changes. Each function leaves its argument as it was and
 * copies only the path to one entry.
 */

/** An entry of the trie. Subclasses add the data that it carries. */
export class Change {
  /** @param id The entry's key, which is compared as a JavaScript `Map` compares keys. */
  constructor(readonly id: unknown, readonly hash: number) {}
}

/**
 * A node of the trie: 16 slots, chosen by four bits of the hash. At the depth where the hash has no bits left, a node
 * is a plain list of entries.
 */
export type Changes<T extends Change> = readonly (T | Changes<T> | undefined)[];

const BITS = 4;
const MASK = 15;
const HASH_BITS = 32;
const NO_SLOTS: undefined[] = Array.from({ length: 1 << BITS });

export function isSameId(a: unknown, b: unknown): boolean {
  return a === b || (a !== a && b !== b);
}

/** A hash of a primitive value. Consecutive integers get consecutive hashes, which fills the trie evenly. */
export function hashOf(id: unknown): number {
  if (typeof id === "number" && (id | 0) === id) return id | 0;
  const text = typeof id === "string" ? id : String(id);
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x1000193);
  return hash ^ hash >>> 15;
}

function slotOf<T extends Change>(node: Changes<T>, id: unknown, hash: number, shift: number): number {
  if (shift < HASH_BITS) return hash >>> shift & MASK;
  const slot = node.findIndex((entry) => entry !== undefined && isSameId((entry as T).id, id));
  return slot < 0 ? node.length : slot;
}

export function findChange<T extends Change>(node: Changes<T>, id: unknown, hash: number): T | undefined {
  for (let shift = 0;; shift += BITS) {
    const held = node[slotOf(node, id, hash, shift)];
    if (held === undefined) return undefined;
    if (!Array.isArray(held)) return isSameId((held as T).id, id) ? held as T : undefined;
    node = held;
  }
}

/** The trie with this entry, in place of any with the same id. */
export function withChange<T extends Change>(node: Changes<T> | undefined, change: T, shift = 0): Changes<T> {
  const copy = (node ?? NO_SLOTS).slice();
  const slot = slotOf(copy, change.id, change.hash, shift);
  const held = copy[slot];
  if (Array.isArray(held)) copy[slot] = withChange(held, change, shift + BITS);
  else if (held === undefined || isSameId((held as T).id, change.id)) copy[slot] = change;
  else copy[slot] = withChange(withChange(undefined, held as T, shift + BITS), change, shift + BITS);
  return copy;
}

/** The trie without one of its entries; undefined if that leaves nothing. */
export function withoutChange<T extends Change>(node: Changes<T>, change: T, shift = 0): Changes<T> | undefined {
  const copy = node.slice();
  const slot = slotOf(node, change.id, change.hash, shift);
  const held = node[slot];
  copy[slot] = Array.isArray(held) ? withoutChange(held, change, shift + BITS) : undefined;
  return copy.some((held) => held !== undefined) ? copy : undefined;
}

/** Calls `visit` with every entry, in no particular order. */
export function forEachChange<T extends Change>(node: Changes<T>, visit: (change: T) => void): void {
  for (const held of node) {
    if (Array.isArray(held)) forEachChange(held, visit);
    else if (held !== undefined) visit(held as T);
  }
}

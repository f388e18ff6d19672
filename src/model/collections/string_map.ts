import { decodeSpan } from "../utf8.ts";

/** For strings longer than this, the engine's own hashing is faster than the loop here. */
const LONGEST_HASHED = 24;
/** The most strings that the table holds. Any more would make its array too long, so they go to a `Map`. */
const MOST_HASHED = 1 << 18;
/** The seed of the hash is random, so that no document can be crafted to make its values collide. */
const SEED = Math.random() * 0x3FFFFFFF | 0;

/** One step of FNV-1a. */
function mixed(hash: number, unit: number): number {
  return Math.imul(hash ^ unit, 0x1000193);
}

/** Folds the high bits of a hash into the low ones, which pick the slot. */
function folded(hash: number): number {
  return (hash ^ hash >>> 15) & 0x3FFFFFFF;
}

function hashOf(text: string): number {
  let hash = SEED;
  for (let i = 0; i < text.length; i++) hash = mixed(hash, text.charCodeAt(i));
  return folded(hash);
}

/**
 * A map that is fast for newly made strings. For each such string, a `Map` has to call out of JavaScript to compute a
 * hash.
 */
export class StringMap<T> {
  /** Three entries for each slot: the hash, the key and the value. */
  private slots: (number | string | T | undefined)[] = new Array(3 * 8);
  private mask = 7;
  private size = 0;
  private others: Map<string, T> | undefined = undefined;

  get(key: string): T | undefined {
    if (key.length > LONGEST_HASHED) return this.others?.get(key);
    if (this.size === MOST_HASHED && this.others?.has(key)) return this.others.get(key);
    return this.slots[this.find(key, hashOf(key)) + 2] as T | undefined;
  }

  /** Does what `get` does, for a key in UTF-8. A short key in ASCII is hashed and compared without being decoded. */
  getBySpan(bytes: Uint8Array, start: number, end: number): T | undefined {
    const length = end - start;
    let hash = SEED;
    let bits = length > LONGEST_HASHED || this.size === MOST_HASHED ? 0x80 : 0;
    for (let i = start; i < end && bits < 0x80; i++) {
      bits |= bytes[i];
      hash = mixed(hash, bytes[i]);
    }
    if (bits >= 0x80) return this.get(decodeSpan(bytes, start, end));
    hash = folded(hash);
    for (let slot = hash & this.mask, { slots } = this; slots[3 * slot] !== undefined; slot = slot + 1 & this.mask) {
      const key = slots[3 * slot + 1] as string;
      if (slots[3 * slot] !== hash || key.length !== length) continue;
      let i = 0;
      while (i < length && key.charCodeAt(i) === bytes[start + i]) i++;
      if (i === length) return slots[3 * slot + 2] as T;
    }
    return undefined;
  }

  set(key: string, value: T): void {
    if (key.length > LONGEST_HASHED || this.size === MOST_HASHED) {
      (this.others ??= new Map()).set(key, value);
      return;
    }
    if (2 * this.size > this.mask) this.grow();
    this.put(hashOf(key), key, value);
  }

  private put(hash: number, key: string, value: T): void {
    const { slots } = this;
    const at = this.find(key, hash);
    if (slots[at] === undefined) this.size++;
    slots[at] = hash;
    slots[at + 1] = key;
    slots[at + 2] = value;
  }

  private find(key: string, hash: number): number {
    for (let slot = hash & this.mask, { slots } = this;; slot = slot + 1 & this.mask) {
      const found = slots[3 * slot];
      if (found === undefined || (found === hash && slots[3 * slot + 1] === key)) return 3 * slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Array(2 * old.length);
    this.mask = 2 * this.mask + 1;
    this.size = 0;
    for (let at = 0; at < old.length; at += 3) {
      if (old[at] !== undefined) this.put(old[at] as number, old[at + 1] as string, old[at + 2] as T);
    }
  }
}

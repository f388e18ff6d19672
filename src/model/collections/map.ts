import { atomizeToArray, describe } from "../accessors.ts";
import { type Atomic, isAtomic } from "../atomic/atomic_value.ts";
import { fail } from "../error.ts";
import { FunctionItem, type Signature } from "../function_item.ts";
import { EMPTY, type Sequence } from "../sequence.ts";
import { type ItemType, Kinds } from "../types/item_type.ts";
import { ONE_ATOMIC, SequenceType } from "../types/sequence_type.ts";
import { Change, type Changes, findChange, forEachChange, hashOf, withChange, withoutChange } from "./change_trie.ts";
import { LONGEST_LINEAR_SEARCH, MapKeys } from "./map_keys.ts";
import { sameKeyOf } from "./same_key.ts";

/** The key type and the value type of `map(K, V)`. */
export interface EntryType {
  readonly key: ItemType;
  readonly value: SequenceType;
}

class EntryChange extends Change {
  /**
   * @param value Undefined for an entry that was removed.
   * @param order The slot of the entry that this one replaces, or a higher number for each one that is added.
   */
  constructor(
    id: unknown,
    hash: number,
    readonly key: Atomic,
    readonly value: Sequence | undefined,
    readonly order: number,
  ) {
    super(id, hash);
  }
}

/** How a map differs from the keys and values that it shares with the map that it was made from. */
class Overlay {
  constructor(readonly changes: Changes<EntryChange>, readonly size: number, readonly nextOrder: number) {}
}

const idOf = (key: Atomic): unknown => typeof key === "string" ? key : sameKeyOf(key);

const SIGNATURE: Signature = { parameters: [ONE_ATOMIC], result: SequenceType.ANY };

/**
 * A map (Data Model section 2.8.2), with its keys in the order in which they were added. It is a list of keys and a
 * list of values. `put` and `remove` copy short lists, and lay a trie of changes over long ones; listing the entries
 * merges those changes into new lists, which no caller can tell.
 */
export class XdmMap extends FunctionItem {
  /** The map with no entries. */
  static readonly EMPTY: XdmMap = new XdmMap(new MapKeys(), []);

  declare private keyList: MapKeys;
  declare private valueList: readonly Sequence[];
  declare private overlay: Overlay | undefined;
  /** A type that every entry is known to have. */
  declare private known: EntryType | undefined;

  /** Makes the map that has a value for each key, in the same order. It keeps both arguments. */
  constructor(keys: MapKeys, values: readonly Sequence[]) {
    super();
    this.keyList = keys;
    this.valueList = values;
    this.overlay = undefined;
    this.known = undefined;
  }

  /** The map with one entry. */
  static entry(key: Atomic, value: Sequence): XdmMap {
    return new XdmMap(new MapKeys([key], [idOf(key)]), [value]);
  }

  /** `Kinds.MAP`. */
  override get kind(): number {
    return Kinds.MAP;
  }

  /** The signature of a map as a function. */
  override get signature(): Signature {
    return SIGNATURE;
  }

  /** Looks a key up. */
  override call(args: readonly Sequence[]): Sequence {
    const argument = args[0];
    if (isAtomic(argument)) return this.get(argument) ?? EMPTY;
    const keys = atomizeToArray(argument);
    if (keys.length !== 1) fail("XPTY0004", `The key of a map must be one atomic value, but is ${describe(keys)}`);
    return this.get(keys[0]) ?? EMPTY;
  }

  /** The number of entries. */
  get size(): number {
    return this.overlay === undefined ? this.valueList.length : this.overlay.size;
  }

  /** The value for a key, or undefined if there is no such entry. */
  get(key: Atomic): Sequence | undefined {
    const id = idOf(key);
    if (this.overlay !== undefined) {
      const change = findChange(this.overlay.changes, id, hashOf(id));
      if (change !== undefined) return change.value;
    }
    const slot = this.keyList.slotOf(id);
    return slot < 0 ? undefined : this.valueList[slot];
  }

  /** Whether there is an entry for the key. */
  has(key: Atomic): boolean {
    return this.get(key) !== undefined;
  }

  /** The keys, in order. */
  keys(): readonly Atomic[] {
    this.merge();
    return this.keyList.keys;
  }

  /** The values, in the order of the keys. */
  values(): readonly Sequence[] {
    this.merge();
    return this.valueList;
  }

  /** Each key with its value. */
  entries(): (readonly [Atomic, Sequence])[] {
    const values = this.values();
    return this.keys().map((key, slot) => [key, values[slot]]);
  }

  /** The map with this entry added. If it replaces an entry, it takes that entry's position. */
  put(key: Atomic, value: Sequence): XdmMap {
    const isShort = this.overlay === undefined && this.valueList.length < LONGEST_LINEAR_SEARCH;
    const map = isShort ? this.copyWith(idOf(key), key, value) : this.overlaidWith(idOf(key), key, value);
    const known = this.known;
    if (known !== undefined && known.key.matches(key) && known.value.matches(value)) map.known = known;
    return map;
  }

  /** The map without the entry for this key. */
  remove(key: Atomic): XdmMap {
    if (!this.has(key)) return this;
    const map = this.overlaidWith(idOf(key), key, undefined);
    map.known = this.known;
    return map;
  }

  /**
   * Whether every entry has this type. `put` and `remove` pass the answer on to the new map, so asking again is cheap.
   */
  conformsTo(type: EntryType): boolean {
    const { key, value } = type;
    const known = this.known;
    if (known === type || this.size === 0) return true;
    if (known !== undefined && key.subsumes(known.key) && value.subsumes(known.value)) return true;
    const conforms = this.keys().every((k) => key.matches(k)) && this.values().every((v) => value.matches(v));
    if (conforms) this.known = type;
    return conforms;
  }

  private copyWith(id: unknown, key: Atomic, value: Sequence): XdmMap {
    const { keys, ids } = this.keyList;
    const slot = this.keyList.slotOf(id);
    if (slot < 0) return new XdmMap(new MapKeys([...keys, key], [...ids, id]), [...this.valueList, value]);
    const keyList = keys[slot] === key ? this.keyList : new MapKeys(keys.with(slot, key), ids);
    return new XdmMap(keyList, this.valueList.with(slot, value));
  }

  private overlaidWith(id: unknown, key: Atomic, value: Sequence | undefined): XdmMap {
    const { overlay, keyList } = this;
    const hash = hashOf(id);
    const earlier = overlay && findChange(overlay.changes, id, hash);
    const place = earlier === undefined ? keyList.slotOf(id) : earlier.value === undefined ? -1 : earlier.order;
    const nextOrder = overlay?.nextOrder ?? this.valueList.length;
    const changes = value === undefined && keyList.slotOf(id) < 0
      ? withoutChange(overlay!.changes, earlier!)
      : withChange(overlay?.changes, new EntryChange(id, hash, key, value, place < 0 ? nextOrder : place));
    const map = new XdmMap(keyList, this.valueList);
    const growth = value === undefined ? -1 : place < 0 ? 1 : 0;
    if (changes !== undefined) map.overlay = new Overlay(changes, this.size + growth, nextOrder + 1);
    return map;
  }

  /** Replaces the lists and the overlay by lists alone. */
  private merge(): void {
    if (this.overlay === undefined) return;
    const old = this.keyList;
    const length = this.valueList.length;
    const keys = old.keys.slice();
    const ids = old.ids.slice();
    const values: (Sequence | undefined)[] = this.valueList.slice();
    const added: EntryChange[] = [];
    forEachChange(this.overlay.changes, (change) => {
      const slot = old.slotOf(change.id);
      const isAdded = change.order >= length;
      if (isAdded) added.push(change);
      if (slot < 0) return;
      keys[slot] = change.key;
      values[slot] = isAdded ? undefined : change.value;
    });
    for (const { key, id, value } of added.sort((a, b) => a.order - b.order)) {
      keys.push(key);
      ids.push(id);
      values.push(value);
    }
    const isKept = (_: unknown, slot: number): boolean => values[slot] !== undefined;
    this.keyList = new MapKeys(keys.filter(isKept), ids.filter(isKept));
    this.valueList = values.filter(isKept) as Sequence[];
    this.overlay = undefined;
  }
}

/** Gathers the entries of one new map. */
export class MapBuilder {
  private readonly keys = new MapKeys();
  private readonly values: Sequence[] = [];

  get(key: Atomic): Sequence | undefined {
    const slot = this.keys.slotOf(idOf(key));
    return slot < 0 ? undefined : this.values[slot];
  }

  has(key: Atomic): boolean {
    return this.keys.slotOf(idOf(key)) >= 0;
  }

  /** Adds an entry, or replaces the key and value of the one with the same key. */
  set(key: Atomic, value: Sequence): this {
    const id = idOf(key);
    const slot = this.keys.slotOf(id);
    if (slot < 0) {
      this.keys.add(key, id);
      this.values.push(value);
    } else {
      this.keys.keys[slot] = key;
      this.values[slot] = value;
    }
    return this;
  }

  /** Returns the map. The builder cannot be used again. */
  build(): XdmMap {
    return new XdmMap(this.keys, this.values);
  }
}

import type { Atomic } from "../atomic/atomic_value.ts";
import { CODEPOINT_COLLATION, type Collation } from "../atomic/collation.ts";
import { Float } from "../atomic/floating.ts";
import { compareNumerics, isNumeric, type Numeric, promoteToDouble } from "../atomic/numeric.ts";
import { textOf } from "../atomic/strings.ts";
import type { XdmNode } from "../tree/node.ts";
import { identityOf } from "./same_key.ts";
import { StringMap } from "./string_map.ts";

/** An entry in a linked list of numbers that have the same hash. */
interface NumberEntry<T> {
  readonly key: Numeric;
  value: T;
  next: NumberEntry<T> | undefined;
}

/** A hash table whose keys are the same when `isSameValue` says so: for distinct values, grouping and keys. */
export class AtomicIndex<T> {
  private readonly strings = new StringMap<T>();
  private others: Map<string | boolean, T> | undefined = undefined;
  private numbers: Map<number, NumberEntry<T>> | undefined = undefined;
  /** A float equals all the decimals that round to it, so once any key is a float, all numbers are hashed as floats. */
  private hashesAsFloat = false;

  constructor(private readonly collation: Collation, private readonly timezone: number) {}

  get(key: Atomic): T | undefined {
    const text = textOf(key);
    if (text !== undefined) return this.strings.get(this.collation.key(text));
    return isNumeric(key) ? this.findNumber(key)?.value : this.others?.get(this.hashOther(key));
  }

  /** Does what `get` does for the string value of a node, which it reads in the source's bytes where it can. */
  getByNode({ tree, row }: XdmNode): T | undefined {
    const holder = this.collation === CODEPOINT_COLLATION ? tree.valueRow(row) : -1;
    const start = holder < 0 ? -1 : tree.starts[holder];
    return start < 0 ? this.get(tree.stringValue(row)) : this.strings.getBySpan(tree.source, start, tree.ends[holder]);
  }

  /** Whether the key has a value other than undefined. */
  has(key: Atomic): boolean {
    return this.get(key) !== undefined;
  }

  set(key: Atomic, value: T): void {
    const text = textOf(key);
    if (text !== undefined) this.strings.set(this.collation.key(text), value);
    else if (!isNumeric(key)) (this.others ??= new Map()).set(this.hashOther(key), value);
    else {
      const entry = this.findNumber(key);
      if (entry) entry.value = value;
      else this.addNumber(key, value);
    }
  }

  private hashOther(key: Atomic): string | boolean {
    return typeof key === "object" ? identityOf(key, this.timezone) : key === true;
  }

  private hashNumber(key: Numeric): number {
    return this.hashesAsFloat ? Math.fround(promoteToDouble(key)) : promoteToDouble(key);
  }

  private findNumber(key: Numeric): NumberEntry<T> | undefined {
    if (key instanceof Float && !this.hashesAsFloat) this.rehashAsFloats();
    let entry = this.numbers?.get(this.hashNumber(key));
    // Only NaN has the hash NaN, so a comparison that gives NaN counts as a match too.
    while (entry && compareNumerics(entry.key, key)) entry = entry.next;
    return entry;
  }

  private addNumber(key: Numeric, value: T): void {
    const numbers = this.numbers ??= new Map();
    const hash = this.hashNumber(key);
    numbers.set(hash, { key, value, next: numbers.get(hash) });
  }

  private rehashAsFloats(): void {
    const chains = this.numbers?.values() ?? [];
    this.hashesAsFloat = true;
    this.numbers = undefined;
    for (const first of chains) {
      for (let entry: NumberEntry<T> | undefined = first; entry; entry = entry.next) {
        this.addNumber(entry.key, entry.value);
      }
    }
  }
}

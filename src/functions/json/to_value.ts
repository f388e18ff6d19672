import { Double } from "../../model/atomic/floating.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { MapBuilder, XdmMap } from "../../model/collections/map.ts";
import { MapKeys } from "../../model/collections/map_keys.ts";
import { fail, quote } from "../../model/error.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { JsonHandler } from "./parser.ts";

export function duplicateKey(key: string): never {
  return fail("FOJS0003", `An object in the JSON has the key ${quote(key)} twice`);
}

/** Builds maps and arrays from JSON (Functions and Operators section 17.5.1). */
export class ValueBuilder implements JsonHandler {
  /** The keys and the values so far of all the open arrays and objects. Entries past the counts are stale. */
  private readonly keys: string[] = [];
  private readonly values: Sequence[] = [EMPTY];
  private keyCount = 0;
  private valueCount = 0;
  /** For each open array or object, where its values start. */
  private readonly starts: number[] = [];
  /**
   * For each depth, the keys of the last object there. The next object most often has the same keys, and then shares
   * them.
   */
  private readonly lastKeys: (MapKeys | undefined)[] = [];

  constructor(private readonly duplicates: "use-first" | "use-last" | "reject") {}

  get result(): Sequence {
    return this.values[0];
  }

  open(): void {
    this.starts.push(this.valueCount);
  }

  close(isObject: boolean): void {
    const start = this.starts.pop()!;
    const values = this.values.slice(start, this.valueCount);
    this.valueCount = start;
    this.add(isObject ? this.mapOf(values) : new XdmArray(values));
  }

  key(name: string): void {
    this.keys[this.keyCount++] = name;
  }

  string(value: string): void {
    this.add(value);
  }

  number(text: string): void {
    this.add(new Double(Number(text)));
  }

  boolean(value: boolean): void {
    this.add(value);
  }

  null(): void {
    this.add(EMPTY);
  }

  private add(value: Sequence): void {
    this.values[this.valueCount++] = value;
  }

  private mapOf(values: readonly Sequence[]): XdmMap {
    const count = values.length;
    const start = this.keyCount -= count;
    const depth = this.starts.length;
    const last = this.lastKeys[depth];
    if (last !== undefined && last.keys.length === count) {
      let same = 0;
      while (same < count && last.keys[same] === this.keys[start + same]) same++;
      if (same === count) return new XdmMap(last, values);
    }
    const names = this.keys.slice(start, start + count);
    const keys = this.lastKeys[depth] = MapKeys.of(names);
    return keys ? new XdmMap(keys, values) : this.withoutDuplicates(names, values);
  }

  private withoutDuplicates(names: readonly string[], values: readonly Sequence[]): XdmMap {
    const builder = new MapBuilder();
    names.forEach((name, index) => {
      if (!builder.has(name) || this.duplicates === "use-last") builder.set(name, values[index]);
      else if (this.duplicates === "reject") duplicateKey(name);
    });
    return builder.build();
  }
}

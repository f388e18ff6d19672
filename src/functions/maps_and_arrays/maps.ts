/** Functions on maps (Functions and Operators section 17.1). */
import { Depends } from "../../expressions/traits.ts";
import { describe } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { MapBuilder, XdmMap } from "../../model/collections/map.ts";
import { fail } from "../../model/error.ts";
import { appendTo, concatenate, type Item, scan, type Sequence } from "../../model/sequence.ts";
import { type BuiltIn, define } from "../built_in.ts";
import { OptionMap } from "../option_map.ts";

type Duplicates = "use-first" | "use-last" | "use-any" | "combine" | "reject";

/** A map that is this many times as large as all the others together is added to rather than copied. */
const DOMINANT_RATIO = 64;

/** The value for an entry that follows `earlier`, if any, with the same key; undefined if the earlier entry stays. */
function replacement(
  duplicates: Duplicates,
  key: Atomic,
  earlier: Sequence | undefined,
  later: Sequence,
): Sequence | undefined {
  if (earlier === undefined || duplicates === "use-last") return later;
  if (duplicates === "reject") fail("FOJS0003", `Two of the maps to merge have the same key, ${describe(key)}`);
  return duplicates === "combine" ? concatenate(earlier, later) : undefined;
}

/**
 * Merges maps. When one is much larger than the rest it is added to and not copied, so that a fold that merges an entry
 * at a time is not quadratic. The large map's keys then come first.
 */
function merge(maps: readonly XdmMap[], duplicates: Duplicates): XdmMap {
  let total = 0;
  let largest = 0;
  for (let i = 0; i < maps.length; i++) {
    total += maps[i].size;
    if (maps[i].size > maps[largest].size) largest = i;
  }
  let merged = maps[largest] ?? XdmMap.EMPTY;
  if (merged.size < (total - merged.size) * DOMINANT_RATIO) return mergeByCopying(maps, duplicates);
  for (const [key, earlier] of mergeByCopying(maps.slice(0, largest), duplicates).entries()) {
    const later = merged.get(key);
    if (later === undefined) merged = merged.put(key, earlier);
    else if (duplicates !== "use-last") {
      merged = merged.put(key, replacement(duplicates, key, earlier, later) ?? earlier);
    }
  }
  for (const [key, later] of mergeByCopying(maps.slice(largest + 1), duplicates).entries()) {
    const value = replacement(duplicates, key, merged.get(key), later);
    if (value !== undefined) merged = merged.put(key, value);
  }
  return merged;
}

function mergeByCopying(maps: readonly XdmMap[], duplicates: Duplicates): XdmMap {
  const builder = new MapBuilder();
  for (const map of maps) {
    const keys = map.keys();
    const values = map.values();
    for (let i = 0; i < keys.length; i++) {
      const value = replacement(duplicates, keys[i], builder.get(keys[i]), values[i]);
      if (value !== undefined) builder.set(keys[i], value);
    }
  }
  return builder.build();
}

function find(input: Sequence, key: Atomic, found: Sequence[]): Sequence[] {
  scan(input, (item) => {
    const value = item instanceof XdmMap ? item.get(key) : undefined;
    if (value !== undefined) found.push(value);
    const inner = item instanceof XdmMap ? item.values() : item instanceof XdmArray ? item.members : [];
    for (const sequence of inner) find(sequence, key, found);
  });
  return found;
}

export const MAP_FUNCTIONS: readonly BuiltIn[] = [
  define("map:merge($maps as map(*)*, $options? as map(*)) as map(*)", (maps, options) => {
    const duplicates = new OptionMap("map:merge", options)
      .oneOf("duplicates", "use-first", "use-last", "use-any", "combine", "reject");
    return merge(maps, duplicates);
  }),
  define("map:size($map as map(*)) as xs:integer", (map) => map.size),
  define("map:keys($map as map(*)) as xs:anyAtomicType*", (map) => map.keys()),
  define("map:contains($map as map(*), $key as xs:anyAtomicType) as xs:boolean", (map, key) => map.has(key)),
  define("map:get($map as map(*), $key as xs:anyAtomicType) as item()*", (map, key) => map.get(key)),
  define(
    "map:find($input as item()*, $key as xs:anyAtomicType) as array(*)",
    (input, key) => new XdmArray(find(input, key, [])),
  ),
  define(
    "map:put($map as map(*), $key as xs:anyAtomicType, $value as item()*) as map(*)",
    (map, key, value) => map.put(key, value),
  ),
  define("map:entry($key as xs:anyAtomicType, $value as item()*) as map(*)", XdmMap.entry),
  define(
    "map:remove($map as map(*), $keys as xs:anyAtomicType*) as map(*)",
    (map, keys) => keys.reduce((rest: XdmMap, key) => rest.remove(key), map),
  ),
  define(
    "map:for-each($map as map(*), $action as function(xs:anyAtomicType, item()*) as item()*) as item()*",
    (map, action, { run }) => {
      const items: Item[] = [];
      for (const entry of map.entries()) {
        run.budget.tick();
        appendTo(items, action.call(entry));
      }
      return items;
    },
    { depends: Depends.RUN | Depends.CALLS | Depends.NEW_NODES },
  ),
];

import { XdmArray } from "./collections/array.ts";
import { XdmMap } from "./collections/map.ts";
import { IntegerRange, type Sequence, stopGrowth, toArray } from "./sequence.ts";

/**
 * Prepares a value to be kept in a compiled stylesheet. A long sequence or array grows in place, and would otherwise
 * hold on to what some run has appended to it, and so to that run's documents.
 */
export function seal(value: Sequence): Sequence {
  const parts = new Set([value]);
  for (const part of parts) {
    if (typeof part !== "object" || part instanceof IntegerRange) continue;
    stopGrowth(part);
    // Reading the `members` of an array stops it from growing in place.
    const inner = part instanceof XdmArray ? part.members : part instanceof XdmMap ? part.values() : toArray(part);
    for (const each of inner) parts.add(each);
  }
  return value;
}

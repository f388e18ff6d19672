import { numberValue } from "../../model/accessors.ts";
import { DerivedInteger } from "../../model/atomic/numeric.ts";
import { XdmArray } from "../../model/collections/array.ts";
import { XdmMap } from "../../model/collections/map.ts";
import { exhaustion, XsltError } from "../../model/error.ts";
import { count, head, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { atomicTypeOf } from "../../model/types/atomic_type.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { XdmValue } from "./xdm_value.ts";
import { XmlNode } from "./xml_node.ts";

/** The items of a sequence as JavaScript values. It does not recurse, so they may nest as deeply as JSON can. */
export function toJavaScript(sequence: Sequence): unknown[] {
  const unfilled: (() => void)[] = [];
  const items = toArray(sequence).map((item) => itemToJavaScript(item, unfilled));
  for (let fill = unfilled.pop(); fill; fill = unfilled.pop()) fill();
  return items;
}

/** Converts one item. An array or a map is returned empty, and a function that will fill it is added to `unfilled`. */
function itemToJavaScript(item: Item, unfilled: (() => void)[]): unknown {
  if (typeof item !== "object") return item;
  if (item instanceof XdmNode) return new XmlNode(item);
  if (item instanceof DerivedInteger) return item.value;
  if (item instanceof XdmArray) {
    const array: unknown[] = [];
    unfilled.push(() => item.members.forEach((member) => array.push(memberToJavaScript(member, unfilled))));
    return array;
  }
  if (item instanceof XdmMap) {
    const entries = [...item.entries()].map(([key, value]) => [itemToJavaScript(key, unfilled), value] as const);
    const map = entries.every(([key]) => typeof key === "string") ? Object.fromEntries(entries) : new Map(entries);
    unfilled.push(() => {
      for (const [key, value] of entries) {
        if (map instanceof Map) map.set(key, memberToJavaScript(value, unfilled) as Sequence);
        else map[key as string] = memberToJavaScript(value, unfilled);
      }
    });
    return map;
  }
  const type = atomicTypeOf(item);
  if (type?.within(Kinds.TEXTUAL)) return String(item);
  return type?.within(Kinds.DOUBLE | Kinds.FLOAT) ? numberValue(item) : new XdmValue(item);
}

/** A member of an array, or a value in a map. */
function memberToJavaScript(member: Sequence, unfilled: (() => void)[]): unknown {
  if (count(member) > 1) return new XdmValue(member);
  const item = head(member);
  return item === undefined ? null : itemToJavaScript(item, unfilled);
}

/**
 * Runs a call of the public API. An error that leaves it is prepared for the caller, with its value converted to
 * JavaScript.
 */
export function atBoundary<T>(call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    const error = exhaustion(thrown) ?? thrown;
    if (error instanceof XsltError) {
      error.release((value) => count(value) > 1 ? toJavaScript(value) : toJavaScript(value)[0] ?? null);
    }
    throw error;
  }
}

import { numberValue } from "../model/accessors.ts";
import { DerivedInteger } from "../model/atomic/numeric.ts";
import { XdmArray } from "../model/collections/array.ts";
import { XdmMap } from "../model/collections/map.ts";
import { exhaustion, XsltError } from "../model/error.ts";
import { count, head, type Item, type Sequence, toArray } from "../model/sequence.ts";
import { XdmNode } from "../model/tree/node.ts";
import { atomicTypeOf } from "../model/types/atomic_type.ts";
import { Kinds } from "../model/types/item_type.ts";
import { XdmValue } from "./xdm_value.ts";
import { XmlNode } from "./xml_node.ts";

/** The items of a sequence as JavaScript values. */
export function toJavaScript(sequence: Sequence): unknown[] {
  return toArray(sequence).map(itemToJavaScript);
}

function itemToJavaScript(item: Item): unknown {
  if (typeof item !== "object") return item;
  if (item instanceof XdmNode) return new XmlNode(item);
  if (item instanceof DerivedInteger) return item.value;
  if (item instanceof XdmArray) return item.members.map(memberToJavaScript);
  if (item instanceof XdmMap) {
    const entries = [...item.entries()].map(([key, value]) =>
      [itemToJavaScript(key), memberToJavaScript(value)] as const
    );
    return entries.every(([key]) => typeof key === "string") ? Object.fromEntries(entries) : new Map(entries);
  }
  const type = atomicTypeOf(item);
  if (type?.within(Kinds.TEXTUAL)) return String(item);
  return type?.within(Kinds.DOUBLE | Kinds.FLOAT) ? numberValue(item) : new XdmValue(item);
}

/** A member of an array, or a value in a map. */
function memberToJavaScript(member: Sequence): unknown {
  const length = count(member);
  return length === 0 ? null : length === 1 ? itemToJavaScript(head(member)!) : new XdmValue(member);
}

/** Runs a call of the public API, and makes an error that leaves it fit for the caller. */
export function atBoundary<T>(call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    const error = exhaustion(thrown) ?? thrown;
    if (error instanceof XsltError) {
      error.release((value) => count(value) > 1 ? toJavaScript(value) : memberToJavaScript(value));
    }
    throw error;
  }
}

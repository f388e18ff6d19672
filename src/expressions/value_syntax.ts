import { describe } from "../model/accessors.ts";
import { QNameValue } from "../model/atomic/strings.ts";
import { FunctionItem } from "../model/function_item.ts";
import { IntegerRange, type Item, type Sequence, toArray } from "../model/sequence.ts";
import { XdmNode } from "../model/tree/node.ts";
import { atomicTypeOf, XS_DECIMAL } from "../model/types/atomic_type.ts";
import { isMap } from "../model/types/function_types.ts";

/**
 * A primary expression that has this value. Nodes and anonymous functions cannot be written, so an XPath comment
 * describes them.
 */
export function valueToXPath(value: Sequence): string {
  if (value instanceof IntegerRange) return `(${value.first} to ${value.first + value.length - 1})`;
  const items = toArray(value).map(itemToXPath);
  return items.length === 1 ? items[0] : `(${items.join(", ")})`;
}

function itemToXPath(item: Item): string {
  if (typeof item === "string") return `"${item.replaceAll('"', '""')}"`;
  if (typeof item === "boolean") return `${item}()`;
  if (typeof item !== "object") return item < 0 ? `(${item})` : `${item}`;
  if (item instanceof QNameValue) return `QName${valueToXPath([item.name.uri, item.name.lexical])}`;
  if (isMap(item)) {
    const entries = Array.from(item.entries(), ([key, value]) => `${itemToXPath(key)} : ${valueToXPath(value)}`);
    return `map { ${entries.join(", ")} }`;
  }
  if (item instanceof FunctionItem && item.members) return `[${item.members.map(valueToXPath).join(", ")}]`;
  if (item instanceof FunctionItem && item.name) return `Q{${item.name.uri}}${item.name.local}#${item.arity}`;
  if (item instanceof FunctionItem || item instanceof XdmNode) return `(: ${describe(item)} :)`;
  const type = atomicTypeOf(item);
  const text = String(item);
  return type === XS_DECIMAL && /^\d+\.\d+$/.test(text) ? text : `${type}(${itemToXPath(text)})`;
}

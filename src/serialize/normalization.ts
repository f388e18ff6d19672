/** Sequence normalization (Serialization 3.1 section 2). */
import { describe } from "../model/accessors.ts";
import { fail } from "../model/error.ts";
import type { Receiver } from "../model/events/receiver.ts";
import { FunctionItem } from "../model/function_item.ts";
import { type Item, scan, type Sequence } from "../model/sequence.ts";
import { ATTRIBUTE, NAMESPACE } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";

/** Sends a sequence to a receiver that has a document open, as the content of that document. */
export function normalizeSequence(sequence: Sequence, itemSeparator: string | undefined, out: Receiver): void {
  let isFirst = true;
  const send = (item: Item): void => {
    if (item instanceof FunctionItem && item.members) return item.members.forEach((member) => scan(member, send));
    if (
      item instanceof FunctionItem || (item instanceof XdmNode && (item.kind === ATTRIBUTE || item.kind === NAMESPACE))
    ) {
      fail("SENR0001", `A document cannot hold ${describe(item)}. The adaptive output method can write any item`);
    }
    if (!isFirst && itemSeparator !== undefined) out.text(itemSeparator);
    isFirst = false;
    out.item(item);
  };
  scan(sequence, send);
}

import { exhaustion, type Location, XsltError } from "../../model/error.ts";
import type { Item } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { pathOf } from "../../model/tree/node_properties.ts";
import { whileProcessing } from "../../model/tree/item_in_hand.ts";

/** The most calls that an error lists. Runaway recursion would otherwise list thousands. */
const MOST_CALLS = 50;

/**
 * What a template, function or global variable rethrows: the exception that left its body, with a location and with
 * this call added to its chain. A full JavaScript stack becomes an error that names the callee and cannot be caught.
 * @param name For example `template match="order"`.
 */
export function leaveCall(error: unknown, name: string, location: Location | undefined, item?: Item): unknown {
  error = exhaustion(error, name) ?? error;
  if (!(error instanceof XsltError)) return error;
  whileProcessing(error.locate(location), item);
  if (error.calls.length < MOST_CALLS) {
    const { module, line, column } = location ?? {};
    // Finding the path of a node takes a walk over its siblings, which an error that gets caught should not pay for.
    error.calls.push({
      name,
      module,
      line,
      column,
      get node(): string | undefined {
        return item instanceof XdmNode ? pathOf(item) : undefined;
      },
    });
  }
  return error;
}

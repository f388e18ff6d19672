import type { Task } from "../../model/task.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { ANY_NODE } from "../../model/types/node_type.ts";
import type { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { isPlainRun, retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import type { Expression } from "../expression.ts";
import { emit, itemByItem, type Resumable } from "./output.ts";

/**
 * Streams a selection such as `//a/b` or `a/b | c` in document order, with nothing to sort or merge: it looks at each
 * node from the open context node down, and tests it as a pattern would (XSLT 19.8.8.8).
 */
export function scanning(selection: Expression): Resumable | undefined {
  const selects = selection.elaborateSelects();
  return selects && itemByItem(selection, (context, consume) => {
    const origin = context.item as OpenNode;
    const isOrigin = (node: XdmNode): boolean => node.is(origin);
    const { run } = context;
    const visitPatiently = function* (node: XdmNode): Task {
      if (yield* retryAfterWaits(run, () => selects(node, isOrigin, context))) yield* emit(node, context, consume);
    };
    return origin.readDescendants(ANY_NODE, (item) => {
      const node = item as XdmNode;
      if (!isPlainRun(run)) return visitPatiently(node);
      if (selects(node, isOrigin, context)) return consume(node);
    }, true);
  });
}

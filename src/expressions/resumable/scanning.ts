import type { Item, Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { isAncestor, type XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { ANY_NODE } from "../../model/types/node_type.ts";
import { HeldItems } from "../../dynamic_context/streams/held_items.ts";
import type { Consumer, OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { isPlainRun, retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import type { Expression } from "../expression.ts";
import type { LoopStep } from "./operands.ts";
import { emit, itemByItem, type Resumable } from "./output.ts";
import type { Selects } from "./stream_traits.ts";
import type { Context } from "../../dynamic_context/context.ts";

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

/**
 * Remembers a test's answers in the latest segment. A step such as `//a` asks about each ancestor of a node, so several
 * of them would otherwise cost the depth to the power of their number.
 */
export function remembering(selects: Selects): Selects {
  const byScan = new WeakMap<object, { readonly tree: Tree; readonly answers: Map<number, boolean> }>();
  return (node, isOrigin, context) => {
    let known = byScan.get(isOrigin);
    if (known?.tree !== node.tree) {
      known = { tree: node.tree, answers: new Map() };
      byScan.set(isOrigin, known);
    }
    let answer = known.answers.get(node.row);
    if (answer === undefined) {
      answer = selects(node, isOrigin, context);
      known.answers.set(node.row, answer);
    }
    return answer;
  };
}

/**
 * Evaluates a step that stays in the subtree of each origin, for origins that come in document order. Only origins that
 * are inside one another can give nodes out of order, so no more than their results are held and sorted.
 */
export function byOutermostOrigin(
  origins: (context: Context, step: LoopStep) => Task<unknown>,
  step: Resumable,
  sort: (nodes: Item[]) => Sequence,
): (context: Context, consume: Consumer) => Task {
  return function* (context, consume): Task {
    let outermost: XdmNode | undefined;
    let found = new HeldItems(context.run);
    yield* origins(context, function* (item, position, size): Task {
      const origin = item as XdmNode;
      if (!outermost || !isAncestor(outermost, origin)) {
        yield* emit(sort(found.items), context, consume);
        outermost = origin;
        found = new HeldItems(context.run);
      }
      yield* step(context.at(origin, position, size), found.keep);
    });
    yield* emit(sort(found.items), context, consume);
  };
}

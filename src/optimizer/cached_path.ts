import type { Expression } from "../expressions/expression.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { Path } from "../expressions/paths/path.ts";
import { EMPTY, type Sequence } from "../model/sequence.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { Context } from "../dynamic_context/context.ts";

/**
 * A path such as `../order` or `$doc//order`, whose last step is likely to start from the same node repeatedly. It
 * caches the last result and returns the same sequence object, by which an indexed filter finds its index.
 */
export class CachedPath extends Path {
  /** The caching form of an expression, if it is a path that ends in a child or descendant step. */
  static of(path: Expression): CachedPath | undefined {
    const step = path instanceof Path ? path.step.expression : undefined;
    if (!(step instanceof AxisStep) || (step.axis !== "child" && step.axis !== "descendant")) return undefined;
    return new CachedPath((path as Path).start.expression, step).at(path.location);
  }

  /** A walk would find the nodes afresh each time. */
  override rowWalk(): undefined {
    return undefined;
  }

  protected override selectorOf(step: AxisStep): (origin: XdmNode, context: Context) => Sequence {
    const select = step.selector();
    const create = (): { origin?: XdmNode; nodes: Sequence } => ({ nodes: EMPTY });
    return (origin, { run }) => {
      const last = run.store(create);
      if (!last.origin?.is(origin)) {
        last.origin = origin;
        last.nodes = select(origin);
      }
      return last.nodes;
    };
  }
}

import type { Evaluator } from "../expressions/expression.ts";
import { Depends } from "../expressions/traits.ts";
import { Wrapper } from "../expressions/wrapper.ts";
import type { Sequence } from "../model/sequence.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Linkage } from "../dynamic_context/component.ts";
import type { StreamTraits } from "../expressions/resumable/stream_traits.ts";

/** In a tree with fewer rows, a search is cheaper than remembering its result. */
export const SMALLEST_TREE = 48;

/** What one run remembers of one promoted expression. */
class PromotedValues {
  /** The use of a package in which the values were computed. Global variables may differ in another use. */
  linkage: Linkage | undefined = undefined;
  value: Sequence | undefined = undefined;
  byTree: WeakMap<object, Sequence> | undefined = undefined;
}

/**
 * An expression that a run computes once, like a global variable, or once for each tree if it reads `/`. It is still
 * evaluated in its own place, on first use, and a failure is not remembered, so errors arise where they always did.
 */
export class Promoted extends Wrapper {
  /** The value belongs to a run, so it cannot be folded into the stylesheet. */
  protected override ownDependencies(): number {
    return Depends.RUN;
  }

  protected override label(): string {
    return this.dependencies & Depends.ROOT ? "global for each tree" : "global";
  }

  override toString(): string {
    return this.base.expression.toString();
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const evaluate = this.base.expression.elaborateSequence();
    const create = (): PromotedValues => new PromotedValues();
    const isPerTree = this.dependencies & Depends.ROOT;
    return (context) => {
      const known = context.run.store(create);
      const { item, state: { linkage } } = context;
      if (known.value === undefined && known.byTree === undefined) known.linkage = linkage;
      if (known.linkage !== linkage) return evaluate(context);
      if (!isPerTree) return known.value ??= evaluate(context);
      if (!(item instanceof XdmNode)) return evaluate(context);
      const { tree } = item;
      if (tree.after(tree.root) - tree.root < SMALLEST_TREE) return evaluate(context);
      let value = (known.byTree ??= new WeakMap()).get(tree);
      if (value === undefined) {
        value = evaluate(context);
        known.byTree.set(tree, value);
      }
      return value;
    };
  }

  override streamTraits(): StreamTraits {
    return { caches: this.base.expression };
  }
}

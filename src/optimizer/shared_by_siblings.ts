/** Caches a value that is the same for all siblings, and would take quadratic time if each of them computed it. */
import type { Evaluator, ItemScanner } from "../expressions/expression.ts";
import { Wrapper } from "../expressions/wrapper.ts";
import type { Item, Sequence } from "../model/sequence.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import type { Linkage } from "../dynamic_context/component.ts";
import { SMALLEST_TREE } from "./promotion.ts";

/**
 * A stack of cached values, one for each parent. Each parent is a descendant of the one before, so a walk into a
 * subtree keeps the values of the parents outside it.
 */
class ValuesByParent<T> {
  tree: Tree | undefined = undefined;
  linkage: Linkage | undefined = undefined;
  readonly values: { readonly parent: number; readonly value: T }[] = [];
}

/** An expression such as `count(../a)` or `../a[last()]`, which has one value for all the children of a node. */
export class SharedBySiblings extends Wrapper {
  protected override label(): string {
    return "shared by siblings";
  }

  override toString(): string {
    return this.base.expression.toString();
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return shared(this.base.expression.elaborateSequence());
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return shared(this.base.expression.elaborateItem());
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return shared(this.base.expression.elaborateBoolean());
  }

  /** A scan may stop early, so there is nothing to keep. */
  override elaborateScan(): ItemScanner {
    return this.base.expression.elaborateScan();
  }
}

function shared<T>(evaluate: Evaluator<T>): Evaluator<T> {
  const create = (): ValuesByParent<T> => new ValuesByParent();
  return (context) => {
    const { item, state: { linkage } } = context;
    if (!(item instanceof XdmNode)) return evaluate(context);
    const { tree } = item;
    const parent = tree.parents[item.row];
    if (parent < 0 || tree.after(parent) - parent < SMALLEST_TREE) return evaluate(context);
    const known = context.run.store(create);
    const { values } = known;
    let last = known.tree === tree && known.linkage === linkage ? values.at(-1) : undefined;
    while (last && (parent < last.parent || parent >= tree.after(last.parent))) {
      values.pop();
      last = values.at(-1);
    }
    if (last?.parent === parent) return last.value;
    const value = evaluate(context);
    // The evaluation may have re-entered this closure through a global variable, and left values for another tree.
    if (known.tree !== tree || known.linkage !== linkage) values.length = 0;
    known.tree = tree;
    known.linkage = linkage;
    values.push({ parent, value });
    return value;
  };
}

import { ContextSize } from "../../../expressions/context_item.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import type { NodeFlow } from "../../../expressions/node_flow.ts";
import type { Operand } from "../../../expressions/operand.ts";
import { elaboratePredicate, Filter, isPositional } from "../../../expressions/paths/filter.ts";
import { rowTestOf, withFocus } from "../../../expressions/row_form.ts";
import { XdmNode } from "../../../model/tree/node.ts";
import { type ItemType, Kinds } from "../../../model/types/item_type.ts";
import { memoized } from "./node_memo.ts";
import {
  IN_PATTERN,
  nextInParent,
  NodeTerm,
  parentMatches,
  previousInParent,
  type RowMatcher,
  SUBPATTERN,
} from "./term.ts";

/** For a later position than this, listing the siblings once is cheaper than counting back from each. */
const LONGEST_LOOK_BACK = 8;

/**
 * `base[predicate]`. A positional predicate needs a base of height 0 or 1, which selects one node or a set of siblings.
 */
export class FilteredPattern extends NodeTerm {
  declare private readonly baseOperand: Operand;
  declare readonly predicate: Operand;

  constructor(base: NodeTerm, predicate: Expression) {
    super();
    this.baseOperand = this.operand(base, SUBPATTERN);
    this.predicate = this.operand(predicate, { ...IN_PATTERN, usage: "inspection" });
  }

  get base(): NodeTerm {
    return this.baseOperand.expression as NodeTerm;
  }

  override get itemType(): ItemType {
    return this.base.itemType;
  }

  override get height(): number | undefined {
    return this.base.height;
  }

  override get conditions(): readonly Expression[] {
    const { base: { conditions }, predicate: { expression } } = this;
    return isPositional(expression) ? conditions : [...conditions, expression];
  }

  protected override label(): string {
    return "filtered pattern";
  }

  override toExpression(startsPattern: boolean): Expression {
    return new Filter(this.base.toExpression(startsPattern), this.predicate.expression).at(this.location);
  }

  override from(origin: RowMatcher | undefined): RowMatcher {
    const predicate = this.predicate.expression;
    if (this.height !== 1 || !isPositional(predicate)) {
      const base = this.base.from(origin);
      const holds = isPositional(predicate) || this.itemType.overlaps(Kinds.NAMESPACE)
        ? withFocus(elaboratePredicate(predicate))
        : rowTestOf(predicate);
      return (tree, row, context) => base(tree, row, context) && holds(tree, row, context);
    }
    const base = this.base.from(undefined);
    const isInPlace = this.positionTest(base);
    return (tree, row, context) =>
      base(tree, row, context) && (!origin || parentMatches(origin, tree, row, context)) &&
      isInPlace(tree, row, context);
  }

  /** Tests a node that matches `base`. `[n]` and `[last()]` look no further than the nearest such siblings. */
  private positionTest(base: RowMatcher): RowMatcher {
    const predicate = this.predicate.expression;
    if (predicate instanceof Literal && typeof predicate.value === "number" && predicate.value <= LONGEST_LOOK_BACK) {
      const wanted = predicate.value;
      return (tree, row, context) => {
        let position = 1;
        while (position <= wanted) {
          row = previousInParent(tree, row);
          if (row < 0) break;
          if (base(tree, row, context)) position++;
        }
        return position === wanted;
      };
    }
    if (predicate instanceof ContextSize) {
      return (tree, row, context) => {
        for (let next = nextInParent(tree, row); next >= 0; next = nextInParent(tree, next)) {
          if (base(tree, next, context)) return false;
        }
        return true;
      };
    }
    const holds = elaboratePredicate(predicate);
    const siblingsFrom = memoized(this.base, (tree, first, context) => {
      const rows: number[] = [];
      for (let row = first; row >= 0; row = nextInParent(tree, row)) if (base(tree, row, context)) rows.push(row);
      return rows;
    });
    return (tree, row, context) => {
      const parent = tree.parents[row];
      const siblings = siblingsFrom(tree, parent < 0 ? tree.root : parent + 1, context);
      const focus = context.focusOn(new XdmNode(tree, row));
      focus.position = indexOfRow(siblings, row) + 1;
      focus.size = siblings.length;
      return holds(focus);
    };
  }

  override flow(): NodeFlow {
    const { predicate, base } = this;
    return {
      matches: { predicates: [predicate], countsSiblings: isPositional(predicate.expression), chains: [[base]] },
    };
  }
}

function indexOfRow(rows: readonly number[], row: number): number {
  let low = 0;
  let high = rows.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

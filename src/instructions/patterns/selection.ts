import type { Expression } from "../../expressions/expression.ts";
import type { Operand } from "../../expressions/operand.ts";
import type { ItemType } from "../../model/item_type.ts";
import { XdmNode } from "../../model/node.ts";
import { ANY_NODE } from "../../model/node_type.ts";
import { scan } from "../../model/sequence.ts";
import type { Tree } from "../../model/tree.ts";
import { memoized } from "./node_memo.ts";
import { IN_PATTERN, NodeTerm, ROOTED, type RowMatcher, withOriginInTree } from "./term.ts";

/**
 * A term that is matched by its formal definition: evaluate the expression, and look for the node in the result. It
 * serves `$v`, `key(...)` and the like, and the few forms that cannot be read upward, such as `descendant::a[1]`.
 */
export class SelectionPattern extends NodeTerm {
  private readonly selection: Operand;

  /** @param isRooted Whether it selects the same nodes from every origin in a tree. */
  constructor(
    selection: Expression,
    private readonly isRooted: boolean,
    override readonly itemType: ItemType = ANY_NODE,
    private readonly defaultPriority: number = 0.5,
  ) {
    super();
    this.selection = this.operand(selection, IN_PATTERN);
  }

  /** The equivalent of a term that cannot be matched upward. */
  static of(term: NodeTerm, startsPattern: boolean): SelectionPattern {
    const isRooted = term.height === ROOTED, selection = term.toExpression(startsPattern);
    return new SelectionPattern(selection, isRooted, term.itemType, term.priority).at(term.location);
  }

  override get priority(): number {
    return this.defaultPriority;
  }

  override get height(): number | undefined {
    return this.isRooted ? ROOTED : undefined;
  }

  protected override get focusType(): ItemType {
    return ANY_NODE;
  }

  protected override label(): string {
    return "selection pattern";
  }

  override toExpression(): Expression {
    return this.selection.expression;
  }

  override from(origin: RowMatcher | undefined): RowMatcher {
    const selection = this.selection.expression, evaluate = selection.elaborateSequence();
    const selectedFrom = memoized(selection, (tree, row, context) => {
      const selected = new Map<Tree, Set<number>>();
      scan(evaluate(context.focusOn(new XdmNode(tree, row))), (item) => {
        if (item instanceof XdmNode) selected.set(item.tree, (selected.get(item.tree) ?? new Set()).add(item.row));
      });
      return selected;
    });
    if (this.isRooted) {
      return withOriginInTree((tree, row, context) => {
        const whole = tree.owner?.tree ?? tree;
        return selectedFrom(whole, whole.root, context).get(tree)?.has(row) === true;
      }, origin);
    }
    const { itemType } = this;
    return (tree, row, context) => {
      const node = new XdmNode(tree, row);
      if (!itemType.matches(node)) return false;
      for (let from: XdmNode | undefined = node; from; from = from.parent) {
        if (origin && !origin(from.tree, from.row, context)) continue;
        if (selectedFrom(from.tree, from.row, context).get(tree)?.has(row)) return true;
      }
      return false;
    };
  }
}

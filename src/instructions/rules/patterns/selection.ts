import type { Expression } from "../../../expressions/expression.ts";
import type { Operand } from "../../../expressions/operand.ts";
import { scan } from "../../../model/sequence.ts";
import { XdmNode } from "../../../model/tree/node.ts";
import type { Tree } from "../../../model/tree/tree.ts";
import type { ItemType } from "../../../model/types/item_type.ts";
import { ANY_NODE } from "../../../model/types/node_type.ts";
import { memoized } from "./node_memo.ts";
import {
  ANY_ORIGIN,
  IN_PATTERN,
  NodeTerm,
  ROOTED,
  type RowMatcher,
  someNodeMatches,
  withOriginInTree,
} from "./term.ts";

type Traits = Pick<NodeTerm, "itemType" | "height" | "isDownward" | "priority">;

const ROOTED_TRAITS: Traits = { itemType: ANY_NODE, height: ROOTED, isDownward: false, priority: 0.5 };

/**
 * A term that is matched by its formal definition: evaluate the expression, and look for the node in the result. It
 * serves `$v`, `key(...)` and the like, and the few forms that cannot be read upward, such as `descendant::a[1]`.
 */
export class SelectionPattern extends NodeTerm {
  declare private readonly selection: Operand;
  /** The properties that it takes over from the term that it replaces. */
  declare private readonly traits: Traits;

  /** Without `traits`, for an expression that selects the same nodes from every origin in a tree. */
  constructor(selection: Expression, { itemType, height, isDownward, priority }: Traits = ROOTED_TRAITS) {
    super();
    this.selection = this.operand(selection, IN_PATTERN);
    this.traits = { itemType, height, isDownward, priority };
  }

  /** The equivalent of a term that cannot be matched upward. */
  static of(term: NodeTerm, startsPattern: boolean): SelectionPattern {
    return new SelectionPattern(term.toExpression(startsPattern), term).at(term.location);
  }

  override get itemType(): ItemType {
    return this.traits.itemType;
  }

  override get height(): number | undefined {
    return this.traits.height;
  }

  override get isDownward(): boolean {
    return this.traits.isDownward;
  }

  override get priority(): number {
    return this.traits.priority;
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
    const selection = this.selection.expression;
    const evaluate = selection.elaborateSequence();
    const selectedFrom = memoized(selection, (tree, row, context) => {
      const selected = new Map<Tree, Set<number>>();
      scan(evaluate(context.focusOn(new XdmNode(tree, row))), (item) => {
        if (item instanceof XdmNode) selected.set(item.tree, (selected.get(item.tree) ?? new Set()).add(item.row));
      });
      return selected;
    });
    if (this.height === ROOTED) {
      return withOriginInTree((tree, row, context) => {
        const whole = tree.owner?.tree ?? tree;
        return selectedFrom(whole, whole.root, context).get(tree)?.has(row) === true;
      }, origin);
    }
    const { itemType, isDownward } = this;
    const isOrigin = origin ?? ANY_ORIGIN;
    return (tree, row, context) => {
      const node = new XdmNode(tree, row);
      if (!itemType.matches(node)) return false;
      const selectsNode: RowMatcher = (fromTree, fromRow) =>
        isOrigin(fromTree, fromRow, context) && selectedFrom(fromTree, fromRow, context).get(tree)?.has(row) === true;
      if (!isDownward) return someNodeMatches(selectsNode, tree, context);
      for (let from: XdmNode | undefined = node; from; from = from.parent) {
        if (selectsNode(from.tree, from.row, context)) return true;
      }
      return false;
    };
  }
}

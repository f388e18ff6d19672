/** The terms that combine two others. */
import type { Expression } from "../../../expressions/expression.ts";
import { NO_FLOW, type NodeFlow } from "../../../expressions/node_flow.ts";
import type { Operand } from "../../../expressions/operand.ts";
import { Path } from "../../../expressions/paths/path.ts";
import { SetOperation } from "../../../expressions/paths/set_operation.ts";
import { type ItemType, Kinds } from "../../../model/types/item_type.ts";
import { NodeType } from "../../../model/types/node_type.ts";
import { unionOf } from "../../../model/types/sequence_type.ts";
import { NodeTerm, type PatternTerm, ROOTED, type RowMatcher, SUBPATTERN } from "./term.ts";

abstract class Combination extends NodeTerm {
  declare private readonly leftOperand: Operand;
  declare private readonly rightOperand: Operand;

  constructor(left: NodeTerm, right: NodeTerm) {
    super();
    this.leftOperand = this.operand(left, SUBPATTERN);
    this.rightOperand = this.operand(right, SUBPATTERN);
  }

  get left(): NodeTerm {
    return this.leftOperand.expression as NodeTerm;
  }

  get right(): NodeTerm {
    return this.rightOperand.expression as NodeTerm;
  }

  override flow(): NodeFlow {
    return { matches: { chains: [[this.left], [this.right]] } };
  }
}

/** `left/right`. */
export class PathPattern extends Combination {
  override get itemType(): ItemType {
    return this.right.itemType;
  }

  override get height(): number | undefined {
    const left = this.left.height;
    const right = this.right.height;
    if (left === ROOTED) return ROOTED;
    return left === undefined || right === undefined || right === ROOTED ? undefined : left + right;
  }

  override get parentKey(): string | undefined {
    const { itemType } = this.left;
    return this.right.height === 1 && itemType instanceof NodeType ? itemType.key : undefined;
  }

  override get conditions(): readonly Expression[] {
    return this.right.conditions;
  }

  protected override label(): string {
    return "path pattern";
  }

  override toExpression(startsPattern: boolean): Expression {
    return new Path(this.left.toExpression(startsPattern), this.right.toExpression(false)).at(this.location);
  }

  override from(origin: RowMatcher | undefined): RowMatcher {
    return this.right.from(this.left.from(origin));
  }

  override flow(): NodeFlow {
    return this.right.isDownward ? { matches: { chains: [[this.right, this.left]] } } : NO_FLOW;
  }
}

/** `left | right`. */
export class UnionPattern extends Combination {
  override get itemType(): ItemType {
    return unionOf(this.left.itemType, this.right.itemType);
  }

  override get height(): number | undefined {
    const { height } = this.left;
    // Namespace nodes are in a tree of their own, so they cannot be counted along with attributes and children.
    const isMixed = height === 1 && this.itemType.overlaps(Kinds.NAMESPACE) && !this.itemType.within(Kinds.NAMESPACE);
    return height === this.right.height && !isMixed ? height : undefined;
  }

  override get alternatives(): readonly PatternTerm[] {
    return [...this.left.alternatives, ...this.right.alternatives];
  }

  protected override label(): string {
    return "union pattern";
  }

  override toExpression(startsPattern: boolean): Expression {
    const [left, right] = [this.left, this.right].map((term) => term.toExpression(startsPattern));
    return new SetOperation("union", left, right).at(this.location);
  }

  override from(origin: RowMatcher | undefined): RowMatcher {
    const left = this.left.from(origin);
    const right = this.right.from(origin);
    return (tree, row, context) => left(tree, row, context) || right(tree, row, context);
  }
}

/**
 * `left intersect right` or `left except right`. Both sides select from the same origin, so they can be matched one
 * after the other only where {@linkcode OverlapPattern.isSeparable}.
 */
export class OverlapPattern extends Combination {
  constructor(private readonly operator: "intersect" | "except", left: NodeTerm, right: NodeTerm) {
    super(left, right);
  }

  /** The side that finds the origin, and the other. */
  private get sides(): [NodeTerm, NodeTerm] {
    const { left, right } = this;
    return this.operator === "intersect" && left.height === ROOTED ? [right, left] : [left, right];
  }

  /** Whether the origin that one side finds is the only one that the other could care about. */
  get isSeparable(): boolean {
    const [leading, { height }] = this.sides;
    return height === ROOTED || (height !== undefined && height === leading.height);
  }

  override get itemType(): ItemType {
    return this.left.itemType;
  }

  override get height(): number | undefined {
    return this.isSeparable ? this.sides[0].height : undefined;
  }

  override get priority(): number {
    return this.left.priority;
  }

  protected override label(): string {
    return `${this.operator} pattern`;
  }

  override toExpression(startsPattern: boolean): Expression {
    const [left, right] = [this.left, this.right].map((term) => term.toExpression(startsPattern));
    return new SetOperation(this.operator, left, right).at(this.location);
  }

  override from(origin: RowMatcher | undefined): RowMatcher {
    const [leading, other] = this.sides;
    const first = leading.from(origin);
    const second = other.from(undefined);
    const wanted = this.operator === "intersect";
    return (tree, row, context) => first(tree, row, context) && second(tree, row, context) === wanted;
  }
}

import { compareOrder, inDocumentOrder, type XdmNode } from "../model/node.ts";
import { ANY_NODE } from "../model/node_type.ts";
import { count, isItem, type Item, type Sequence, toArray } from "../model/sequence.ts";
import { MANY, ONE, SequenceType, ZERO, ZERO_OR_MORE } from "../model/sequence_type.ts";
import { type Evaluator, Expression } from "./expression.ts";
import type { Operand } from "./operand.ts";
import { StepUnion } from "./step_union.ts";
import { Nodes } from "./traits.ts";

export type SetOperator = "union" | "intersect" | "except";

const NODES = new SequenceType(ANY_NODE, ZERO_OR_MORE);

/** Walks two lists in document order side by side, and keeps what the operator selects. */
function merge(operator: SetOperator, left: readonly XdmNode[], right: readonly XdmNode[]): XdmNode[] {
  const keepsLeft = operator !== "intersect", keepsBoth = operator !== "except", keepsRight = operator === "union";
  const nodes: XdmNode[] = [];
  let i = 0, j = 0;
  while (i < left.length && j < right.length) {
    const order = compareOrder(left[i], right[j]);
    if (order < 0 ? keepsLeft : order > 0 ? keepsRight : keepsBoth) nodes.push(order > 0 ? right[j] : left[i]);
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  while (keepsLeft && i < left.length) nodes.push(left[i++]);
  while (keepsRight && j < right.length) nodes.push(right[j++]);
  return nodes;
}

function elaborateSorted(operand: Expression): Evaluator<Sequence> {
  const evaluate = operand.elaborateSequence();
  if (operand.properties & Nodes.SORTED) return evaluate;
  return (context) => {
    const nodes = evaluate(context);
    return isItem(nodes) ? nodes : inDocumentOrder(toArray(nodes) as readonly XdmNode[]);
  };
}

/** `union` or `|`, `intersect` and `except` (XPath 3.1 section 3.4.2). */
export class SetOperation extends Expression {
  readonly left: Operand;
  readonly right: Operand;

  constructor(readonly operator: SetOperator, left: Expression, right: Expression) {
    super();
    const role = { required: { type: NODES, subject: `Each operand of "${operator}"` } };
    this.left = this.operand(left, role);
    this.right = this.operand(right, role);
  }

  protected override inferType(): SequenceType {
    const left = this.left.expression.type, isUnion = this.operator === "union";
    const type = isUnion ? left.followedBy(this.right.expression.type) : left;
    return type.times(type.cardinality | (type.cardinality & MANY ? ONE : 0) | (isUnion ? 0 : ZERO));
  }

  override get properties(): number {
    const left = this.left.expression, right = this.right.expression;
    if (this.operator !== "union") return left.properties | Nodes.SORTED;
    return (left.properties & right.properties & (Nodes.IN_SUBTREE | Nodes.IN_TREE)) | Nodes.SORTED;
  }

  protected override label(): string {
    return this.operator;
  }

  override toString(): string {
    return `(${this.left.expression} ${this.operator} ${this.right.expression})`;
  }

  protected override specialize(): Expression {
    return (this.operator === "union" ? StepUnion.of(this.left.expression, this.right.expression) : undefined) ?? this;
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const sides = [this.left.expression, this.right.expression];
    if (this.operator !== "union" || !sides.every(({ properties }) => properties & Nodes.SORTED)) {
      return super.elaborateItem();
    }
    const [left, right] = sides.map((side) => side.elaborateItem() as Evaluator<XdmNode | undefined>);
    return (context) => {
      const a = left(context), b = right(context);
      return a && b && compareOrder(b, a) < 0 ? b : a ?? b;
    };
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const left = elaborateSorted(this.left.expression), right = elaborateSorted(this.right.expression);
    const { operator } = this;
    return (context) => {
      const a = left(context), b = right(context);
      if (count(b) === 0) return operator === "intersect" ? b : a;
      if (count(a) === 0) return operator === "union" ? b : a;
      return merge(operator, toArray(a) as readonly XdmNode[], toArray(b) as readonly XdmNode[]);
    };
  }

  override elaborateBoolean(): Evaluator<boolean> {
    if (this.operator !== "union") return super.elaborateBoolean();
    const left = this.left.expression.elaborateBoolean(), right = this.right.expression.elaborateBoolean();
    return (context) => left(context) || right(context);
  }
}

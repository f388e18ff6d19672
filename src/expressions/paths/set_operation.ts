import { count, EMPTY, isItem, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { compareOrder, inDocumentOrder, type XdmNode } from "../../model/tree/node.ts";
import { ANY_NODE } from "../../model/types/node_type.ts";
import { MANY, ONE, SequenceType, ZERO, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { BinaryExpression } from "../binary_expression.ts";
import type { Evaluator, Expression } from "../expression.ts";
import type { NodeFlow } from "../node_flow.ts";
import type { Selects, StreamTraits } from "../resumable/stream_traits.ts";
import { type RowTest, rowTestOf } from "../row_form.ts";
import { Nodes } from "../traits.ts";
import { StepUnion } from "./step_union.ts";

export type SetOperator = "union" | "intersect" | "except";

const NODES = new SequenceType(ANY_NODE, ZERO_OR_MORE);
/** Up to this many nodes, a plain pass over them is quicker than a binary search or a cache. */
const LONG = 16;

/** Walks two lists in document order side by side, and keeps what the operator selects. */
function merge(operator: SetOperator, left: readonly XdmNode[], right: readonly XdmNode[]): XdmNode[] {
  const keepsLeft = operator !== "intersect";
  const keepsBoth = operator !== "except";
  const keepsRight = operator === "union";
  const nodes: XdmNode[] = [];
  let i = 0;
  let j = 0;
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

/** Where a node is among sorted ones, or `~index` of where it would go. */
function search(nodes: readonly XdmNode[], node: XdmNode): number {
  let low = 0;
  for (let high = nodes.length; low < high;) {
    const middle = (low + high) >>> 1;
    const order = compareOrder(nodes[middle], node);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return ~low;
}

/** Applies the operator to one node and many, which mostly comes down to a binary search for the one. */
function withOne(operator: SetOperator, node: XdmNode, nodes: readonly XdmNode[]): Sequence {
  const index = search(nodes, node);
  if (operator === "union") return index < 0 ? nodes.toSpliced(~index, 0, node) : nodes;
  return index >= 0 === (operator === "intersect") ? node : EMPTY;
}

function elaborateSorted(operand: Expression): Evaluator<Sequence> {
  const evaluate = operand.elaborateSequence();
  if (operand.properties & Nodes.SORTED) return evaluate;
  // The last sorted result is cached, since the operand may be a variable that gives the same sequence again.
  const create = (): { given?: Sequence; sorted: Sequence } => ({ sorted: EMPTY });
  return (context) => {
    const nodes = evaluate(context);
    if (isItem(nodes)) return nodes;
    const last = nodes.length > LONG ? context.run.store(create) : create();
    if (last.given !== nodes) {
      last.given = nodes;
      last.sorted = inDocumentOrder(toArray(nodes) as readonly XdmNode[]);
    }
    return last.sorted;
  };
}

/** `union` or `|`, `intersect` and `except` (XPath 3.1 section 3.4.2). */
export class SetOperation extends BinaryExpression<SetOperator> {
  constructor(operator: SetOperator, left: Expression, right: Expression) {
    const required = { type: NODES, subject: `Each operand of "${operator}"` };
    super(operator, left, right, { usage: "transmission", required });
  }

  protected override inferType(): SequenceType {
    const left = this.left.expression.type;
    const isUnion = this.operator === "union";
    const type = isUnion ? left.followedBy(this.right.expression.type) : left;
    return type.times(type.cardinality | (type.cardinality & MANY ? ONE : 0) | (isUnion ? 0 : ZERO));
  }

  override get properties(): number {
    const [left, right] = this.sides;
    if (this.operator !== "union") return left.properties | Nodes.SORTED;
    return (left.properties & right.properties & (Nodes.IN_SUBTREE | Nodes.IN_TREE)) | Nodes.SORTED;
  }

  protected override specialize(): Expression {
    return (this.operator === "union" ? StepUnion.of(this.left.expression, this.right.expression) : undefined) ?? this;
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const { sides } = this;
    if (this.operator !== "union" || !sides.every(({ properties }) => properties & Nodes.SORTED)) {
      return super.elaborateItem();
    }
    const [left, right] = sides.map((side) => side.elaborateItem() as Evaluator<XdmNode | undefined>);
    return (context) => {
      const a = left(context);
      const b = right(context);
      return a && b && compareOrder(b, a) < 0 ? b : a ?? b;
    };
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const left = elaborateSorted(this.left.expression);
    const right = elaborateSorted(this.right.expression);
    const { operator } = this;
    return (context) => {
      const a = left(context);
      const b = right(context);
      if (count(b) === 0) return operator === "intersect" ? b : a;
      if (count(a) === 0) return operator === "union" ? b : a;
      const first = toArray(a) as readonly XdmNode[];
      const second = toArray(b) as readonly XdmNode[];
      if (first.length === 1 && second.length > LONG) return withOne(operator, first[0], second);
      if (second.length === 1 && first.length > LONG && operator !== "except") {
        return withOne(operator, second[0], first);
      }
      return merge(operator, first, second);
    };
  }

  override elaborateBoolean(): Evaluator<boolean> {
    if (this.operator !== "union") return super.elaborateBoolean();
    const left = this.left.expression.elaborateBoolean();
    const right = this.right.expression.elaborateBoolean();
    return (context) => left(context) || right(context);
  }

  override elaborateRowTest(): RowTest | undefined {
    if (this.operator !== "union") return undefined;
    const [left, right] = this.sides.map(rowTestOf);
    return (tree, row, context) => left(tree, row, context) || right(tree, row, context);
  }

  override streamTraits(): StreamTraits {
    return { sorts: true };
  }

  override elaborateSelects(): Selects | undefined {
    const left = this.left.expression.elaborateSelects();
    const right = this.right.expression.elaborateSelects();
    if (!left || !right) return undefined;
    if (this.operator === "union") return (...args) => left(...args) || right(...args);
    return (...args) => left(...args) && right(...args) === (this.operator === "intersect");
  }

  override flow(): NodeFlow {
    return { operands: new Map(this.operands().map((side) => [side, { returns: true, compares: true }])) };
  }
}

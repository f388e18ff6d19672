import { compareOrder, type XdmNode } from "../../model/tree/node.ts";
import { XS_BOOLEAN } from "../../model/types/atomic_type.ts";
import { ANY_NODE } from "../../model/types/node_type.ts";
import { ONE, OPTIONAL, SequenceType } from "../../model/types/sequence_type.ts";
import { BinaryExpression } from "../binary_expression.ts";
import type { Evaluator, Expression } from "../expression.ts";
import type { NodeFlow } from "../node_flow.ts";

export type NodeOperator = "is" | "<<" | ">>";

const OPTIONAL_NODE = new SequenceType(ANY_NODE, OPTIONAL);
const SIGNS = { "<<": -1, "is": 0, ">>": 1 };

/** `is`, `<<` and `>>` (XPath 3.1 section 3.7.3). */
export class NodeComparison extends BinaryExpression<NodeOperator> {
  constructor(operator: NodeOperator, left: Expression, right: Expression) {
    const required = { type: OPTIONAL_NODE, subject: `Each operand of "${operator}"` };
    super(operator, left, right, { usage: "inspection", required });
  }

  protected override inferType(): SequenceType {
    const allowsZero = this.sides.some(({ type }) => type.allowsZero);
    return new SequenceType(XS_BOOLEAN, allowsZero ? OPTIONAL : ONE);
  }

  override elaborateItem(): Evaluator<boolean | undefined> {
    const left = this.left.expression.elaborateItem() as Evaluator<XdmNode | undefined>;
    const right = this.right.expression.elaborateItem() as Evaluator<XdmNode | undefined>;
    const sign = SIGNS[this.operator];
    return (context) => {
      const a = left(context);
      const b = right(context);
      return a && b && Math.sign(compareOrder(a, b)) === sign;
    };
  }

  override elaborateBoolean(): Evaluator<boolean> {
    const item = this.elaborateItem();
    return (context) => item(context) === true;
  }

  override flow(): NodeFlow {
    return { operands: new Map(this.operands().map((side) => [side, { compares: true }])) };
  }
}

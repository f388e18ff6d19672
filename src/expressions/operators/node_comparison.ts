import { compareOrder, type XdmNode } from "../../model/tree/node.ts";
import { XS_BOOLEAN } from "../../model/types/atomic_type.ts";
import { ANY_NODE } from "../../model/types/node_type.ts";
import { ONE, OPTIONAL, SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import type { Operand, Role } from "../operand.ts";

export type NodeOperator = "is" | "<<" | ">>";

const OPTIONAL_NODE = new SequenceType(ANY_NODE, OPTIONAL);
const SIGNS = { "<<": -1, "is": 0, ">>": 1 };

/** `is`, `<<` and `>>` (XPath 3.1 section 3.7.3). */
export class NodeComparison extends Expression {
  readonly left: Operand;
  readonly right: Operand;

  constructor(readonly operator: NodeOperator, left: Expression, right: Expression) {
    super();
    const role: Role = {
      usage: "inspection",
      required: { type: OPTIONAL_NODE, subject: `Each operand of "${operator}"` },
    };
    this.left = this.operand(left, role);
    this.right = this.operand(right, role);
  }

  protected override inferType(): SequenceType {
    const allowsZero = this.left.expression.type.allowsZero || this.right.expression.type.allowsZero;
    return new SequenceType(XS_BOOLEAN, allowsZero ? OPTIONAL : ONE);
  }

  protected override label(): string {
    return this.operator;
  }

  override toString(): string {
    return `(${this.left.expression} ${this.operator} ${this.right.expression})`;
  }

  override elaborateItem(): Evaluator<boolean | undefined> {
    const left = this.left.expression.elaborateItem() as Evaluator<XdmNode | undefined>;
    const right = this.right.expression.elaborateItem() as Evaluator<XdmNode | undefined>, sign = SIGNS[this.operator];
    return (context) => {
      const a = left(context), b = right(context);
      return a && b && Math.sign(compareOrder(a, b)) === sign;
    };
  }

  override elaborateBoolean(): Evaluator<boolean> {
    const item = this.elaborateItem();
    return (context) => item(context) === true;
  }
}

import { Expression } from "./expression.ts";
import type { Operand, Role } from "./operand.ts";

/** An operator between two operands that have the same role. */
export abstract class BinaryExpression<Operator extends string> extends Expression {
  declare readonly left: Operand;
  declare readonly right: Operand;

  constructor(readonly operator: Operator, left: Expression, right: Expression, role: Role) {
    super();
    this.left = this.operand(left, role);
    this.right = this.operand(right, role);
  }

  protected get sides(): Expression[] {
    return [this.left.expression, this.right.expression];
  }

  protected override label(): string {
    return this.operator;
  }

  override toString(): string {
    return `(${this.sides.join(` ${this.operator} `)})`;
  }
}

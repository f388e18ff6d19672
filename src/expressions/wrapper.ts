import type { SequenceType } from "../model/types/sequence_type.ts";
import { Expression } from "./expression.ts";
import { type Operand, TRANSMITTED } from "./operand.ts";

/** An expression that gives the same items as its one operand, and so has its type. */
export abstract class Wrapper extends Expression {
  declare readonly base: Operand;

  constructor(base: Expression) {
    super();
    this.base = this.operand(base, TRANSMITTED);
  }

  protected override inferType(): SequenceType {
    return this.base.expression.type;
  }

  override get properties(): number {
    return this.base.expression.properties;
  }
}

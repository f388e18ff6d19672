import type { SequenceType } from "../../model/types/sequence_type.ts";
import { Expression } from "../expression.ts";
import { type Operand, type Requirement, usageOfConversion } from "../operand.ts";

/** A value that an `as` attribute converts. Type checking replaces it with whatever conversions turn out to be needed. */
export class DeclaredType extends Expression {
  declare readonly value: Operand;

  constructor(value: Expression, readonly required: Requirement) {
    super();
    this.value = this.operand(value, { required, usage: usageOfConversion(required.type) });
  }

  protected override inferType(): SequenceType {
    return this.required.type;
  }

  protected override specialize(): Expression {
    return this.value.expression;
  }

  protected override label(): string {
    return "converted";
  }
}

import { type Evaluator, Expression } from "../expressions/expression.ts";
import type { Operand } from "../expressions/operand.ts";
import { Depends } from "../expressions/traits.ts";
import type { Sequence } from "../model/sequence.ts";
import type { SequenceType } from "../model/sequence_type.ts";

/** Evaluates its operand in temporary output state (XSLT 25.2), as a variable, a parameter or a sort key does. */
export class TemporaryOutput extends Expression {
  private readonly content: Operand;

  constructor(content: Expression) {
    super();
    this.content = this.operand(content, { newState: true });
  }

  protected override inferType(): SequenceType {
    return this.content.expression.type;
  }

  override get properties(): number {
    return this.content.expression.properties;
  }

  /** Few expressions can tell the difference. */
  protected override specialize(): Expression {
    const content = this.content.expression;
    return content.dependencies & (Depends.STATE | Depends.EFFECTS) ? this : content;
  }

  protected override label(): string {
    return "temporary output";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const content = this.content.expression.elaborateSequence();
    return (context) => content(context.state.temporary ? context : context.withState(context.state.asTemporary));
  }
}

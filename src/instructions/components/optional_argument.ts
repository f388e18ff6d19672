import { type Evaluator, Expression } from "../../expressions/expression.ts";
import { type NodeFlow, OPTIONAL_ARGUMENTS, returning } from "../../expressions/node_flow.ts";
import type { Operand } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Sequence } from "../../model/sequence.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";

/** An argument of an EXSLT function, or the parameter's default if the call has too few arguments. */
export class OptionalArgument extends Expression {
  declare private readonly fallback: Operand;

  constructor(private readonly index: number, fallback: Expression) {
    super();
    this.fallback = this.operand(fallback, { conditional: true, usage: "transmission" });
  }

  protected override inferType(): SequenceType {
    return SequenceType.ANY;
  }

  /** It reads the frame directly, which the optimizer cannot see, so it claims effects to keep from being moved. */
  protected override ownDependencies(): number {
    return Depends.VARIABLES | Depends.EFFECTS;
  }

  protected override label(): string {
    return `argument ${this.index + 1}`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const { index } = this;
    const fallback = this.fallback.expression.elaborateSequence();
    return (context) => context.frame[index] ?? fallback(context);
  }

  override flow(): NodeFlow {
    return returning(OPTIONAL_ARGUMENTS);
  }
}

import { type Evaluator, Expression } from "../../expressions/expression.ts";
import type { Operand } from "../../expressions/operand.ts";
import { emitting, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import { Receiver } from "../../model/events/receiver.ts";
import type { Sequence } from "../../model/sequence.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";

/** Evaluates its operand in temporary output state (XSLT 25.2), as a variable, a parameter or a sort key does. */
export class TemporaryOutput extends Expression {
  declare private readonly content: Operand;

  /** @param clearsMode Whether the unnamed mode becomes current, as in the content of `xsl:sort` (section 6.6.2). */
  constructor(content: Expression, private readonly clearsMode = false) {
    super();
    this.content = this.operand(content, { newState: true, usage: "transmission" });
  }

  protected override inferType(): SequenceType {
    return this.content.expression.type;
  }

  override get properties(): number {
    return this.content.expression.properties;
  }

  /** The wrapper is dropped unless the content reads the state or has effects, since nothing else can observe it. */
  protected override specialize(): Expression {
    const content = this.content.expression;
    return content.dependencies & (Depends.STATE | Depends.EFFECTS) ? this : content;
  }

  protected override label(): string {
    return "temporary output";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const content = this.content.expression.elaborateSequence();
    if (this.clearsMode) {
      return (context) => content(context.withState(context.state.with({ temporary: true, mode: undefined })));
    }
    return (context) => content(context.state.temporary ? context : context.withState(context.state.asTemporary));
  }

  override elaborateResumable(): Resumable {
    const content = resumable(this.content.expression);
    const { clearsMode } = this;
    return (context, out) => {
      const state = clearsMode ? context.state.with({ temporary: true, mode: undefined }) : context.state.asTemporary;
      const inner = context.withState(state);
      // What is pushed in temporary output state is not final output, so it is collected first.
      return out instanceof Receiver ? emitting(content(inner, undefined), context, out) : content(inner, out);
    };
  }
}

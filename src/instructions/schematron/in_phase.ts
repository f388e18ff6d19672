import { type Evaluator, Expression } from "../../expressions/expression.ts";
import { Depends } from "../../expressions/traits.ts";
import { ONE_BOOLEAN, type SequenceType } from "../../model/types/sequence_type.ts";
import type { Run } from "../../dynamic_context/run.ts";

const newActivePhase = (): { id: string | undefined } => ({ id: undefined });

/** The phase that a run has chosen. */
export function activePhaseOf(run: Run): { id: string | undefined } {
  return run.store(newActivePhase);
}

/** Tells whether a phase is the active one. Each run chooses its phase, and with it the variables of that phase. */
export class InPhase extends Expression {
  constructor(private readonly id: string) {
    super();
  }

  protected override inferType(): SequenceType {
    return ONE_BOOLEAN;
  }

  protected override ownDependencies(): number {
    return Depends.RUN;
  }

  protected override label(): string {
    return `in phase ${this.id}`;
  }

  override elaborateItem(): Evaluator<boolean> {
    const { id } = this;
    return ({ run }) => activePhaseOf(run).id === id;
  }
}

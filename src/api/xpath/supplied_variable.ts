import type { Run } from "../../dynamic_context/run.ts";
import { type Evaluator, Expression } from "../../expressions/expression.ts";
import { Depends } from "../../expressions/traits.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Sequence } from "../../model/sequence.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";

const newValues = (): Map<string, Sequence> => new Map();

/** The values that one call of `evaluate` gives the variables of a parsed expression, by the keys of their names. */
export function suppliedValuesOf(run: Run): Map<string, Sequence> {
  return run.store(newValues);
}

/** A variable of `parseExpression`. It has the value that it was parsed with, unless an evaluation gives it another. */
export class SuppliedVariable extends Expression {
  constructor(private readonly name: QName, private readonly initialValue: Sequence) {
    super();
  }

  protected override inferType(): SequenceType {
    return SequenceType.ANY;
  }

  protected override ownDependencies(): number {
    return Depends.RUN;
  }

  protected override label(): string {
    return `$${this.name}`;
  }

  override toString(): string {
    return this.label();
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const { name: { key }, initialValue } = this;
    return ({ run }) => suppliedValuesOf(run).get(key) ?? initialValue;
  }
}

import { type Evaluator, Expression } from "../../expressions/expression.ts";
import { Depends } from "../../expressions/traits.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Sequence } from "../../model/sequence.ts";
import { SequenceType } from "../../model/types/sequence_type.ts";
import { asNodeSet, GlobalContext } from "./global_variable.ts";

/** A reference to a variable that nothing declares. As in libxslt, a parameter of that name serves; else it fails. */
export class UndeclaredVariable extends Expression {
  constructor(private readonly name: QName, private readonly description: string) {
    super();
  }

  protected override inferType(): SequenceType {
    return SequenceType.ANY;
  }

  protected override ownDependencies(): number {
    return Depends.RUN;
  }

  protected override label(): string {
    return `undeclared ${this}`;
  }

  override toString(): string {
    return `$${this.name.key}`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return ({ run }) => {
      const supply = GlobalContext.of(run).parameters.get(this.name.key);
      if (!supply) throw this.error("XPST0008", this.description);
      return asNodeSet(supply(undefined), run);
    };
  }
}

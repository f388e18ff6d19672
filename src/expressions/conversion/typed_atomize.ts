import { atomize } from "../../model/accessors.ts";
import { located } from "../../model/error.ts";
import type { Sequence } from "../../model/sequence.ts";
import { XS_ANY_ATOMIC } from "../../model/types/atomic_type.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { ABSORBED, type Operand } from "../operand.ts";

/**
 * Atomization where nodes may have been validated, so that each gives any number of values of any type. Everything else
 * takes a node for one untyped value and may read its bytes, so in a typed body this stands between the two.
 */
export class TypedAtomize extends Expression {
  readonly base: Operand;

  constructor(base: Expression) {
    super();
    this.base = this.operand(base, ABSORBED);
  }

  /** A type-checked expression, atomized if it can give a node that has a type. */
  static around(expression: Expression): Expression {
    const mayBeTyped = expression.type.item.overlaps(Kinds.ELEMENT | Kinds.ATTRIBUTE);
    return mayBeTyped ? new TypedAtomize(expression).at(expression.location) : expression;
  }

  protected override inferType(): SequenceType {
    return new SequenceType(XS_ANY_ATOMIC, ZERO_OR_MORE);
  }

  protected override label(): string {
    return "data";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const base = this.base.expression.elaborateSequence(), { location } = this;
    return (context) => {
      const value = base(context);
      try {
        return atomize(value);
      } catch (error) {
        throw located(error, location);
      }
    };
  }
}

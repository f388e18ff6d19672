import { atomize, atomizeToArray } from "../../model/accessors.ts";
import { located } from "../../model/error.ts";
import { type Item, scan, type Sequence, toArray } from "../../model/sequence.ts";
import { TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { SequenceType, typeOfKinds, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression, type ItemScanner } from "../expression.ts";
import { ABSORBED, type Operand } from "../operand.ts";
import { eachWhole } from "../resumable/operands.ts";
import type { Resumable } from "../resumable/output.ts";

/**
 * Atomizes nodes that may have been validated, each of which gives any number of values of any type. All other code
 * takes a node for one untyped value and may read its bytes, so in a schema-aware body this wraps every operand that is
 * atomized.
 */
export class TypedAtomize extends Expression {
  declare readonly base: Operand;

  /** @param keepsText Whether only elements and attributes are atomized. */
  constructor(base: Expression, private readonly keepsText: boolean) {
    super();
    this.base = this.operand(base, ABSORBED);
  }

  /** A type-checked expression, atomized if it can give a node that has a type. */
  static around(expression: Expression, keepsText = false): Expression {
    const mayBeTyped = expression.type.item.overlaps(Kinds.ELEMENT | Kinds.ATTRIBUTE);
    return mayBeTyped ? new TypedAtomize(expression, keepsText).at(expression.location) : expression;
  }

  protected override inferType(): SequenceType {
    const text = this.keepsText ? this.base.expression.type.item.kinds & Kinds.TEXT : 0;
    return new SequenceType(typeOfKinds(Kinds.ATOMIC | text), ZERO_OR_MORE);
  }

  protected override label(): string {
    return "data";
  }

  private atomizer(): (value: Sequence) => Sequence {
    const { location } = this;
    const hasText = this.type.item.overlaps(Kinds.TEXT);
    const part = (item: Item): readonly Item[] =>
      item instanceof XdmNode && item.kind === TEXT ? [item] : atomizeToArray(item);
    return (value) => {
      try {
        return hasText ? toArray(value).flatMap(part) : atomize(value);
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const base = this.base.expression.elaborateSequence();
    const atomized = this.atomizer();
    return (context) => atomized(base(context));
  }

  override elaborateScan(): ItemScanner {
    const base = this.base.expression.elaborateScan();
    const atomized = this.atomizer();
    return (context, visit) => base(context, (item) => scan(atomized(item), visit));
  }

  override elaborateStreamed(): Resumable {
    return eachWhole(this, this.base, this.atomizer());
  }
}

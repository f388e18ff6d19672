import { relate, relateNumbers, relateStrings, type Relation } from "../../model/atomic/relation.ts";
import { located } from "../../model/error.ts";
import { XS_BOOLEAN } from "../../model/types/atomic_type.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ONE, OPTIONAL, SequenceType } from "../../model/types/sequence_type.ts";
import type { Evaluator } from "../expression.ts";
import type { RowTest } from "../row_form.ts";
import { AtomicOperand, defaultCollation, mayBeEmpty } from "./atomic_operand.ts";
import { Comparison, elaborateRowStrings } from "./comparison.ts";

export type ValueOperator = Relation;

/** `eq`, `ne`, `lt`, `le`, `gt` and `ge` (XPath 3.1 section 3.7.1). */
export class ValueComparison extends Comparison<ValueOperator> {
  protected override inferType(): SequenceType {
    return new SequenceType(XS_BOOLEAN, this.sides.some(mayBeEmpty) ? OPTIONAL : ONE);
  }

  override elaborateItem(): Evaluator<boolean | undefined> {
    return this.elaborate(undefined);
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return this.elaborate(false);
  }

  override elaborateRowTest(): RowTest | undefined {
    if (!this.bothWithin(Kinds.TEXTUAL) || this.sides.some(({ type }) => type.allowsMany)) return undefined;
    const { operator, left, right } = this;
    const collation = defaultCollation(this.site, this.location);
    return elaborateRowStrings(left.expression, right.expression, (a, b) => relateStrings(operator, a, b, collation));
  }

  /** The comparison, which gives `none` where an operand is empty. */
  private elaborate<None>(none: None): Evaluator<boolean | None> {
    const { operator, location } = this;
    const collation = defaultCollation(this.site, location);
    const operands = this.sides.map((side) => new AtomicOperand(side, `An operand of "${operator}"`, location));
    if (this.bothWithin(Kinds.TEXTUAL)) {
      const [left, right] = operands.map((operand) => operand.string());
      return (context) => {
        const a = left(context);
        const b = right(context);
        return a === undefined || b === undefined ? none : relateStrings(operator, a, b, collation);
      };
    }
    if (this.bothWithin(Kinds.NUMERIC) && this.eitherWithin(Kinds.DOUBLE)) {
      const [left, right] = operands.map((operand) => operand.double());
      return (context) => {
        const a = left(context);
        const b = right(context);
        return a === undefined || b === undefined ? none : relateNumbers(operator, a, b);
      };
    }
    const [left, right] = operands.map((operand) => operand.atom());
    return (context) => {
      const a = left(context);
      const b = right(context);
      if (typeof a === "number" && typeof b === "number") return relateNumbers(operator, a, b);
      if (typeof a === "string" && typeof b === "string") return relateStrings(operator, a, b, collation);
      if (a === undefined || b === undefined) return none;
      try {
        return relate(operator, a, b, collation, context.run.timezone);
      } catch (error) {
        throw located(error, location);
      }
    };
  }
}

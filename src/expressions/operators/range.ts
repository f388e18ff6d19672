import type { Integer } from "../../model/atomic/atomic_value.ts";
import { DerivedInteger, integerOf } from "../../model/atomic/numeric.ts";
import { fail } from "../../model/error.ts";
import { EMPTY, IntegerRange, type Item, type Sequence, SequenceView } from "../../model/sequence.ts";
import { XS_INTEGER } from "../../model/types/atomic_type.ts";
import { OPTIONAL, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import type { Operand } from "../operand.ts";

const INTEGERS = new SequenceType(XS_INTEGER, ZERO_OR_MORE);
const BOUND = new SequenceType(XS_INTEGER, OPTIONAL);

/** Consecutive integers of which some are too large for a number. */
export class BigRange extends SequenceView {
  constructor(private readonly first: bigint, length: number) {
    super(length);
  }

  override at(index: number): Item {
    return integerOf(this.first + BigInt(index));
  }

  override slice(start: number, end: number): Sequence {
    return new BigRange(this.first + BigInt(start), end - start);
  }

  override toArray(): readonly Item[] {
    return new IntegerRange(0, this.length).toArray().map((_, index) => this.at(index));
  }
}

const unboxed = (item: Item): Integer => item instanceof DerivedInteger ? item.value : item as Integer;

/** `a to b` (XPath 3.1 section 3.4.1). The integers are never all made. */
export class Range extends Expression {
  declare private readonly first: Operand;
  declare private readonly last: Operand;

  constructor(first: Expression, last: Expression, backwardsCompatible: boolean) {
    super();
    const role = { required: { type: BOUND, subject: 'Each operand of "to"', backwardsCompatible } };
    this.first = this.operand(first, role);
    this.last = this.operand(last, role);
  }

  protected override inferType(): SequenceType {
    return INTEGERS;
  }

  protected override label(): string {
    return "to";
  }

  override toString(): string {
    return `(${this.first.expression} to ${this.last.expression})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const from = this.first.expression.elaborateItem();
    const to = this.last.expression.elaborateItem();
    return (context) => {
      const start = from(context);
      const end = to(context);
      if (start === undefined || end === undefined) return EMPTY;
      const first = unboxed(start);
      const last = unboxed(end);
      if (first >= last) return first > last ? EMPTY : first;
      const isSmall = typeof first === "number" && typeof last === "number";
      const length = (isSmall ? last - first : Number(BigInt(last) - BigInt(first))) + 1;
      if (!Number.isSafeInteger(length)) fail("XPDY0130", `The range ${first} to ${last} is too long`, this.location);
      return isSmall ? new IntegerRange(first, length) : new BigRange(BigInt(first), length);
    };
  }
}

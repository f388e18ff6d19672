import { Kinds } from "../../model/types/item_type.ts";
import { Expression } from "../expression.ts";
import { ATOMIZED, type Operand, type Role } from "../operand.ts";
import type { StaticContext } from "../static_context.ts";
import { Depends } from "../traits.ts";
import { atomizedKinds, atomizesWithin } from "./atomic_operand.ts";

const DATES_AND_TIMES = Kinds.DATE_TIME | Kinds.DATE | Kinds.TIME | Kinds.GREGORIAN;

/** What value comparisons and general comparisons have in common. */
export abstract class Comparison<Operator extends string> extends Expression {
  readonly left: Operand;
  readonly right: Operand;

  constructor(
    readonly operator: Operator,
    left: Expression,
    right: Expression,
    readonly site: StaticContext,
    role: Role = ATOMIZED,
  ) {
    super();
    this.left = this.operand(left, role);
    this.right = this.operand(right, role);
  }

  protected get sides(): Expression[] {
    return [this.left.expression, this.right.expression];
  }

  /** Whether all the atomized values on both sides are of these kinds. */
  protected bothWithin(kinds: number): boolean {
    return this.sides.every((side) => atomizesWithin(side, kinds));
  }

  /** Whether all the atomized values on one side or the other are of these kinds. */
  protected eitherWithin(kinds: number): boolean {
    return this.sides.some((side) => atomizesWithin(side, kinds));
  }

  /** A comparison of dates or times can depend on the implicit time zone. */
  protected override ownDependencies(): number {
    const [a, b] = this.sides.map(atomizedKinds), comparable = DATES_AND_TIMES | Kinds.UNTYPED;
    return (a | b) & DATES_AND_TIMES && a & comparable && b & comparable ? Depends.RUN : 0;
  }

  protected override label(): string {
    return this.operator;
  }

  override toString(): string {
    return `(${this.left.expression} ${this.operator} ${this.right.expression})`;
  }
}

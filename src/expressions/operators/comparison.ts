import { CODEPOINT_COLLATION_URI } from "../../model/atomic/collation.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { BinaryExpression } from "../binary_expression.ts";
import type { Expression } from "../expression.ts";
import { ATOMIZED, type Role } from "../operand.ts";
import { ignoresFocus, type RowEquality, rowStringOf, type RowTest } from "../row_form.ts";
import type { StaticContext } from "../static_context.ts";
import { Depends } from "../traits.ts";
import { atomizedKinds, atomizesWithin } from "./atomic_operand.ts";

const DATES_AND_TIMES = Kinds.DATE_TIME | Kinds.DATE | Kinds.TIME | Kinds.GREGORIAN;

/** What value comparisons and general comparisons have in common. */
export abstract class Comparison<Operator extends string> extends BinaryExpression<Operator> {
  constructor(
    operator: Operator,
    left: Expression,
    right: Expression,
    readonly site: StaticContext,
    role: Role = ATOMIZED,
  ) {
    super(operator, left, right, role);
  }

  /** Whether all the atomized values on both sides are of these kinds. */
  protected bothWithin(kinds: number): boolean {
    return this.sides.every((side) => atomizesWithin(side, kinds));
  }

  /** Whether all the atomized values on one side or the other are of these kinds. */
  protected eitherWithin(kinds: number): boolean {
    return this.sides.some((side) => atomizesWithin(side, kinds));
  }

  override elaborateRowEquality(): RowEquality | undefined {
    const { sides, operator, site } = this;
    if ((operator !== "=" && operator !== "eq") || site.defaultCollation !== CODEPOINT_COLLATION_URI) return undefined;
    const [own, other] = ignoresFocus(sides[0]) ? sides.toReversed() : sides;
    if (!own.readsNameOfFocus || !ignoresFocus(other) || other.dependencies & (Depends.EFFECTS | Depends.CALLS)) {
      return undefined;
    }
    const string = this.bothWithin(Kinds.STRING | Kinds.UNTYPED) && !other.type.allowsMany && own.elaborateRowString();
    return string ? { own: string, wanted: other.elaborateString() } : undefined;
  }

  /** A comparison of dates or times can depend on the implicit time zone. */
  protected override ownDependencies(): number {
    const [a, b] = this.sides.map(atomizedKinds);
    const comparable = DATES_AND_TIMES | Kinds.UNTYPED;
    return (a | b) & DATES_AND_TIMES && a & comparable && b & comparable ? Depends.RUN : 0;
  }
}

/** The row form of a comparison of two sides that are at most one string each, if either has a row form to gain by. */
export function elaborateRowStrings(
  left: Expression,
  right: Expression,
  compare: (a: string, b: string) => boolean,
): RowTest | undefined {
  const [own, other] = ignoresFocus(left) ? [right, left] : [left, right];
  const first = own.elaborateRowString();
  if (!first) return undefined;
  const second = rowStringOf(other);
  const isSwapped = own !== left;
  return (tree, row, context) => {
    const a = first(tree, row, context);
    const b = a === undefined ? undefined : second(tree, row, context);
    return a !== undefined && b !== undefined && (isSwapped ? compare(b, a) : compare(a, b));
  };
}

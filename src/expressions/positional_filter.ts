/** The filters that need not test each item, because the predicate says which positions it wants. */
import { effectiveBoolean, numberValue } from "../model/accessors.ts";
import { located, type Location } from "../model/error.ts";
import { Kinds } from "../model/item_type.ts";
import { isNumeric } from "../model/numeric.ts";
import { count, EMPTY, head, type Item, itemAt, type Sequence, slice } from "../model/sequence.ts";
import { kindOf, MANY, ONE, OPTIONAL, type SequenceType, ZERO } from "../model/sequence_type.ts";
import type { Context } from "../runtime/context.ts";
import { type Evaluator, Expression } from "./expression.ts";
import { Literal } from "./literal.ts";
import type { Operand, Role } from "./operand.ts";
import { Depends } from "./traits.ts";

/** What the value of a predicate asks for (XPath 3.1 section 3.2.1): a position, or all or nothing. */
export function verdictOf(value: Sequence, location: Location | undefined): number | boolean {
  if (typeof value === "number" || typeof value === "boolean") return value;
  const first = head(value);
  if (first !== undefined && isNumeric(first) && count(value) === 1) {
    // A decimal may be nearer to a whole number than a double can tell.
    return kindOf(first) === Kinds.DECIMAL && String(first).includes(".") ? false : numberValue(first);
  }
  try {
    return effectiveBoolean(value);
  } catch (error) {
    throw located(error, location);
  }
}

/** A filter of any kind: some of the items of its base, in their order. */
export abstract class Selection extends Expression {
  readonly base: Operand;
  readonly predicate: Operand;

  constructor(base: Expression, predicate: Expression, predicateRole: Role) {
    super();
    this.base = this.operand(base, BASE);
    this.predicate = this.operand(predicate, predicateRole);
  }

  protected override inferType(): SequenceType {
    const { type } = this.base.expression;
    return type.times(type.cardinality | ZERO | (type.cardinality & MANY ? ONE : 0));
  }

  override get properties(): number {
    return super.properties | this.base.expression.properties;
  }

  override toString(): string {
    return `(${this.base.expression}[${this.predicate.expression}])`;
  }
}

const BASE: Role = { setsFocus: true };
/** Evaluated once if there are any items, with a focus of which it may read the size. */
const ONCE: Role = { newFocus: true, conditional: true };

/** The context for a predicate that is evaluated once for all the items, of which there is at least one. */
function contextOver(items: Sequence, context: Context, predicate: Expression): Context {
  if (!(predicate.dependencies & Depends.SIZE)) return context;
  const inner = context.loop(count(items));
  inner.item = head(items);
  return inner;
}

/** A filter whose predicate has one value for all the items: `[1]`, `[last()]`, `[$i]`, `[$flag]`. */
export class FixedFilter extends Selection {
  constructor(base: Expression, predicate: Expression) {
    super(base, predicate, ONCE);
  }

  protected override inferType(): SequenceType {
    const type = super.inferType();
    return this.predicate.expression.type.item.within(Kinds.NUMERIC) ? type.times(type.cardinality & OPTIONAL) : type;
  }

  protected override label(): string {
    return "subscript";
  }

  /** The position, if it is written as a number and small enough that counting up to it is cheap. */
  private get nearPosition(): number | undefined {
    const predicate = this.predicate.expression, value = predicate instanceof Literal ? predicate.value : undefined;
    return typeof value === "number" && value >= 1 && value <= 8 ? value : undefined;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    if (this.nearPosition) return super.elaborateSequence();
    const base = this.base.expression.elaborateSequence(), predicate = this.predicate.expression;
    const evaluate = predicate.elaborateSequence(), { location } = predicate;
    return (context) => {
      const items = base(context);
      if (count(items) === 0) return EMPTY;
      const verdict = verdictOf(evaluate(contextOver(items, context, predicate)), location);
      if (typeof verdict === "boolean") return verdict ? items : EMPTY;
      return Number.isInteger(verdict) ? itemAt(items, verdict - 1) ?? EMPTY : EMPTY;
    };
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const position = this.nearPosition;
    if (!position) return super.elaborateItem();
    if (position === 1) return this.base.expression.elaborateItem();
    const scan = this.base.expression.elaborateScan();
    return (context) => {
      let left = position, found: Item | undefined;
      return scan(context, (item) => (found = item, --left === 0)) ? found : undefined;
    };
  }

  override elaborateString(): Evaluator<string | undefined> {
    return this.nearPosition === 1 ? this.base.expression.elaborateString() : super.elaborateString();
  }
}

export type Bound = "lt" | "le" | "gt" | "ge";

/** `[position() > n]` and the like, where the number `n` is the same for all the items: a slice. */
export class PositionRange extends Selection {
  constructor(base: Expression, private readonly operator: Bound, bound: Expression) {
    super(base, bound, ONCE);
  }

  protected override label(): string {
    return `position ${this.operator}`;
  }

  override toString(): string {
    return `(${this.base.expression}[position() ${this.operator} ${this.predicate.expression}])`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const base = this.base.expression.elaborateSequence(), predicate = this.predicate.expression;
    const evaluate = predicate.elaborateNumber(), { operator } = this;
    return (context) => {
      const items = base(context);
      if (count(items) === 0) return EMPTY;
      const bound = evaluate(contextOver(items, context, predicate));
      if (operator === "gt") return slice(items, Math.floor(bound));
      if (operator === "ge") return slice(items, Math.ceil(bound) - 1);
      return slice(items, 0, operator === "le" ? Math.floor(bound) : Math.ceil(bound) - 1);
    };
  }
}

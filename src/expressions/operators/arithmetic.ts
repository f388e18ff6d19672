import { describe } from "../../model/accessors.ts";
import { type ArithmeticOperator, calculate, calculateDoubles, negate } from "../../model/atomic/arithmetic.ts";
import type { Atomic, AtomicValue } from "../../model/atomic/atomic_value.ts";
import { toDouble } from "../../model/atomic/cast.ts";
import { Double, doubleToString } from "../../model/atomic/floating.ts";
import { integerRemainder } from "../../model/atomic/integer.ts";
import { DerivedInteger, isNumeric } from "../../model/atomic/numeric.ts";
import { located } from "../../model/error.ts";
import type { Item } from "../../model/sequence.ts";
import { Kinds } from "../../model/types/item_type.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { ATOMIZED, type Operand } from "../operand.ts";
import type { StaticContext } from "../static_context.ts";
import { Depends } from "../traits.ts";
import { operandKinds, operationType, resultKinds } from "./arithmetic_type.ts";
import { AtomicOperand } from "./atomic_operand.ts";
import { elaborateLegacyOperand } from "./legacy_operand.ts";

export type { ArithmeticOperator };

function box(value: number | AtomicValue): AtomicValue {
  return typeof value === "number" ? new Double(value) : value;
}

/** An operation that can work on unboxed doubles when its result is known to be an `xs:double`. */
abstract class Calculation extends Expression {
  /** The result as an unboxed double, or undefined for none; only where the static type is `xs:double`. */
  protected abstract elaborateDouble(): Evaluator<number | undefined>;

  /** The result, of whatever type. */
  protected abstract elaborateValue(): Evaluator<Item | undefined>;

  private get isDouble(): boolean {
    return this.type.item.kinds === Kinds.DOUBLE;
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    if (!this.isDouble) return this.elaborateValue();
    const double = this.elaborateDouble();
    return (context) => {
      const value = double(context);
      return value === undefined ? undefined : new Double(value);
    };
  }

  override elaborateNumber(): Evaluator<number> {
    if (!this.isDouble) return super.elaborateNumber();
    const double = this.elaborateDouble();
    return this.type.allowsZero ? (context) => double(context) ?? NaN : double as Evaluator<number>;
  }

  override elaborateString(): Evaluator<string | undefined> {
    if (!this.isDouble) return super.elaborateString();
    const double = this.elaborateDouble();
    return (context) => {
      const value = double(context);
      return value === undefined ? undefined : doubleToString(value);
    };
  }
}

/** `+`, `-`, `*`, `div`, `idiv` and `mod` (XPath 3.1 section 3.5). */
export class Arithmetic extends Calculation {
  declare readonly left: Operand;
  declare readonly right: Operand;

  constructor(
    readonly operator: ArithmeticOperator,
    left: Expression,
    right: Expression,
    readonly site: StaticContext,
  ) {
    super();
    this.left = this.operand(left, ATOMIZED);
    this.right = this.operand(right, ATOMIZED);
  }

  private get sides(): Expression[] {
    return [this.left.expression, this.right.expression];
  }

  private get kinds(): number[] {
    return this.sides.map((side) => operandKinds(side, this.site.backwardsCompatible));
  }

  protected override inferType(): SequenceType {
    const [a, b] = this.kinds;
    return operationType(resultKinds(this.operator, a, b), this.sides, this.site.backwardsCompatible);
  }

  /** The difference of two dates can depend on the implicit time zone. */
  protected override ownDependencies(): number {
    const [a, b] = this.kinds;
    return this.operator === "-" && a & b & (Kinds.DATE_TIME | Kinds.DATE | Kinds.TIME) ? Depends.RUN : 0;
  }

  protected override label(): string {
    return this.operator;
  }

  override toString(): string {
    return `(${this.left.expression} ${this.operator} ${this.right.expression})`;
  }

  private get atomicOperands(): AtomicOperand[] {
    return this.sides.map((side) => new AtomicOperand(side, `An operand of "${this.operator}"`, this.location));
  }

  private calculate(a: Atomic, b: Atomic, context: Context): Atomic {
    try {
      return calculate(this.operator, a, b, context.run.timezone);
    } catch (error) {
      throw located(error, this.location);
    }
  }

  protected override elaborateDouble(): Evaluator<number | undefined> {
    const { operator } = this;
    if (this.site.backwardsCompatible) {
      const [left, right] = this.sides.map((side) => elaborateLegacyOperand(side, this.location));
      return (context) => {
        const a = left(context);
        const b = right(context);
        if (typeof a === "number" && typeof b === "number") return calculateDoubles(operator, a, b);
        return toDouble(this.calculate(box(a), box(b), context));
      };
    }
    const [left, right] = this.atomicOperands.map((operand) => operand.double());
    return (context) => {
      const a = left(context);
      if (a === undefined) return undefined;
      const b = right(context);
      return b === undefined ? undefined : calculateDoubles(operator, a, b);
    };
  }

  protected override elaborateValue(): Evaluator<Item | undefined> {
    const { operator } = this;
    if (this.site.backwardsCompatible) {
      const [left, right] = this.sides.map((side) => elaborateLegacyOperand(side, this.location));
      return (context) => {
        const a = left(context);
        const b = right(context);
        return typeof a === "number" && typeof b === "number" && operator !== "idiv"
          ? new Double(calculateDoubles(operator, a, b))
          : this.calculate(box(a), box(b), context);
      };
    }
    const [left, right] = this.atomicOperands.map((operand) => operand.number());
    const keepsIntegers = operator !== "div" && operator !== "idiv";
    return (context) => {
      const a = left(context);
      if (a === undefined) return undefined;
      const b = right(context);
      if (keepsIntegers && typeof a === "number" && typeof b === "number") {
        // A result that is a safe integer is exact; `mod 0` gives NaN, which is not safe. `integerRemainder` lets the
        // JavaScript engine use the processor's integer division. The remainder of doubles is a call, and several times
        // slower.
        const result = operator === "mod" ? integerRemainder(a, b) as number : calculateDoubles(operator, a, b);
        if (Number.isSafeInteger(result)) return result + 0;
      }
      return b === undefined ? undefined : this.calculate(a, b, context);
    };
  }
}

/** Unary `+` and `-`. */
export class Unary extends Calculation {
  declare readonly base: Operand;

  constructor(readonly operator: "+" | "-", base: Expression, readonly site: StaticContext) {
    super();
    this.base = this.operand(base, ATOMIZED);
  }

  protected override inferType(): SequenceType {
    const { expression } = this.base;
    const { backwardsCompatible } = this.site;
    const kinds = operandKinds(expression, backwardsCompatible) & Kinds.NUMERIC;
    return operationType(kinds, [expression], backwardsCompatible);
  }

  protected override label(): string {
    return `unary ${this.operator}`;
  }

  override toString(): string {
    return `(${this.operator}${this.base.expression})`;
  }

  private get atomicOperand(): AtomicOperand {
    return new AtomicOperand(this.base.expression, `The operand of ${this.label()}`, this.location);
  }

  private reject(value: Atomic): never {
    throw this.error("XPTY0004", `The operand of ${this.label()} must be a number, but it is ${describe(value)}`);
  }

  protected override elaborateDouble(): Evaluator<number | undefined> {
    const sign = this.operator === "-" ? -1 : 1;
    const base = this.site.backwardsCompatible
      ? elaborateLegacyOperand(this.base.expression, this.location)
      : this.atomicOperand.double();
    return (context) => {
      const value = base(context);
      return typeof value === "number" ? sign * value : value && this.reject(value);
    };
  }

  protected override elaborateValue(): Evaluator<Item | undefined> {
    const base = this.atomicOperand.number();
    const negates = this.operator === "-";
    return (context) => {
      const value = base(context);
      if (!isNumeric(value)) return value === undefined ? undefined : this.reject(value);
      return negates ? negate(value) : value instanceof DerivedInteger ? value.value : value;
    };
  }
}

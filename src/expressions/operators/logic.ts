/** The logical expressions (XPath 3.1 section 3.8), and the tests that other expressions reduce to. */
import { Kinds } from "../../model/types/item_type.ts";
import { ONE_BOOLEAN, type SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import type { Operand, Role } from "../operand.ts";
import { withMergedSteps } from "../paths/merged_steps.ts";
import { type RowTest, rowTestOf } from "../row_form.ts";

const TESTED: Role = { usage: "inspection", unordered: true };
const TESTED_IF_NEEDED: Role = { usage: "inspection", unordered: true, conditional: true };

/** An expression whose value is one boolean. */
export abstract class Condition extends Expression {
  abstract override elaborateBoolean(): Evaluator<boolean>;

  protected override inferType(): SequenceType {
    return ONE_BOOLEAN;
  }

  override elaborateItem(): Evaluator<boolean> {
    return this.elaborateBoolean();
  }
}

abstract class Connective extends Condition {
  declare readonly left: Operand;
  declare readonly right: Operand;

  constructor(left: Expression, right: Expression) {
    super();
    this.left = this.operand(left, TESTED);
    this.right = this.operand(right, TESTED_IF_NEEDED);
  }

  override toString(): string {
    return `(${this.left.expression} ${this.label()} ${this.right.expression})`;
  }
}

/** `and`. The right operand is evaluated only if the left is true. */
export class And extends Connective {
  protected override label(): string {
    return "and";
  }

  override elaborateBoolean(): Evaluator<boolean> {
    const left = this.left.expression.elaborateBoolean();
    const right = this.right.expression.elaborateBoolean();
    return (context) => left(context) && right(context);
  }

  override elaborateRowTest(): RowTest {
    const left = rowTestOf(this.left.expression);
    const right = rowTestOf(this.right.expression);
    return (tree, row, context) => left(tree, row, context) && right(tree, row, context);
  }
}

/** `or`. The right operand is evaluated only if the left is false. */
export class Or extends Connective {
  protected override label(): string {
    return "or";
  }

  /** The operands of this and of each `or` directly under it, in order. */
  private get alternatives(): Expression[] {
    const found: Expression[] = [];
    const pending: Expression[] = [this];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (next instanceof Or) pending.push(next.right.expression, next.left.expression);
      else found.push(next);
    }
    return withMergedSteps(found);
  }

  override elaborateBoolean(): Evaluator<boolean> {
    const tests = this.alternatives.map((test) => test.elaborateBoolean());
    const [a, b] = tests;
    if (tests.length <= 2) return b ? (context) => a(context) || b(context) : a;
    return (context) => {
      for (let i = 0; i < tests.length; i++) if (tests[i](context)) return true;
      return false;
    };
  }

  override elaborateRowTest(): RowTest {
    const tests = this.alternatives.map(rowTestOf);
    return tests.length === 1 ? tests[0] : (tree, row, context) => {
      for (let i = 0; i < tests.length; i++) if (tests[i](tree, row, context)) return true;
      return false;
    };
  }
}

abstract class Test extends Condition {
  declare readonly base: Operand;

  constructor(base: Expression) {
    super();
    this.base = this.operand(base, TESTED);
  }
}

/** `fn:not`. */
export class Not extends Test {
  protected override label(): string {
    return "not";
  }

  override elaborateBoolean(): Evaluator<boolean> {
    const base = this.base.expression.elaborateBoolean();
    return (context) => !base(context);
  }

  override elaborateRowTest(): RowTest {
    const base = rowTestOf(this.base.expression);
    return (tree, row, context) => !base(tree, row, context);
  }
}

/** `fn:boolean`. */
export class BooleanOf extends Test {
  protected override label(): string {
    return "boolean";
  }

  protected override specialize(): Expression {
    const base = this.base.expression;
    return base.type.isOne(Kinds.BOOLEAN) ? base : this;
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return this.base.expression.elaborateBoolean();
  }

  override elaborateRowTest(): RowTest {
    return rowTestOf(this.base.expression);
  }
}

/** `fn:exists`, which needs no more than the first item. */
export class Exists extends Test {
  protected override label(): string {
    return "exists";
  }

  override elaborateBoolean(): Evaluator<boolean> {
    const base = this.base.expression;
    if (base.type.item.within(Kinds.NODE)) return base.elaborateBoolean();
    const first = base.elaborateItem();
    return (context) => first(context) !== undefined;
  }

  override elaborateRowTest(): RowTest | undefined {
    const base = this.base.expression;
    return base.type.item.within(Kinds.NODE) ? rowTestOf(base) : undefined;
  }
}

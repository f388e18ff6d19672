import type { Item, Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression, type Form, type ItemScanner, type Pusher } from "../expression.ts";
import { isNothing, Literal } from "../literal.ts";
import { BRANCH, type Operand, type Role } from "../operand.ts";
import { Not } from "../operators/logic.ts";
import { resumableAs } from "../resumable/operands.ts";
import type { Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";

/** An expression whose value is that of one of its operands with the role `tail`, in whatever form is asked for. */
export abstract class Alternatives extends Expression {
  /** Builds the closure that picks an alternative, given the way to elaborate one. */
  protected abstract select<A, R>(elaborate: (alternative: Expression) => Form<A, R>): Form<A, R>;

  private get alternatives(): Expression[] {
    return this.operands().filter(({ role }) => role.tail).map(({ expression }) => expression);
  }

  protected override inferType(): SequenceType {
    return this.alternatives.map(({ type }) => type).reduce((a, b) => a.or(b));
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return this.select<void, Sequence>((alternative) => alternative.elaborateSequence());
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return this.select<void, Item | undefined>((alternative) => alternative.elaborateItem());
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return this.select<void, boolean>((alternative) => alternative.elaborateBoolean());
  }

  override elaborateString(): Evaluator<string | undefined> {
    return this.select<void, string | undefined>((alternative) => alternative.elaborateString());
  }

  override elaborateNumber(): Evaluator<number> {
    return this.select<void, number>((alternative) => alternative.elaborateNumber());
  }

  override elaborateScan(): ItemScanner {
    return this.select((alternative) => alternative.elaborateScan());
  }

  override elaboratePush(): Pusher {
    return this.select((alternative) => alternative.elaboratePush());
  }
}

/** A condition and what to evaluate if it holds. */
export interface Branch<T = Expression> {
  readonly test: T;
  readonly action: T;
}

/** An action that is evaluated only if the effective boolean value of a test is the wanted one. */
export interface GuardedAction {
  readonly test: Expression;
  readonly wanted: boolean;
  readonly action: Operand;
}

const FIRST_TEST: Role = { usage: "inspection", unordered: true };
const LATER_TEST: Role = { usage: "inspection", unordered: true, conditional: true };

/** `if`, `xsl:if` and `xsl:choose`: the action of the first test whose effective boolean value is true. */
export class Choose extends Alternatives {
  declare readonly branches: readonly Branch<Operand>[];
  declare readonly otherwise: Operand;

  constructor(branches: readonly Branch[], otherwise: Expression = new Literal()) {
    super();
    this.branches = branches.map(({ test, action }, i) => ({
      test: this.operand(test, i === 0 ? FIRST_TEST : LATER_TEST),
      action: this.operand(action, BRANCH),
    }));
    this.otherwise = this.operand(otherwise, BRANCH);
  }

  protected override label(): string {
    return "choose";
  }

  override toString(): string {
    const branches = this.branches.map(({ test, action }) => `if (${test.expression}) then ${action.expression} else `);
    return `(${branches.join("")}${this.otherwise.expression})`;
  }

  /** For `xsl:if`, and any choice between something and nothing: the one action, and what must hold for it. */
  get guarded(): GuardedAction | undefined {
    if (this.branches.length !== 1) return undefined;
    const [{ test: { expression: test }, action }] = this.branches;
    const { otherwise } = this;
    const doesNothing = (operand: Operand): boolean => !operand.isDeferred && isNothing(operand.expression);
    if (!doesNothing(action) && !doesNothing(otherwise)) return undefined;
    const wanted = doesNothing(otherwise);
    const taken = wanted ? action : otherwise;
    return test instanceof Not
      ? { test: test.base.expression, wanted: !wanted, action: taken }
      : { test, wanted, action: taken };
  }

  override elaboratePush(): Pusher {
    const { guarded } = this;
    if (!guarded) return super.elaboratePush();
    const { wanted } = guarded;
    const test = guarded.test.elaborateBoolean();
    let action: Pusher | undefined;
    return (context, out) => {
      if (test(context) === wanted) (action ??= guarded.action.expression.elaboratePush())(context, out);
    };
  }

  protected override select<A, R>(elaborate: (alternative: Expression) => Form<A, R>): Form<A, R> {
    const { tests, actions } = this.elaborateWhenTaken(elaborate);
    return (context, argument) => {
      let i = 0;
      while (i < tests.length && !tests[i](context)) i++;
      return actions[i](context, argument);
    };
  }

  /**
   * The closures of the tests, and those of the actions with `otherwise` as the last. Most branches of a large
   * stylesheet are never taken, so each closure is a stand-in that puts the real one in its place when it is called.
   */
  protected elaborateWhenTaken<A, R>(
    elaborate: (alternative: Expression) => Form<A, R>,
  ): { tests: Evaluator<boolean>[]; actions: Form<A, R>[] } {
    const { branches, otherwise } = this;
    const tests: Evaluator<boolean>[] = branches.map(({ test }, i) => (context) =>
      (tests[i] = test.expression.elaborateBoolean())(context)
    );
    const actions: Form<A, R>[] = [...branches.map(({ action }) => action), otherwise].map(
      (action, i) => (context, argument) => (actions[i] = elaborate(action.expression))(context, argument),
    );
    return { tests, actions };
  }

  override elaborateResumable(): Resumable {
    const tests = this.branches.map(({ test }) => resumableAs(test, (expression) => expression.elaborateBoolean()));
    const actions = [...this.branches.map(({ action }) => action), this.otherwise].map((it) =>
      resumable(it.expression)
    );
    return function* (context, out): Task<Sequence> {
      let index = 0;
      while (index < tests.length && !(yield* tests[index](context))) index++;
      return yield* actions[index](context, out);
    };
  }
}

/** The expressions that bind a variable to each item in turn (XPath 3.1 sections 3.9 and 3.13). */
import { appendTo, count, type Item, itemAt, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { multiplyCardinalities, ONE, ONE_BOOLEAN, type SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { wholeOf } from "../../dynamic_context/streams/open_node.ts";
import { untilStopped } from "../../dynamic_context/tasks/coroutines.ts";
import { type Evaluator, Expression, firstOf, type ItemScanner, type Pusher } from "../expression.ts";
import type { NodeFlow } from "../node_flow.ts";
import { type Operand, PLAIN, type Role } from "../operand.ts";
import { resumableAs } from "../resumable/operands.ts";
import { emit, type Output, type Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";
import { Depends } from "../traits.ts";
import type { Variable } from "../variable.ts";

const RESULT: Role = { repeated: true, conditional: true, usage: "transmission" };
const TEST: Role = { repeated: true, conditional: true, usage: "inspection" };
const UNORDERED: Role = { unordered: true };

abstract class Iteration extends Expression {
  declare readonly select: Operand;
  declare readonly body: Operand;

  constructor(readonly variable: Variable, select: Expression, body: Expression, selectRole: Role, bodyRole: Role) {
    super();
    this.select = this.operand(select, selectRole);
    this.body = this.operand(body, bodyRole);
  }

  override variables(): readonly Variable[] {
    return [this.variable];
  }

  protected override operandChecked(operand: Operand): void {
    if (operand === this.select) this.variable.type = operand.expression.type.times(ONE);
  }

  override flow(): NodeFlow {
    return { operands: new Map([[this.select, { binds: this.variable, buildsEach: true }]]) };
  }
}

/** `for $v in select return body`. */
export class For extends Iteration {
  constructor(variable: Variable, select: Expression, body: Expression) {
    super(variable, select, body, PLAIN, RESULT);
  }

  protected override inferType(): SequenceType {
    const { type } = this.body.expression;
    return type.times(multiplyCardinalities(this.select.expression.type.cardinality, type.cardinality));
  }

  protected override label(): string {
    return `for $${this.variable.name.key}`;
  }

  override toString(): string {
    return `(${this.label()} in ${this.select.expression} return ${this.body.expression})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const select = this.select.expression.elaborateSequence();
    const body = this.body.expression.elaborateSequence();
    const { slot } = this.variable;
    return (context) => {
      const selected = select(context);
      const size = count(selected);
      const items: Item[] = [];
      for (let i = 0; i < size; i++) {
        context.run.budget.tick();
        context.frame[slot] = itemAt(selected, i)!;
        appendTo(items, body(context));
      }
      return items;
    };
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return firstOf(this.elaborateScan());
  }

  override elaborateScan(): ItemScanner {
    if (this.dependencies & Depends.EFFECTS) return super.elaborateScan();
    const select = this.select.expression.elaborateScan();
    const body = this.body.expression.elaborateScan();
    const { slot } = this.variable;
    return (context, visit) =>
      select(context, (item) => {
        context.run.budget.tick();
        context.frame[slot] = item;
        return body(context, visit);
      });
  }

  override elaboratePush(): Pusher {
    const select = this.select.expression.elaborateScan();
    const body = this.body.expression.elaboratePush();
    const { slot } = this.variable;
    return (context, out) => {
      select(context, (item) => {
        context.run.budget.tick();
        context.frame[slot] = item;
        body(context, out);
      });
    };
  }

  override elaborateResumable(): Resumable {
    const select = resumable(this.select.expression);
    const body = resumable(this.body.expression);
    const { slot } = this.variable;
    const step = function* (item: Item, context: Context, out: Output, results: Item[]): Task {
      context.run.budget.tick();
      context.frame[slot] = yield* wholeOf(item);
      appendTo(results, yield* body(context, out));
    };
    return function* (context, out): Task<Sequence> {
      const results: Item[] = [];
      yield* select(context, (item) => step(item, context, out, results));
      return results;
    };
  }
}

/** `some $v in select satisfies body`, or `every`. It stops at the first item that settles the answer. */
export class Quantified extends Iteration {
  constructor(readonly quantifier: "some" | "every", variable: Variable, select: Expression, body: Expression) {
    super(variable, select, body, UNORDERED, TEST);
  }

  protected override inferType(): SequenceType {
    return ONE_BOOLEAN;
  }

  protected override label(): string {
    return `${this.quantifier} $${this.variable.name.key}`;
  }

  override toString(): string {
    return `(${this.label()} in ${this.select.expression} satisfies ${this.body.expression})`;
  }

  override elaborateItem(): Evaluator<boolean> {
    const select = this.select.expression.elaborateScan();
    const body = this.body.expression.elaborateBoolean();
    const { slot } = this.variable;
    const decisive = this.quantifier === "some";
    return (context) =>
      decisive === select(context, (item) => {
        context.run.budget.tick();
        context.frame[slot] = item;
        return body(context) === decisive;
      });
  }

  override elaborateResumable(): Resumable {
    const select = resumable(this.select.expression);
    const test = resumableAs(this.body, (body) => body.elaborateBoolean());
    const { slot } = this.variable;
    const decisive = this.quantifier === "some";
    const step = function* (item: Item, context: Context, stop: () => never): Task {
      context.run.budget.tick();
      context.frame[slot] = yield* wholeOf(item);
      if ((yield* test(context)) === decisive) stop();
    };
    return function* (context, out): Task<Sequence> {
      const isSettled = yield* untilStopped((stop) => select(context, (item) => step(item, context, stop)));
      return yield* emit(isSettled === decisive, context, out);
    };
  }
}

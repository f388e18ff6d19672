import type { Item, Sequence } from "../model/sequence.ts";
import type { SequenceType } from "../model/sequence_type.ts";
import type { Context } from "../runtime/context.ts";
import { type Evaluator, Expression, type Pusher, type Scanner } from "./expression.ts";
import type { Operand, Requirement } from "./operand.ts";
import { Nodes } from "./traits.ts";
import { Deferred, type Variable } from "./variable.ts";

/** `let $v := value return body`, and a local `xsl:variable` with the instructions that follow it. */
export class Let extends Expression {
  readonly value: Operand;
  readonly body: Operand;
  /** Whether anything reads the variable; `Body` finds out, and also whether to defer it. */
  used = true;

  constructor(readonly variable: Variable, value: Expression, body: Expression, required?: Requirement) {
    super();
    this.value = this.operand(value, { required });
    this.body = this.operand(body, { tail: true });
  }

  override variables(): readonly Variable[] {
    return [this.variable];
  }

  protected override operandChecked(operand: Operand): void {
    if (operand !== this.value) return;
    this.variable.type = operand.expression.type;
    this.variable.properties = operand.expression.properties & (Nodes.SORTED | Nodes.PEERS);
  }

  protected override inferType(): SequenceType {
    return this.body.expression.type;
  }

  override get properties(): number {
    return this.body.expression.properties;
  }

  protected override label(): string {
    return `let $${this.variable.name.key}${this.variable.deferred ? " (deferred)" : ""}`;
  }

  override toString(): string {
    return `(let $${this.variable.name.key} := ${this.value.expression} return ${this.body.expression})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return this.around(this.body.expression.elaborateSequence());
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return this.around(this.body.expression.elaborateItem());
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return this.around(this.body.expression.elaborateBoolean());
  }

  override elaborateString(): Evaluator<string | undefined> {
    return this.around(this.body.expression.elaborateString());
  }

  override elaborateNumber(): Evaluator<number> {
    return this.around(this.body.expression.elaborateNumber());
  }

  override elaborateScan(): Scanner {
    return this.around(this.body.expression.elaborateScan());
  }

  override elaboratePush(): Pusher {
    return this.around(this.body.expression.elaboratePush());
  }

  /** Wraps the body's closure, in whatever form, in the binding of the variable. */
  private around<A, R>(body: (context: Context, argument: A) => R): (context: Context, argument?: A) => R {
    if (!this.used) return body as (context: Context, argument?: A) => R;
    const { slot, deferred } = this.variable, evaluate = this.value.expression.elaborateSequence();
    const value = deferred ? (context: Context) => new Deferred(evaluate, context) as unknown as Sequence : evaluate;
    return (context, argument) => {
      context.frame[slot] = value(context);
      return body(context, argument!);
    };
  }
}

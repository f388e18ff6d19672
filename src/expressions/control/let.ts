import type { Item, Sequence } from "../../model/sequence.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../runtime/context.ts";
import { type Evaluator, Expression, type Pusher, type Scanner } from "../expression.ts";
import type { Operand, Requirement } from "../operand.ts";
import { Nodes } from "../traits.ts";
import { Deferred, type Variable } from "../variable.ts";

/** `let $v := value return body`, and a local `xsl:variable` with the instructions that follow it. */
export class Let extends Expression {
  readonly value: Operand;
  readonly body: Operand;
  /** Whether anything reads the variable; `Body` finds out, and also whether to defer it. */
  used = true;

  constructor(readonly variable: Variable, value: Expression, body: Expression, required?: Requirement) {
    super();
    this.value = this.operand(value, { required });
    this.body = this.operand(body, { tail: true, usage: "transmission" });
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
    return this.around(this.innermostBody.elaborateSequence());
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return this.around(this.innermostBody.elaborateItem());
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return this.around(this.innermostBody.elaborateBoolean());
  }

  override elaborateString(): Evaluator<string | undefined> {
    return this.around(this.innermostBody.elaborateString());
  }

  override elaborateNumber(): Evaluator<number> {
    return this.around(this.innermostBody.elaborateNumber());
  }

  override elaborateScan(): Scanner {
    return this.around(this.innermostBody.elaborateScan());
  }

  override elaboratePush(): Pusher {
    return this.around(this.innermostBody.elaboratePush());
  }

  /** This and the bindings that follow it at once. They share one closure, which keeps the stack of a recursion low. */
  private get chain(): Let[] {
    const chain: Let[] = [this];
    for (let { expression } = this.body; expression instanceof Let; { expression } = expression.body) {
      chain.push(expression);
    }
    return chain;
  }

  private get innermostBody(): Expression {
    return this.chain.at(-1)!.body.expression;
  }

  private elaborateValue(): Evaluator<Sequence> {
    const evaluate = this.value.expression.elaborateSequence();
    return this.variable.deferred ? (context) => new Deferred(evaluate, context) as unknown as Sequence : evaluate;
  }

  /** Wraps the closure of the innermost body, in whatever form, in the binding of the variables. */
  private around<A, R>(body: (context: Context, argument: A) => R): (context: Context, argument?: A) => R {
    const used = this.chain.filter(({ used }) => used);
    if (used.length === 0) return body as (context: Context, argument?: A) => R;
    const slots = used.map(({ variable }) => variable.slot), values = used.map((each) => each.elaborateValue());
    return (context, argument) => {
      for (let i = 0; i < slots.length; i++) context.frame[slots[i]] = values[i](context);
      return body(context, argument!);
    };
  }
}

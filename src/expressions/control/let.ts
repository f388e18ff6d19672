import { EMPTY, type Item, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { type Evaluator, Expression, type Form, type ItemScanner, type Pusher } from "../expression.ts";
import { keptIn, type NodeFlow } from "../node_flow.ts";
import type { Operand, Requirement } from "../operand.ts";
import { isAlias, isStreaming, needsOf } from "../resumable/needs.ts";
import { resumableItem } from "../resumable/operands.ts";
import { Log, outcomeOf } from "../resumable/outcome.ts";
import type { Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";
import type { StreamTraits } from "../resumable/stream_traits.ts";
import { Nodes } from "../traits.ts";
import { Deferred, type Variable } from "../variable.ts";

/** `let $v := value return body`, and a local `xsl:variable` with the instructions that follow it. */
export class Let extends Expression {
  declare readonly value: Operand;
  declare readonly body: Operand;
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
    return this.innermostBody.type;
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
    return this.around<void, Sequence>(this.innermostBody.elaborateSequence());
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return this.around<void, Item | undefined>(this.innermostBody.elaborateItem());
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return this.around<void, boolean>(this.innermostBody.elaborateBoolean());
  }

  override elaborateString(): Evaluator<string | undefined> {
    return this.around<void, string | undefined>(this.innermostBody.elaborateString());
  }

  override elaborateNumber(): Evaluator<number> {
    return this.around<void, number>(this.innermostBody.elaborateNumber());
  }

  override elaborateScan(): ItemScanner {
    return this.around(this.innermostBody.elaborateScan());
  }

  override elaboratePush(): Pusher {
    return this.around(this.innermostBody.elaboratePush());
  }

  /**
   * This binding and those nested directly in its body. They share one closure, so that a recursion uses less stack.
   */
  private get chain(): Let[] {
    const chain: Let[] = [this];
    for (let { expression } = this.body; expression instanceof Let; { expression } = expression.body) {
      chain.push(expression);
    }
    return chain;
  }

  private get innermostBody(): Expression {
    let { expression } = this.body;
    while (expression instanceof Let) expression = expression.body.expression;
    return expression;
  }

  /** Wraps the closure of the innermost body, in whatever form, in the binding of the variables. */
  private around<A, R>(body: Form<A, R>): Form<A, R> {
    const used = this.chain.filter(({ used }) => used);
    if (used.length === 0) return body;
    const slots = used.map(({ variable }) => variable.slot);
    const values = used.map(({ value }) => value.expression.elaborateSequence());
    const defers = used.map(({ variable }) => variable.deferred);
    if (used.length === 1) {
      const [slot] = slots;
      const [value] = values;
      const [isDeferred] = defers;
      return (context, argument) => {
        (context.frame as unknown[])[slot] = isDeferred ? new Deferred(value, context) : value(context);
        return body(context, argument);
      };
    }
    return (context, argument) => {
      const frame: unknown[] = context.frame;
      for (let i = 0; i < slots.length; i++) {
        frame[slots[i]] = defers[i] ? new Deferred(values[i], context) : values[i](context);
      }
      return body(context, argument);
    };
  }

  override streamTraits(): StreamTraits {
    return { binding: this.value };
  }

  override elaborateResumable(): Resumable {
    const body = resumable(this.body.expression);
    const bind = this.elaborateBinding();
    return !this.used ? body : function* (context, out): Task<Sequence> {
      yield* bind(context);
      return yield* body(context, out);
    };
  }

  private elaborateBinding(): (context: Context) => Task {
    const { variable, value: { expression } } = this;
    const value = resumable(expression);
    const alias = resumableItem(this.value);
    return function* (context): Task {
      if (isStreaming(needsOf(expression), context)) {
        if (isAlias(expression)) return variable.assign(context, (yield* alias(context)) ?? EMPTY);
        if (!variable.deferred) return variable.assign(context, yield* value(context, undefined));
        // The streamed nodes will have passed when the variable is read, so it is evaluated now. Any error waits for
        // that read.
        const outcome = yield* outcomeOf(value(context, undefined));
        variable.defer(context, () => outcome.value);
      } else if (variable.deferred) {
        const log = new Log();
        variable.defer(context, (inner) => log.first(inner.run, () => outcomeOf(value(inner, undefined))).value);
      } else variable.assign(context, yield* value(context, undefined));
    };
  }

  override flow(): NodeFlow {
    const { variable, value } = this;
    return { operands: new Map([[value, isAlias(value.expression) ? { binds: variable } : keptIn(variable)]]) };
  }
}

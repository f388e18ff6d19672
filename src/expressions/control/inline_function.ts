import { Closure, type Signature } from "../../model/function_item.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Item, Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { FunctionType } from "../../model/types/function_types.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { countTaskCall, MOST_CLOSURE_CALLS, runNow } from "../../dynamic_context/tasks/drivers.ts";
import { argumentConverter } from "../conversion/value_converter.ts";
import { type Evaluator, Expression } from "../expression.ts";
import type { Operand, Role } from "../operand.ts";
import { resumable } from "../resumable/resumable.ts";
import type { Variable } from "../variable.ts";

/**
 * An expression whose value is a function with an expression as its body. The parameters and the variables of the body
 * have slots in the enclosing frame; the function keeps a copy of that frame, and each call copies it again.
 */
export abstract class FunctionExpression extends Expression {
  declare protected readonly body: Operand;

  constructor(protected readonly parameters: readonly Variable[], body: Expression, role: Role) {
    super();
    this.body = this.operand(body, { ...role, captured: true, conditional: true, newState: true });
  }

  protected abstract readonly signature: Signature;
  protected abstract readonly name: QName | undefined;

  override variables(): readonly Variable[] {
    return this.parameters;
  }

  protected override inferType(): SequenceType {
    return new SequenceType(new FunctionType(this.signature), ONE);
  }

  override elaborateItem(): Evaluator<Item> {
    const { signature, name } = this;
    // Many functions are never called, so the body is elaborated on the first call.
    let body: Evaluator<Sequence> | undefined;
    let convert: ReturnType<typeof argumentConverter> | undefined;
    const slots = this.parameters.map(({ slot }) => slot);
    const keepsFocus = !this.body.role.newFocus;
    return (context) => {
      const captured = keepsFocus ? context.fork() : context.focusOn(undefined);
      const frame = context.frame.slice();
      captured.state = context.state.cleared;
      captured.rule = undefined;
      const enter = (supplied: readonly Sequence[]): Context => {
        convert ??= argumentConverter(signature.parameters, name ? `${name}` : "an inline function");
        const args = convert(supplied);
        const inner = captured.fork();
        inner.run.budget.tick();
        inner.frame = frame.slice();
        for (let i = 0; i < slots.length; i++) inner.frame[slots[i]] = args[i];
        return inner;
      };
      const resume = (supplied: readonly Sequence[]): Task<Sequence> => this.resumeBody(enter(supplied));
      const call = (supplied: readonly Sequence[]): Sequence => {
        const { run } = captured;
        const { depth } = run;
        if (depth >= MOST_CLOSURE_CALLS) return runNow(run, resume(supplied));
        body ??= this.body.expression.elaborateSequence();
        run.depth++;
        try {
          return body(enter(supplied));
        } finally {
          run.depth = depth;
        }
      };
      return new Closure(signature, call, name, resume);
    };
  }

  private *resumeBody(context: Context): Task<Sequence> {
    const { run } = context;
    const depth = countTaskCall(run, this.name ? `function ${this.name}` : "an inline function");
    try {
      return (yield resumable(this.body.expression)(context, undefined)) as Sequence;
    } finally {
      run.depth = depth;
    }
  }
}

/** `function($a as T) as R { body }` (XPath 3.1 section 3.1.7). The types of the variables are those declared. */
export class InlineFunction extends FunctionExpression {
  constructor(parameters: readonly Variable[], private readonly result: SequenceType, body: Expression) {
    super(parameters, body, {
      newFocus: true,
      required: { type: result, subject: "The result of an inline function" },
    });
  }

  protected override get signature(): Signature {
    return { parameters: this.parameters.map(({ type }) => type), result: this.result };
  }

  protected override get name(): undefined {
    return undefined;
  }

  protected override label(): string {
    return `function(${this.parameters.map(({ name, type }) => `$${name.key} as ${type}`).join(", ")})`;
  }

  override toString(): string {
    return `${this.label()} as ${this.result} { ${this.body.expression} }`;
  }
}

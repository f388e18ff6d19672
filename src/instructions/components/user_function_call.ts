import { type Evaluator, Expression, type Pusher } from "../../expressions/expression.ts";
import type { Operand } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import { type Component, Reference } from "../../runtime/component.ts";
import { Context } from "../../runtime/context.ts";
import type { TailCall } from "../../runtime/run.ts";
import type { UserFunction } from "./user_function.ts";

class FunctionTailCall implements TailCall {
  constructor(private readonly callee: UserFunction, private readonly context: Context) {}

  resume(out: Receiver | undefined): Sequence {
    if (out === undefined) return this.callee.evaluate(this.context);
    this.callee.push(this.context, out);
    return EMPTY;
  }
}

/** A static call of a stylesheet function. */
export class UserFunctionCall extends Expression {
  readonly args: readonly Operand[];
  private isTail = false;

  constructor(readonly component: Component<UserFunction>, args: readonly Expression[], backwardsCompatible: boolean) {
    super();
    const { name, signature } = component.implementation;
    this.args = args.map((argument, i) => {
      const subject = `Argument ${i + 1} of ${name}`;
      return this.operand(argument, { required: { type: signature.parameters[i], subject, backwardsCompatible } });
    });
  }

  protected override inferType(): SequenceType {
    return this.component.implementation.signature.result;
  }

  protected override ownDependencies(): number {
    const caller = this.component.implementation.traits.seesCaller ? Depends.FOCUS | Depends.STATE : 0;
    return Depends.CALLS | Depends.RUN | Depends.NEW_NODES | caller;
  }

  override markTailPosition(): void {
    this.isTail = true;
  }

  protected override label(): string {
    return this.component.name.key;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const reference = new Reference(this.component), enter = this.elaborateEntry(reference);
    if (this.isTail) {
      return (context) => {
        context.run.tailCall = new FunctionTailCall(reference.resolve(context.state).implementation, enter(context));
        return EMPTY;
      };
    }
    return (context) => {
      const { run } = context, result = reference.resolve(context.state).implementation.evaluate(enter(context));
      return run.tailCall === undefined ? result : run.finishSequence(result);
    };
  }

  override elaboratePush(): Pusher {
    if (this.isTail) return this.elaborateSequence();
    const reference = new Reference(this.component), enter = this.elaborateEntry(reference);
    return (context, out) => {
      reference.resolve(context.state).implementation.push(enter(context), out);
      context.run.finishPush(out);
    };
  }

  /** The closure that makes the callee's context. */
  private elaborateEntry(reference: Reference<UserFunction>): Evaluator<Context> {
    const args = this.args.map(({ expression }) => expression.elaborateSequence());
    const { seesCaller } = this.component.implementation.traits;
    return (context) => {
      const target = reference.resolve(context.state), frame = new Array<Sequence>(target.implementation.frameSize);
      for (let i = 0; i < args.length; i++) frame[i] = args[i](context);
      if (!seesCaller) return new Context(context.run, frame, target.enter(context.state).cleared);
      const callee = context.withState(target.enter(context.state).asTemporary);
      callee.frame = frame;
      return callee;
    };
  }
}

import { type Evaluator, Expression, type Pusher } from "../../expressions/expression.ts";
import { INSPECTS, type NodeFlow, type NodeUse } from "../../expressions/node_flow.ts";
import type { Operand } from "../../expressions/operand.ts";
import { isStriding } from "../../expressions/paths/path.ts";
import { isStreaming, needsOf } from "../../expressions/resumable/needs.ts";
import { emit, finishCalls, type Output, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import { Receiver } from "../../model/events/receiver.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import { type Component, ComponentReference, type Target } from "../../dynamic_context/component.ts";
import { Context, type Frame } from "../../dynamic_context/context.ts";
import type { TailCall } from "../../dynamic_context/run.ts";
import { StreamedArgument } from "../../dynamic_context/streams/streamed_argument.ts";
import type { UserFunction } from "./user_function.ts";

class FunctionTailCall implements TailCall {
  constructor(private readonly callee: UserFunction, private readonly context: Context) {}

  make(out: Receiver | undefined): Sequence {
    if (out === undefined) return this.callee.evaluate(this.context);
    this.callee.push(this.context, out);
    return EMPTY;
  }

  resume(out: Output): Task<Sequence> {
    return this.callee.resume(this.context, out);
  }
}

function calleeContext(target: Target<UserFunction>, frame: Frame, context: Context): Context {
  if (!target.implementation.traits.seesCaller) {
    return new Context(context.run, frame, target.enter(context.state).cleared);
  }
  const callee = context.withState(target.enter(context.state).asTemporary);
  callee.frame = frame;
  return callee;
}

/** Calls a streamable function. A single node is passed as an open node, and a sequence as a `StreamedArgument`. */
function* callOnStream(callee: UserFunction, context: Context, first: StreamedArgument, out: Output): Task<Sequence> {
  let result: Sequence | undefined;
  const call = function* (argument: Sequence | StreamedArgument): Task {
    (context.frame as unknown[])[0] = argument;
    result = yield* finishCalls(context.run, out, yield* callee.resume(context, out));
  };
  if (callee.signature.parameters[0].allowsMany) yield* call(first);
  else yield* first.read(call);
  if (result === undefined) yield* call(EMPTY);
  return result!;
}

/** A static call of a stylesheet function. */
export class UserFunctionCall extends Expression {
  declare readonly args: readonly Operand[];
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
    const reference = new ComponentReference(this.component);
    const enter = this.elaborateEntry(reference);
    if (this.isTail) {
      return (context) => {
        context.run.tailCall = new FunctionTailCall(reference.resolve(context.state).implementation, enter(context));
        return EMPTY;
      };
    }
    return (context) => {
      const { run } = context;
      const result = reference.resolve(context.state).implementation.evaluate(enter(context));
      return run.tailCall === undefined ? result : run.finishSequence(result);
    };
  }

  override elaboratePush(): Pusher {
    if (this.isTail) return this.elaborateSequence();
    const reference = new ComponentReference(this.component);
    const enter = this.elaborateEntry(reference);
    return (context, out) => {
      reference.resolve(context.state).implementation.push(enter(context), out);
      context.run.finishPush(out);
    };
  }

  /** The closure that makes the callee's context. */
  private elaborateEntry(reference: ComponentReference<UserFunction>): Evaluator<Context> {
    const args = this.args.map(({ expression }) => expression.elaborateSequence());
    return (context) => {
      const target = reference.resolve(context.state);
      const frame = new Array<Sequence>(target.implementation.frameSize);
      for (let i = 0; i < args.length; i++) frame[i] = args[i](context);
      return calleeContext(target, frame, context);
    };
  }

  override elaborateResumable(): Resumable {
    const reference = new ComponentReference(this.component);
    const args = this.args.map(({ expression }) => resumable(expression));
    const first = this.args.at(0)?.expression;
    const { isTail } = this;
    return function* (context, out): Task<Sequence> {
      const { run } = context;
      const target = reference.resolve(context.state);
      const callee = target.implementation;
      const frame: Frame = new Array(callee.frameSize);
      const streams = first !== undefined && callee.takesOpenNodes && isStreaming(needsOf(first), context);
      for (let i = streams ? 1 : 0; i < args.length; i++) frame[i] = yield* args[i](context, undefined);
      const inner = calleeContext(target, frame, context);
      if (isTail && !streams) {
        run.tailCall = new FunctionTailCall(callee, inner);
        return EMPTY;
      }
      if (streams) {
        return yield* callOnStream(
          callee,
          inner,
          new StreamedArgument((consume) => args[0](context, consume), isStriding(first, context)),
          out,
        );
      }
      // A consumer would run inside the callee, so it is passed to the callee only when streaming needs that.
      const to = out instanceof Receiver ? out : undefined;
      let result = yield* callee.resume(inner, to);
      if (run.tailCall) result = yield* finishCalls(run, to, result);
      return to === out ? result : yield* emit(result, context, out);
    };
  }

  override flow(): NodeFlow {
    const { component, args } = this;
    const passed: NodeUse = { retains: "passes a selection to a function" };
    const { takesOpenNodes } = component.implementation;
    return {
      operands: new Map(args.map((argument, i) => [argument, i === 0 && takesOpenNodes ? INSPECTS : passed])),
      calls: { kind: "component", component, args },
    };
  }
}

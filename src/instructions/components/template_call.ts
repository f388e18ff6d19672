import type { Evaluator, Expression, Pusher } from "../../expressions/expression.ts";
import { collect, Instruction } from "../../expressions/instruction.ts";
import { keptIn, type NodeUse } from "../../expressions/node_flow.ts";
import type { Operand, Role } from "../../expressions/operand.ts";
import { emit, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import { slotOf } from "../../expressions/variable_reference.ts";
import { located } from "../../model/error.ts";
import { Receiver } from "../../model/events/receiver.ts";
import type { QName } from "../../model/names/qname.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { NodeType } from "../../model/types/node_type.ts";
import type { Linkage, Target } from "../../dynamic_context/component.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { XsltState } from "../../dynamic_context/xslt_state.ts";
import type { TemplateArguments } from "./template.ts";

/** An `xsl:with-param`. */
export interface WithParam<Value = Expression> {
  readonly name: QName;
  readonly tunnel: boolean;
  readonly value: Value;
}

/** What the instructions that invoke templates have in common: parameters, and calls in tail position. */
export abstract class TemplateCall extends Instruction {
  withParams: readonly WithParam<Operand>[] = [];
  private isTail = false;

  /** Declares the values of the parameters as operands. */
  protected pass(withParams: readonly WithParam[], role?: Role): void {
    this.withParams = withParams.map((withParam) => ({ ...withParam, value: this.operand(withParam.value, role) }));
  }

  protected override ownDependencies(): number {
    return Depends.STATE | Depends.RUN | Depends.NEW_NODES | Depends.CALLS;
  }

  override markTailPosition(): void {
    this.isTail = true;
  }

  /** If all that this does, in a rule of a mode, is to apply that mode to attributes and children: their test. */
  contentVisitedIn(_mode: Target, _linkage: Linkage): NodeType | undefined {
    return undefined;
  }

  /** @param isTail Whether the last template may be left for the caller of the running body to invoke. */
  protected abstract elaborateCall(isTail: boolean): Pusher;

  override elaboratePush(): Pusher {
    return this.elaborateCall(this.isTail);
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return collect(this.elaborateCall(false));
  }

  /** The keys and values of the parameters of one kind, and the result of `slotOf` for each value. */
  protected elaborateValues(
    tunnel: boolean,
  ): { keys: string[]; values: Evaluator<Sequence>[]; variableSlots: number[] } {
    const withParams = this.withParams.filter((withParam) => withParam.tunnel === tunnel);
    return {
      keys: withParams.map(({ name }) => name.key),
      values: withParams.map(({ value }) => value.expression.elaborateSequence()),
      variableSlots: withParams.map(({ value }) => slotOf(value.expression)),
    };
  }

  /** Elaborates the non-tunnel parameters, if there are any. */
  protected elaborateArguments(): Evaluator<TemplateArguments> | undefined {
    const { keys, values } = this.elaborateValues(false);
    if (keys.length === 0) return undefined;
    return (context) => {
      const supplied: Sequence[] = new Array(values.length);
      for (let i = 0; i < values.length; i++) supplied[i] = values[i](context);
      return { keys, values: supplied };
    };
  }

  /** Elaborates the callee's state, if there are tunnel parameters that make it differ from the caller's. */
  protected elaborateState(): Evaluator<XsltState> | undefined {
    const { keys, values } = this.elaborateValues(true);
    if (keys.length === 0) return undefined;
    return (context) => {
      const tunnel = new Map(context.state.tunnel);
      for (let i = 0; i < keys.length; i++) tunnel.set(keys[i], values[i](context));
      return context.state.withTunnel(tunnel);
    };
  }

  /** The resumable form of `elaborateCall`. */
  protected abstract resumeCall(): (context: Context, out: Receiver, isTail: boolean) => Task<unknown>;

  override elaborateResumable(): Resumable {
    const call = this.resumeCall();
    const { isTail, location } = this;
    return function* (context, out): Task<Sequence> {
      const receiver = out instanceof Receiver ? out : new Receiver();
      try {
        yield* call(context, receiver, isTail && receiver === out);
      } catch (error) {
        throw located(error, location);
      }
      return receiver === out ? EMPTY : yield* emit(receiver.items, context, out);
    };
  }

  /** Elaborates to a task that gives the non-tunnel parameters, and the callee's state. */
  protected resumeParameters(): (context: Context) => Task<[TemplateArguments, XsltState]> {
    const parameters = this.withParams.map(({ name, tunnel, value }) => ({
      key: name.key,
      tunnel,
      value: resumable(value.expression),
    }));
    const keys = parameters.filter(({ tunnel }) => !tunnel).map(({ key }) => key);
    return function* (context): Task<[TemplateArguments, XsltState]> {
      const values: Sequence[] = [];
      const { state } = context;
      const tunnel = keys.length < parameters.length ? new Map(state.tunnel) : undefined;
      for (const parameter of parameters) {
        const value = yield* parameter.value(context, undefined);
        if (parameter.tunnel) tunnel!.set(parameter.key, value);
        else values.push(value);
      }
      return [{ keys, values }, tunnel ? state.withTunnel(tunnel) : state];
    };
  }

  /** A parameter may pass through built-in rules and tunnels, so it is taken to reach all that have its name. */
  protected parameterUses(): Map<Operand, NodeUse> {
    return new Map(this.withParams.map(({ name, value }) => [value, keptIn(name.key)]));
  }
}

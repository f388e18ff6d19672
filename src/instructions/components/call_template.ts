import type { Pusher } from "../../expressions/expression.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import { NO_TRAITS, type StreamTraits } from "../../expressions/resumable/stream_traits.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import type { Task } from "../../model/task.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import { type Component, ComponentReference, type Target } from "../../dynamic_context/component.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { traitsOfCall } from "./focus_of_callee.ts";
import type { Template } from "./template.ts";
import { TemplateCall, type WithParam } from "./template_call.ts";

/** `xsl:call-template`. */
export class CallTemplate extends TemplateCall {
  constructor(readonly callee: Component<Template>, withParams: readonly WithParam[]) {
    super();
    this.pass(withParams);
  }

  /** An overriding template must declare the same type. */
  protected override inferType(): SequenceType {
    return this.callee.implementation.signature.result;
  }

  protected override ownDependencies(): number {
    return super.ownDependencies() | Depends.FOCUS;
  }

  protected override label(): string {
    return `call-template ${this.callee.name}`;
  }

  protected override elaborateCall(isTail: boolean): Pusher {
    const reference = new ComponentReference(this.callee);
    const enter = this.elaborateEntry();
    const { location } = this;
    return (context, out) => {
      const target = reference.resolve(context.state, location);
      const callee = enter(context, target);
      if (isTail) target.implementation.invokeLater(callee);
      else target.implementation.invoke(callee, out, true);
    };
  }

  /**
   * The closure that makes the callee's context. It is separate so that its locals are off the stack while the callee
   * runs.
   */
  private elaborateEntry(): (context: Context, target: Target<Template>) => Context {
    const { keys, values, variableSlots } = this.elaborateValues(false);
    const calleeState = this.elaborateState();
    let bound: Target<Template> | undefined;
    let boundSlots: readonly number[] = [];
    return (context, target) => {
      const template = target.implementation;
      if (target !== bound) {
        boundSlots = keys.map((key) => template.slotOf(key));
        bound = target;
      }
      const callee = context.fork();
      const frame = callee.frame = template.newFrame();
      const slots = boundSlots;
      // XSLT 1.0 lets a call supply parameters that the template does not declare.
      for (let i = 0; i < slots.length; i++) {
        if (slots[i] >= 0) {
          frame[slots[i]] = variableSlots[i] >= 0 ? context.frame[variableSlots[i]] : values[i](context);
        }
      }
      callee.state = target.enter(calleeState?.(context) ?? context.state);
      return callee;
    };
  }

  override streamTraits(): StreamTraits {
    const { signature, body } = this.callee.implementation;
    return signature.contextItem.use === "absent" ? NO_TRAITS : traitsOfCall(this.callee, [body]);
  }

  protected override resumeCall(): (context: Context, out: Receiver, isTail: boolean) => Task {
    const reference = new ComponentReference(this.callee);
    const supply = this.resumeParameters();
    return function* (context, out, isTail): Task {
      const target = reference.resolve(context.state);
      const template = target.implementation;
      const [args, state] = yield* supply(context);
      const callee = context.withState(target.enter(state));
      callee.frame = template.newFrame(args);
      if (isTail) template.invokeLater(callee);
      else yield* template.resume(callee, out, true);
    };
  }

  override flow(): NodeFlow {
    return { operands: this.parameterUses(), calls: { kind: "component", component: this.callee } };
  }
}

import type { Pusher } from "../expressions/expression.ts";
import { Depends } from "../expressions/traits.ts";
import { located } from "../model/error.ts";
import type { SequenceType } from "../model/sequence_type.ts";
import { type Component, Reference, type Target } from "./component.ts";
import { Invocation, type WithParam } from "./invocation.ts";
import type { Template } from "./template.ts";

/** `xsl:call-template`. */
export class CallTemplate extends Invocation {
  constructor(private readonly callee: Component<Template>, withParams: readonly WithParam[]) {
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

  protected override elaborateInvocation(isTail: boolean): Pusher {
    const reference = new Reference(this.callee), { keys, values } = this.elaborateValues(false);
    const calleeState = this.elaborateState(), { location } = this;
    let bound: Target<Template> | undefined, boundSlots: readonly number[] = [];
    return (context, out) => {
      let target;
      try {
        target = reference.resolve(context.state);
      } catch (error) {
        throw located(error, location);
      }
      const template = target.implementation;
      if (target !== bound) {
        boundSlots = keys.map((key) => template.slotOf(key));
        bound = target;
      }
      const callee = context.fork(), frame = callee.frame = template.newFrame(), slots = boundSlots;
      // XSLT 1.0 lets a call supply parameters that the template does not declare.
      for (let i = 0; i < slots.length; i++) if (slots[i] >= 0) frame[slots[i]] = values[i](context);
      callee.state = target.enter(calleeState(context));
      if (isTail) template.invokeLater(callee);
      else template.invoke(callee, out, true);
    };
  }
}

import type { Body } from "../../expressions/body.ts";
import type { Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { NO_TRAITS, type StreamTraits } from "../../expressions/resumable/stream_traits.ts";
import { Depends } from "../../expressions/traits.ts";
import { type Location, XsltError } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Task } from "../../model/task.ts";
import { ATTRIBUTE } from "../../model/tree/columns.ts";
import { NODE_OF_KIND } from "../../model/types/node_type.ts";
import { SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import {
  type Component,
  ComponentReference,
  type Implementation,
  type Linkage,
} from "../../dynamic_context/component.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { leaveCall } from "./call_chain.ts";
import { traitsOfCall } from "./focus_of_callee.ts";

/** One `xsl:attribute-set` declaration. */
export interface AttributeSetPart {
  readonly precedence: number;
  readonly body: () => Body;
}

/** The sets whose expansion a run has begun and not ended. */
const newExpanding = (): [set: AttributeSet, linkage: Linkage | undefined][] => [];

/** An attribute set (XSLT 10.2): all the declarations of one name in a package. */
export class AttributeSet implements Implementation {
  /** In declaration order. */
  readonly parts: AttributeSetPart[] = [];
  private elaborated: { readonly body: Body; readonly push: Pusher }[] | undefined = undefined;

  constructor(readonly name: QName, private readonly location: Location, readonly streamable: boolean) {}

  isCompatibleWith(original: this): boolean {
    return this.streamable || !original.streamable;
  }

  /** Pushes the attributes. The context is the set's own, and gets a frame for each part. */
  expand(context: Context, out: Receiver): void {
    const parts = this.elaborated ??= this.ordered.map(({ body }) => ({
      push: body().prepare().elaboratePush(),
      body: body(),
    }));
    const expanding = this.begin(context);
    try {
      for (const { body, push } of parts) {
        context.frame = body.newFrame();
        push(context, out);
      }
    } catch (error) {
      throw leaveCall(error, `attribute-set ${this.name}`, this.location, context.item);
    } finally {
      expanding.pop();
    }
  }

  /** The resumable form of `expand`. */
  *resume(context: Context, out: Receiver): Task {
    const expanding = this.begin(context);
    try {
      for (const { body } of this.ordered) {
        const push = resumable(body().prepare());
        context.frame = body().newFrame();
        yield* push(context, out);
      }
    } catch (error) {
      throw leaveCall(error, `attribute-set ${this.name}`, this.location, context.item);
    } finally {
      expanding.pop();
    }
  }

  private get ordered(): AttributeSetPart[] {
    return this.parts.toSorted((a, b) => a.precedence - b.precedence);
  }

  /** Adds this set to those being expanded. Even a recursion that would end is a circularity (section 9.11). */
  private begin({ run, state: { linkage } }: Context): unknown[] {
    const expanding = run.store(newExpanding);
    if (expanding.some(([set, within]) => set === this && within === linkage)) {
      throw new XsltError("XTDE0640", `The attribute set ${this.name} depends on itself`).escapeTo(0);
    }
    expanding.push([this, linkage]);
    return expanding;
  }
}

const ATTRIBUTES = new SequenceType(NODE_OF_KIND[ATTRIBUTE], ZERO_OR_MORE);

/** An attribute set invocation: one name in a `use-attribute-sets` attribute. */
export class UseAttributeSet extends Instruction {
  constructor(readonly component: Component<AttributeSet>) {
    super();
  }

  protected override inferType(): SequenceType {
    return ATTRIBUTES;
  }

  protected override ownDependencies(): number {
    return Depends.FOCUS | Depends.ROOT | Depends.STATE | Depends.RUN | Depends.NEW_NODES | Depends.CALLS;
  }

  protected override label(): string {
    return `use-attribute-set ${this.component.name}`;
  }

  override elaboratePush(): Pusher {
    const reference = new ComponentReference(this.component);
    return (context, out) => {
      const target = reference.resolve(context.state);
      target.implementation.expand(context.withState(target.enter(context.state)), out);
    };
  }

  override streamTraits(): StreamTraits {
    const { streamable, parts } = this.component.implementation;
    return streamable ? NO_TRAITS : traitsOfCall(this.component, parts.map(({ body }) => body));
  }

  override elaborateResumable(): Resumable {
    const reference = new ComponentReference(this.component);
    return pushing((context, out) => {
      const target = reference.resolve(context.state);
      return target.implementation.resume(context.withState(target.enter(context.state)), out);
    });
  }

  override flow(): NodeFlow {
    return { calls: { kind: "component", component: this.component } };
  }
}

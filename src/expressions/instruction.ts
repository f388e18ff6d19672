import { Receiver } from "../model/events/receiver.ts";
import type { Sequence } from "../model/sequence.ts";
import { SequenceType } from "../model/types/sequence_type.ts";
import { type Evaluator, Expression, type Pusher } from "./expression.ts";
import { Depends } from "./traits.ts";

/** Derives the value of an expression from the events that it pushes. */
export function collect(push: Pusher): Evaluator<Sequence> {
  return (context) => {
    const out = new Receiver();
    push(context, out);
    return out.items.length === 1 ? out.items[0] : out.items;
  };
}

/** An expression whose natural form is to push events. Unless it says otherwise, it may return and do anything. */
export abstract class Instruction extends Expression {
  /** Elaborates to events for a receiver; the other forms derive from this one. */
  abstract override elaboratePush(): Pusher;

  /** Collects what `elaboratePush` sends. */
  override elaborateSequence(): Evaluator<Sequence> {
    return collect(this.elaboratePush());
  }

  /** Any sequence. */
  protected override inferType(): SequenceType {
    return SequenceType.ANY;
  }

  /** The cautious answer: the whole context, new nodes and effects. */
  protected override ownDependencies(): number {
    return Depends.FOCUS | Depends.STATE | Depends.RUN | Depends.NEW_NODES | Depends.EFFECTS;
  }

  /** The name of the class. */
  protected override label(): string {
    return this.constructor.name;
  }
}

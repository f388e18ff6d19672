import { numberValue, stringValue } from "../model/accessors.ts";
import { Double } from "../model/atomic/floating.ts";
import { head, type Item, type Sequence } from "../model/sequence.ts";
import { Kinds } from "../model/types/item_type.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";
import type { StreamedArgument } from "../dynamic_context/streams/streamed_argument.ts";
import { type Evaluator, Expression, locatedBoolean } from "./expression.ts";
import { type NodeFlow, returning } from "./node_flow.ts";
import { itemByItem, type Resumable } from "./resumable/output.ts";
import { type StreamTraits, Use } from "./resumable/stream_traits.ts";
import { Depends } from "./traits.ts";
import type { Deferred, Variable } from "./variable.ts";

/** A reference to a local variable or parameter. */
export class VariableReference extends Expression {
  constructor(readonly variable: Variable) {
    super();
  }

  protected override inferType(): SequenceType {
    return this.variable.type;
  }

  protected override ownDependencies(): number {
    return Depends.VARIABLES;
  }

  override get properties(): number {
    return super.properties | this.variable.properties;
  }

  protected override label(): string {
    return `$${this.variable.name.key}`;
  }

  override toString(): string {
    return this.label();
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const { slot, deferred } = this.variable;
    return deferred
      ? (context) => (context.frame[slot] as unknown as Deferred).force()
      : (context) => context.frame[slot];
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const { slot, deferred } = this.variable;
    return (context) => head(deferred ? (context.frame[slot] as unknown as Deferred).force() : context.frame[slot]);
  }

  override elaborateBoolean(): Evaluator<boolean> {
    const { slot, deferred } = this.variable;
    const { location } = this;
    return (context) => {
      const value = deferred ? (context.frame[slot] as unknown as Deferred).force() : context.frame[slot];
      return locatedBoolean(value, location);
    };
  }

  override elaborateString(): Evaluator<string | undefined> {
    const { slot, deferred } = this.variable;
    return (context) => {
      const value = deferred ? (context.frame[slot] as unknown as Deferred).force() : context.frame[slot];
      if (typeof value === "string") return value;
      const first = head(value);
      return first === undefined ? undefined : stringValue(first);
    };
  }

  override elaborateNumber(): Evaluator<number> {
    const { slot, deferred } = this.variable;
    return (context) => {
      const value = deferred ? (context.frame[slot] as unknown as Deferred).force() : context.frame[slot];
      return typeof value === "number" ? value : value instanceof Double ? value.value : numberValue(head(value));
    };
  }

  override streamTraits(): StreamTraits {
    const { variable, type } = this;
    const isDeferred = variable.deferred;
    if (variable.takesStream) return { root: variable, use: Use.READS | Use.RETURNS };
    return type.allowsMany || !type.item.overlaps(Kinds.NODE)
      ? { isDeferred }
      : { isDeferred, root: variable, use: Use.RETURNS };
  }

  override elaborateStreamed(): Resumable | undefined {
    const { variable } = this;
    if (!variable.takesStream) return undefined;
    return itemByItem(this, ({ frame }, consume) => (variable.heldIn(frame) as StreamedArgument).read(consume));
  }

  override flow(): NodeFlow {
    return returning(this.variable);
  }
}

/**
 * If an expression only reads a variable whose value is at hand, the variable's slot; otherwise -1. A construct that
 * often has such an operand reads the frame itself, and saves the call of a closure.
 */
export function slotOf(expression: Expression): number {
  return expression instanceof VariableReference && !expression.variable.deferred ? expression.variable.slot : -1;
}

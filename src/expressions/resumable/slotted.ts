import { count, EMPTY, itemAt, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { Kinds } from "../../model/types/item_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { inLockstep } from "../../dynamic_context/tasks/coroutines.ts";
import type { Evaluator, Expression } from "../expression.ts";
import type { Operand } from "../operand.ts";
import { Depends } from "../traits.ts";
import { needsOf } from "./needs.ts";
import type { Log } from "./outcome.ts";
import { emit, type Output, type Resumable } from "./output.ts";
import { Logs, replaying, Slot } from "./slot.ts";

/** Whether an operand is evaluated exactly once, in its parent's context. */
export function isStrict({ role }: Operand): boolean {
  return !(role.conditional || role.repeated || role.newFocus || role.newState || role.errorBarrier);
}

/**
 * The resumable form of a construct that defines none. It runs the construct's own closure, with slots in place of the
 * operands that may pause. A strict operand is evaluated beforehand, and so is a key of every item. Any other is
 * evaluated when the closure asks for it; if that pauses, the closure is called again afterwards, and is given its
 * earlier values from a log.
 */
export class Slotted {
  private readonly slots = new Map<Operand, Slot>();
  private readonly evaluate: Evaluator<Sequence>;
  /**
   * Whether the construct has effects of its own. If so, it matters when its operands are evaluated, and how often its
   * closure is called.
   */
  declare private readonly hasEffects: boolean;

  constructor(private readonly expression: Expression, resumable: (operand: Expression) => Resumable) {
    const { slots } = this;
    const { ownFlags } = expression;
    this.hasEffects = (ownFlags & Depends.EFFECTS) !== 0;
    for (const operand of expression.operands()) {
      const { expression: original, role, usage } = operand;
      const { whenWaiting, uses } = needsOf(original);
      const isCalled = (ownFlags & Depends.CALLS) !== 0 && (role.required?.type.isOne(Kinds.CALLABLE) ?? false);
      const isInert = !whenWaiting && uses.size === 0 && !(original.dependencies & Depends.EFFECTS) && !isCalled;
      const givesItems = role.setsFocus && expression.operands().some((other) => other.role.forEveryItem);
      if (role.fixed || role.captured || isInert && !givesItems) continue;
      const options = {
        isSingle: !this.hasEffects && !role.repeated && !role.newFocus,
        leavesOpen: usage === "inspection" && !role.setsFocus,
        isCalled,
      };
      slots.set(operand, new Slot(original, resumable(original), 2 * slots.size, options));
    }
    // The expression is not copied, since a subclass may have fields that no copy could reach.
    const originals = Array.from(slots.keys(), (operand) => [operand, operand.expression] as const);
    try {
      for (const [operand, slot] of slots) operand.expression = slot;
      this.evaluate = expression.elaborateSequence();
    } finally {
      for (const [operand, original] of originals) operand.expression = original;
    }
  }

  /** Whether all the items of an operand are held at once. */
  gathers(operand: Operand): boolean {
    return this.slots.get(operand)?.extent !== "first";
  }

  /** @param readers The operands that read what is being streamed. Several do so in lockstep. */
  *resume(context: Context, out: Output, readers: readonly Operand[]): Task<Sequence> {
    const { slots, hasEffects, expression } = this;
    const logs = new Logs(expression, !hasEffects);

    const record = (slot: Slot): Task => logs.at(slot.index).record(slot.evaluate(context));
    if (readers.length > 1) yield* inLockstep(context.run, readers.map((operand) => record(slots.get(operand)!)));
    let items: Sequence = EMPTY;
    for (const [operand, slot] of hasEffects || expression.variables().length > 0 ? [] : slots) {
      const log = logs.at(slot.index);
      if (operand.role.forEveryItem) yield* recordEach(slot, items, context, log);
      else if (!isStrict(operand)) break;
      else if (log.outcomes.length === 0) yield* record(slot);
      if (log.outcomes.at(-1)?.error) break;
      if (operand.role.setsFocus) items = log.outcomes[0].items;
    }
    return yield* emit(
      yield* replaying(this.evaluate, context, logs),
      context,
      out,
      expression.location,
    );
  }
}

/** Evaluates an operand for each item, as far as the first error. */
function* recordEach(slot: Slot, items: Sequence, context: Context, log: Log): Task {
  for (let i = 0, size = count(items); i < size && !log.outcomes.at(-1)?.error; i++) {
    context.run.budget.tick();
    yield* log.record(slot.evaluate(context.at(itemAt(items, i)!, i + 1, size)));
  }
}

/** `xsl:iterate`, with `xsl:break` and `xsl:next-iteration` (XSLT 7.2). */
import { Block } from "../../expressions/control/block.ts";
import { Alternatives } from "../../expressions/control/choose.ts";
import { Let } from "../../expressions/control/let.ts";
import { TryCatch } from "../../expressions/control/try_catch.ts";
import type { Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import { keptIn, type NodeFlow } from "../../expressions/node_flow.ts";
import { ONLY_SETS_FOCUS, type Operand, RESULT_FOR_EACH_ITEM, TRANSMITTED } from "../../expressions/operand.ts";
import { resumableLoop } from "../../expressions/resumable/operands.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import { Variable } from "../../expressions/variable.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { QName } from "../../model/names/qname.ts";
import { count, EMPTY, itemAt, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { whileProcessing } from "../../model/tree/item_in_hand.ts";
import { multiplyCardinalities, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { untilStopped } from "../../dynamic_context/tasks/coroutines.ts";

/** A parameter of the loop with a value for it: its first, or its next. */
export interface Assignment<Value = Expression> {
  readonly variable: Variable;
  readonly value: Value;
}

/** Makes the variable through which an `xsl:break` tells its loop to stop. */
export function stopFlag(): Variable {
  return new Variable(new QName(XSLT_NAMESPACE, "break", "xsl"));
}

/** Whether evaluating the expression can be observed from outside the loops that are in it. */
function hasOuterEffects(expression: Expression): boolean {
  if (!(expression.dependencies & Depends.EFFECTS)) return false;
  const operands = expression.operands().map((operand) => operand.expression);
  const leadsToJump = expression instanceof Jump || expression instanceof Block || expression instanceof Let ||
    expression instanceof Alternatives || expression.constructor === TryCatch;
  return !leadsToJump || operands.some(hasOuterEffects);
}

function flowOfAssignments(assignments: readonly Assignment<Operand>[]): NodeFlow {
  return { operands: new Map(assignments.map(({ variable, value }) => [value, keptIn(variable)])) };
}

function resumableAssignments(assignments: readonly Assignment<Operand>[]): { slot: number; value: Resumable }[] {
  return assignments.map(({ variable, value }) => ({ slot: variable.slot, value: resumable(value.expression) }));
}

/** The loop. Its parameters are slots of the frame, which `xsl:next-iteration` overwrites. */
export class Iterate extends Instruction {
  declare readonly parameters: readonly Assignment<Operand>[];
  declare readonly completion: Operand;
  declare readonly select: Operand;
  declare readonly action: Operand;

  constructor(
    select: Expression,
    parameters: readonly Assignment[],
    private readonly stopped: Variable,
    action: Expression,
    completion: Expression,
  ) {
    super();
    this.parameters = parameters.map(({ variable, value }) => ({ variable, value: this.operand(value) }));
    // xsl:on-completion has no focus, so it is declared before the operand that sets one.
    this.completion = this.operand(completion, { newFocus: true, conditional: true, usage: "transmission" });
    this.select = this.operand(select, ONLY_SETS_FOCUS);
    this.action = this.operand(action, RESULT_FOR_EACH_ITEM);
  }

  override variables(): readonly Variable[] {
    return [this.stopped, ...this.parameters.map(({ variable }) => variable)];
  }

  protected override inferType(): SequenceType {
    const { type } = this.action.expression;
    return type.times(multiplyCardinalities(ZERO_OR_MORE, type.cardinality))
      .followedBy(this.completion.expression.type.or(SequenceType.EMPTY));
  }

  protected override ownDependencies(): number {
    return 0;
  }

  /** Its own `xsl:break` and `xsl:next-iteration` count as effects only inside the loop. */
  override get dependencies(): number {
    const all = super.dependencies;
    return this.operands().some(({ expression }) => hasOuterEffects(expression)) ? all : all & ~Depends.EFFECTS;
  }

  protected override label(): string {
    return ["iterate", ...this.parameters.map(({ variable }) => `$${variable.name.key}`)].join(" ");
  }

  override elaboratePush(): Pusher {
    const select = this.select.expression.elaborateSequence();
    const action = this.action.expression.elaboratePush();
    const completion = this.completion.expression.elaboratePush();
    const stopped = this.stopped.slot;
    const slots = this.parameters.map(({ variable }) => variable.slot);
    const values = this.parameters.map(({ value }) => value.expression.elaborateSequence());
    return (context, out) => {
      const selected = select(context);
      const size = count(selected);
      const inner = context.loop(size);
      const { frame, run } = context;
      for (let i = 0; i < slots.length; i++) frame[slots[i]] = values[i](context);
      frame[stopped] = false;
      try {
        for (let i = 0; i < size; i++) {
          run.budget.tick();
          inner.item = itemAt(selected, i);
          inner.position = i + 1;
          action(inner, out);
          if (frame[stopped]) return;
        }
      } catch (error) {
        throw whileProcessing(error, inner.item);
      }
      completion(context.focusOn(undefined), out);
    };
  }

  override elaborateResumable(): Resumable {
    const items = resumableLoop(this.select, (this.action.expression.dependencies & Depends.SIZE) !== 0);
    const action = resumable(this.action.expression);
    const completion = resumable(this.completion.expression);
    const assign = resumableAssignments(this.parameters);
    const stopped = this.stopped.slot;
    const step = function* (inner: Context, out: Receiver, stop: () => never): Task {
      try {
        yield* action(inner, out);
      } catch (error) {
        throw whileProcessing(error, inner.item);
      }
      if (inner.frame[stopped]) stop();
    };
    return pushing(function* (context, out): Task {
      const { frame } = context;
      // The initial value of each parameter may read the parameters before it.
      for (const one of assign) frame[one.slot] = yield* one.value(context, undefined);
      frame[stopped] = false;
      const isBroken = yield* untilStopped((stop) =>
        items(context, (...focus) => step(context.at(...focus), out, stop))
      );
      if (!isBroken) yield* completion(context.focusOn(undefined), out);
    });
  }

  override flow(): NodeFlow {
    return flowOfAssignments(this.parameters);
  }
}

/** An instruction that steers the loop around it by writing to the frame. */
abstract class Jump extends Instruction {
  /** No rewrite may drop it or move it. */
  protected override ownDependencies(): number {
    return Depends.EFFECTS | Depends.VARIABLES;
  }
}

/** `xsl:break`. */
export class Break extends Jump {
  declare private readonly result: Operand;

  constructor(private readonly stopped: Variable, result: Expression) {
    super();
    this.result = this.operand(result, TRANSMITTED);
  }

  protected override inferType(): SequenceType {
    return this.result.expression.type;
  }

  protected override label(): string {
    return "break";
  }

  override elaboratePush(): Pusher {
    const result = this.result.expression.elaboratePush();
    const { slot } = this.stopped;
    return (context, out) => {
      result(context, out);
      context.frame[slot] = true;
    };
  }

  override elaborateResumable(): Resumable {
    const result = resumable(this.result.expression);
    const { slot } = this.stopped;
    return pushing(function* (context, out): Task {
      yield* result(context, out);
      context.frame[slot] = true;
    });
  }
}

/** `xsl:next-iteration`. */
export class NextIteration extends Jump {
  declare readonly assignments: readonly Assignment<Operand>[];

  constructor(assignments: readonly Assignment[]) {
    super();
    this.assignments = assignments.map(({ variable, value }) => ({ variable, value: this.operand(value) }));
  }

  protected override inferType(): SequenceType {
    return SequenceType.EMPTY;
  }

  protected override label(): string {
    return ["next-iteration", ...this.assignments.map(({ variable }) => `$${variable.name.key}`)].join(" ");
  }

  override elaboratePush(): Pusher {
    const slots = this.assignments.map(({ variable }) => variable.slot);
    const values = this.assignments.map(({ value }) => value.expression.elaborateSequence());
    if (slots.length === 1) {
      const [slot] = slots;
      const [value] = values;
      return (context) => {
        context.frame[slot] = value(context);
      };
    }
    return (context) => {
      // Every new value is computed from the old ones.
      const next: Sequence[] = new Array(slots.length);
      for (let i = 0; i < slots.length; i++) next[i] = values[i](context);
      for (let i = 0; i < slots.length; i++) context.frame[slots[i]] = next[i];
    };
  }

  override elaborateResumable(): Resumable {
    const assignments = resumableAssignments(this.assignments);
    return function* (context): Task<Sequence> {
      const next: Sequence[] = [];
      for (const { value } of assignments) next.push(yield* value(context, undefined));
      assignments.forEach(({ slot }, i) => {
        context.frame[slot] = next[i];
      });
      return EMPTY;
    };
  }

  override flow(): NodeFlow {
    return flowOfAssignments(this.assignments);
  }
}

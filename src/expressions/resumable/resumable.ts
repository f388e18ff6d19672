/**
 * The resumable form of any expression. Each evaluation takes the cheapest way that will do: the ordinary closures, the
 * construct's own resumable form, or its closure with a `Slot` in the place of each operand that may pause.
 */
import { Receiver } from "../../model/events/receiver.ts";
import { concatenate, EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { inLockstep } from "../../dynamic_context/tasks/coroutines.ts";
import { isPlainRun, retryAfterWaits, Suspension } from "../../dynamic_context/tasks/drivers.ts";
import type { Evaluator, Expression, Pusher } from "../expression.ts";
import type { Operand } from "../operand.ts";
import { Depends } from "../traits.ts";
import {
  isOpen,
  isPausing,
  isRetryable,
  isStreaming,
  type Needs,
  needsOf,
  readersOf,
  withWholeRoots,
} from "./needs.ts";
import { Outcome, outcomeOf } from "./outcome.ts";
import { emit, itemByItem, type Output, type Resumable } from "./output.ts";
import { scanning } from "./scanning.ts";
import { isStrict, Slotted } from "./slotted.ts";
import { type StreamRoot, Use } from "./stream_traits.ts";

/** How an expression that uses streamed nodes is evaluated. */
export interface StreamingPlan {
  /**
   * - `"scan"`: each node under the context node is tested for being in the selection.
   * - `"own"`: by the construct's streamed form.
   * - `"slots"`: by its closure, once its readers have given their values.
   * - `"lockstep"`: its operands are evaluated side by side, and their values concatenated.
   * - `"same node"`: by its closure, which can only return the open node.
   * - `"whole"`: the streamed nodes are built in memory first.
   */
  readonly way: "scan" | "own" | "slots" | "lockstep" | "same node" | "whole";
  /** The operands that read what is being streamed. */
  readonly readers: readonly Operand[];
}

const MAY_BE_STREAMED = Depends.ITEM | Depends.ROOT | Depends.VARIABLES | Depends.STATE;
const elaborations = new WeakMap<Expression, Elaboration>();

export function elaborationOf(expression: Expression): Elaboration {
  let elaboration = elaborations.get(expression);
  if (!elaboration) {
    elaboration = new Elaboration(expression);
    elaborations.set(expression, elaboration);
  }
  return elaboration;
}

/** Elaborates an expression to its resumable form. The work is put off until it is first evaluated. */
export function resumable(expression: Expression): Resumable {
  const elaboration = elaborationOf(expression);
  return (context, out) => elaboration.resume(context, out);
}

/** The ways of evaluating one expression, each made when it is first taken. */
export class Elaboration {
  private needs: Needs | undefined = undefined;
  private evaluate: Evaluator<Sequence> | undefined = undefined;
  private push: Pusher | undefined = undefined;
  private paused: Resumable | undefined = undefined;
  /** `scan` and `streamed` are undefined until they are elaborated, and null if the construct has no such form. */
  private scan: Resumable | null | undefined = undefined;
  private streamed: Resumable | null | undefined = undefined;
  private slotted: Slotted | undefined = undefined;

  constructor(private readonly expression: Expression) {}

  resume(context: Context, out: Output): Task<Sequence> {
    const { expression } = this;
    // Most evaluations cannot pause or stream, and this shows it without analysing the expression.
    if (!(expression.dependencies & MAY_BE_STREAMED) && isPlainRun(context.run)) return this.byClosures(context, out);
    const needs = this.needs ??= needsOf(expression);
    if (isStreaming(needs, context)) return this.stream(context, out);
    if (!isPausing(needs, context)) return this.byClosures(context, out);
    if (isRetryable(expression)) return this.retrying(context, out);
    this.paused ??= expression.elaborateResumable() ?? ((context, out) => this.overSlots.resume(context, out, []));
    return this.paused(context, out);
  }

  private get overSlots(): Slotted {
    return this.slotted ??= new Slotted(this.expression, resumable);
  }

  private *byClosures(context: Context, out: Output): Task<Sequence> {
    if (out instanceof Receiver) {
      this.pusher(context, out);
      return EMPTY;
    }
    const value = this.evaluator(context);
    return out ? yield* emit(value, context, out) : value;
  }

  private get pusher(): Pusher {
    return this.push ??= this.expression.elaboratePush();
  }

  private get evaluator(): Evaluator<Sequence> {
    return this.evaluate ??= this.expression.elaborateSequence();
  }

  private *retrying(context: Context, out: Output): Task<Sequence> {
    const { run } = context;
    if (!(out instanceof Receiver)) {
      return yield* emit(yield* retryAfterWaits(run, () => this.evaluator(context)), context, out);
    }
    const rollBack = out.mark();
    try {
      yield* retryAfterWaits(run, () => {
        try {
          this.pusher(context, out);
        } catch (error) {
          if (error instanceof Suspension) rollBack();
          throw error;
        }
      });
    } finally {
      out.release();
    }
    return EMPTY;
  }

  /**
   * Chooses the way to evaluate the expression, given the roots that are being streamed.
   * @param isAtDocument Whether the context item is a document node, and so is what `/` gives.
   */
  plan(isStreamed: (root: StreamRoot) => boolean, isAtDocument: boolean): StreamingPlan {
    const { expression } = this;
    const { sorts, caches, concatenates, use } = expression.streamTraits();
    if (this.scan === undefined) this.scan = (sorts && scanning(expression)) || null;
    if (this.scan && isStreamed("focus") && (isAtDocument || !(expression.dependencies & Depends.ROOT))) {
      return { way: "scan", readers: [] };
    }
    const readers = caches ? [] : readersOf(expression, isStreamed);
    if (!readers || readers.length > 1 && !this.canFork(readers)) return { way: "whole", readers: [] };
    if (readers.length > 1) return { way: concatenates ? "lockstep" : "slots", readers };
    if (this.streamed === undefined) {
      this.streamed = caches ? resumable(caches) : expression.elaborateStreamed() ?? null;
    }
    return { way: this.streamed ? "own" : use === Use.RETURNS ? "same node" : use ? "whole" : "slots", readers };
  }

  /** Whether all the items of an operand are held at once, if the construct is evaluated over slots. */
  gathers(operand: Operand): boolean {
    return this.overSlots.gathers(operand);
  }

  private stream(context: Context, out: Output): Task<Sequence> {
    const { expression } = this;
    const { item, run } = context;
    // The limit on what is held counts the nodes of a value as they come.
    if (!out && run.settings.limits?.sourceBytes !== undefined && expression.type.allowsMany) {
      return itemByItem(expression, (inner, keep) => this.stream(inner, keep))(context, undefined);
    }
    const { way, readers } = this.plan((root) => isOpen(root, context), item instanceof OpenNode && item.level === 0);
    const own = way === "scan" ? this.scan : way === "own" && this.streamed;
    if (own) return own(context, out);
    if (way === "slots") return this.overSlots.resume(context, out, readers);
    if (way === "lockstep") return concatenateInLockstep(expression.operands(), readers, context, out);
    if (way === "same node") return emit(this.sameNode(context), context, out, expression.location);
    return this.onWholeNodes(context, out);
  }

  /**
   * The value of a construct such as `.` or `self::a`. If that is the open context node, the `OpenNode` itself is
   * returned, since a new handle on it would not be open.
   */
  private sameNode(context: Context): Sequence {
    const value = this.evaluator(context);
    const { item } = context;
    return item instanceof OpenNode && value instanceof XdmNode && value.is(item) ? item : value;
  }

  /** The fallback that always works: it builds the streamed nodes in memory, and evaluates the expression on those. */
  private *onWholeNodes(context: Context, out: Output): Task<Sequence> {
    return yield* this.resume(yield* withWholeRoots(needsOf(this.expression), context), out);
  }

  /** Whether these operands can be evaluated side by side without any difference that could be observed. */
  private canFork(readers: readonly Operand[]): boolean {
    const { expression } = this;
    const { concatenates } = expression.streamTraits();
    // The entries of a map have no order, so the calls that make them may be evaluated in any order.
    const ordered = Depends.EFFECTS | (expression.type.item.within(Kinds.MAP) ? 0 : Depends.CALLS);
    if (concatenates !== "freely" && expression.dependencies & ordered) return false;
    return concatenates !== undefined || readers.every(isStrict) && expression.variables().length === 0;
  }
}

/** The first reader's items go out as they come. Those of the others are held until it is their turn. */
function* concatenateInLockstep(
  operands: readonly Operand[],
  readers: readonly Operand[],
  context: Context,
  out: Output,
): Task<Sequence> {
  const outcomes = new Map<Operand, Outcome>();
  const read = function* (operand: Operand): Task {
    const task = resumable(operand.expression)(context, operand === readers[0] ? out : undefined);
    outcomes.set(operand, operand === readers[0] ? new Outcome(yield* task) : yield* outcomeOf(task));
  };
  let result: Sequence = EMPTY;
  for (const operand of operands) {
    if (operand === readers[0]) yield* inLockstep(context.run, readers.map(read));
    const { expression } = operand;
    const held = outcomes.get(operand);
    const part = held ? emit(held.value, context, out, expression.location) : resumable(expression)(context, out);
    result = concatenate(result, yield* part);
  }
  return result;
}

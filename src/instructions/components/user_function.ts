import type { Body } from "../../expressions/body.ts";
import type { Evaluator, Pusher } from "../../expressions/expression.ts";
import { emit, finishCalls, type Output } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import type { Location } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import type { Signature } from "../../model/function_item.ts";
import type { QName } from "../../model/names/qname.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Implementation } from "../../dynamic_context/component.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { countTaskCall, MOST_CLOSURE_CALLS, runNow } from "../../dynamic_context/tasks/drivers.ts";
import { leaveCall } from "./call_chain.ts";
import { Memo } from "./memo.ts";

/** The categories of XSLT 19.8.5, which say what a function does with streamed nodes in its first argument. */
export const STREAMABILITIES = [
  "unclassified",
  "absorbing",
  "inspection",
  "filter",
  "shallow-descent",
  "deep-descent",
  "ascent",
] as const;
export type Streamability = typeof STREAMABILITIES[number];

/** How a function is declared, besides its name and signature. */
export interface FunctionTraits {
  readonly newEachTime: "yes" | "no" | "maybe";
  /** Whether a run computes it once for each list of arguments. */
  readonly memoized: boolean;
  /** Whether the body has the caller's focus and state, as that of EXSLT's `func:function` does. */
  readonly seesCaller: boolean;
  /** Whether it is preferred to an extension function of the same name. */
  readonly overridesExtension: boolean;
  /** The declared category. The analysis makes it `"unclassified"` unless the body keeps to it. */
  streamability: Streamability;
}

/** A stylesheet function (XSLT 10.3). Its caller gives it a new context, with the arguments in the first slots. */
export class UserFunction implements Implementation {
  body!: () => Body;
  private evaluator: Evaluator<Sequence> | undefined = undefined;
  private pusher: Pusher | undefined = undefined;
  private slots = -1;

  constructor(
    readonly name: QName,
    readonly signature: Signature,
    readonly traits: FunctionTraits,
    readonly location: Location,
  ) {}

  isCompatibleWith({ signature, traits }: UserFunction): boolean {
    return this.traits.newEachTime === traits.newEachTime && this.signature.result.equals(signature.result) &&
      this.signature.parameters.every((type, i) => type.equals(signature.parameters[i]));
  }

  get frameSize(): number {
    if (this.slots >= 0) return this.slots;
    const body = this.body();
    body.prepare();
    return this.slots = body.frameSize;
  }

  /** Returns the result. If the body leaves a tail call in the run, the caller must make it and append its result. */
  evaluate(context: Context): Sequence {
    const { run } = context;
    const { depth } = run;
    if (depth >= MOST_CLOSURE_CALLS) return runNow(run, this.resume(context, undefined));
    run.depth = depth + 1;
    try {
      run.budget.tick();
      const evaluate = this.evaluator ??= this.elaborate();
      return evaluate(context) ?? EMPTY;
    } catch (error) {
      throw this.leave(error);
    } finally {
      run.depth = depth;
    }
  }

  /** Pushes the result, so that the nodes in it need no tree of their own. May leave a tail call. */
  push(context: Context, out: Receiver): void {
    if (this.traits.memoized) return out.sequence(this.evaluate(context));
    const { run } = context;
    const { depth } = run;
    if (depth >= MOST_CLOSURE_CALLS) return void runNow(run, this.resume(context, out));
    run.depth = depth + 1;
    try {
      run.budget.tick();
      this.pusher ??= this.body().prepare().elaboratePush();
      this.pusher(context, out);
    } catch (error) {
      throw this.leave(error);
    } finally {
      run.depth = depth;
    }
  }

  /** Whether a caller may leave open nodes in the first argument. */
  get takesOpenNodes(): boolean {
    return this.traits.streamability !== "unclassified" && !this.traits.memoized;
  }

  /** The resumable form of both `evaluate` and `push`. */
  *resume(context: Context, out: Output): Task<Sequence> {
    const { run } = context;
    const depth = countTaskCall(run, this.heading);
    const body = resumable(this.body().prepare());
    try {
      run.budget.tick();
      if (!this.traits.memoized) return (yield body(context, out)) as Sequence;
      const { results, key } = this.memoFor(context);
      let result = results.get(key);
      if (result === undefined) {
        result = yield* finishCalls(run, undefined, (yield body(context, undefined)) as Sequence);
        results.set(key, result);
      }
      return yield* emit(result, context, out);
    } catch (error) {
      throw this.leave(error);
    } finally {
      run.depth = depth;
    }
  }

  private elaborate(): Evaluator<Sequence> {
    const evaluate = this.body().prepare().elaborateSequence();
    if (!this.traits.memoized) return evaluate;
    return (context) => {
      const { results, key } = this.memoFor(context);
      let result = results.get(key);
      if (result === undefined) {
        result = context.run.finishSequence(evaluate(context) ?? EMPTY);
        results.set(key, result);
      }
      return result;
    };
  }

  /** Where the run keeps the result for the arguments in a frame. */
  private memoFor({ run, state, frame }: Context): { results: Memo["results"]; key: string } {
    const memos = run.store(newMemos);
    const memo = memos.get(this) ?? new Memo();
    memos.set(this, memo);
    return { results: memo.results, key: memo.keyOf(state.linkage!, frame.slice(0, this.signature.parameters.length)) };
  }

  private get heading(): string {
    return `function ${this.name}#${this.signature.parameters.length}`;
  }

  private leave(error: unknown): unknown {
    return leaveCall(error, this.heading, this.location);
  }
}

const newMemos = (): Map<UserFunction, Memo> => new Map();

import type { Body } from "../../expressions/body.ts";
import type { Evaluator, Pusher } from "../../expressions/expression.ts";
import { isNothing } from "../../expressions/literal.ts";
import { finishCalls, type Output, pushing } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Variable } from "../../expressions/variable.ts";
import type { Location } from "../../model/error.ts";
import { Receiver } from "../../model/events/receiver.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import type { Implementation } from "../../dynamic_context/component.ts";
import { type Context, type Frame, NO_FRAME } from "../../dynamic_context/context.ts";
import type { TailCall } from "../../dynamic_context/run.ts";
import { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { countTaskCall, isPlainRun, MOST_CLOSURE_CALLS, runNow } from "../../dynamic_context/tasks/drivers.ts";
import { leaveCall } from "./call_chain.ts";
import { TemplatePrologue } from "./template_prologue.ts";

/** An `xsl:param` of a template. */
export interface TemplateParameter {
  readonly variable: Variable;
  readonly type: SequenceType;
  readonly tunnel: boolean;
  /** Whether it says `required="yes"`. */
  readonly required: boolean;
  readonly location: Location;
}

/** What `xsl:context-item` or `xsl:global-context-item` demands. */
export interface ContextItemDeclaration {
  readonly use: "required" | "optional" | "absent";
  readonly type: ItemType;
}

/** All that a caller may know of a template. */
export interface TemplateSignature {
  readonly parameters: readonly TemplateParameter[];
  readonly result: SequenceType;
  readonly contextItem: ContextItemDeclaration;
}

/** The non-tunnel parameters of a call whose callee is chosen at run time. The keys belong to the call site. */
export interface TemplateArguments {
  readonly keys: readonly string[];
  readonly values: readonly Sequence[];
}

function areIdentical<T extends { subsumes(other: T): boolean }>(a: T, b: T): boolean {
  return a.subsumes(b) && b.subsumes(a);
}

/**
 * A named template or the body of a template rule. A caller makes a frame, writes the parameters that it supplies into
 * their slots, and invokes the template. The body fills in the slots that are still empty.
 */
export class Template implements Implementation {
  /** Set when its declaration is installed. */
  body!: () => Body;
  private knownSignature: TemplateSignature | undefined = undefined;
  /** The prologue. It returns before the body is called, instead of calling it, so that a recursion uses less stack. */
  private enter: Evaluator<Context> | undefined = undefined;
  private push: Pusher | undefined = undefined;
  private frameSize = 0;
  private readsSize = false;
  private doesNothing = false;
  /** The non-tunnel parameters: the keys of their names, and their slots. */
  private keys: readonly string[] = [];
  private slots: readonly number[] = [];

  /** @param heading What messages call it, such as `template match="order"`. */
  constructor(
    readonly heading: string,
    readonly location: Location,
    private readonly readSignature: () => TemplateSignature,
  ) {}

  get signature(): TemplateSignature {
    return this.knownSignature ??= this.readSignature();
  }

  /** Whether the body may ask for the context size. */
  get needsSize(): boolean {
    if (this.push === undefined) this.elaborate();
    return this.readsSize;
  }

  /** Whether a call would do nothing at all, as that of a rule that only hides nodes. */
  get isEmpty(): boolean {
    if (this.push === undefined) this.elaborate();
    return this.doesNothing;
  }

  /** The slot of a non-tunnel parameter, or -1 if there is none of this name. */
  slotOf(key: string): number {
    if (this.push === undefined) this.elaborate();
    return this.slots[this.keys.indexOf(key)] ?? -1;
  }

  /** A frame for one call. Arguments that the template does not declare are ignored. */
  newFrame(args?: TemplateArguments): Frame {
    if (this.push === undefined) this.elaborate();
    if (this.frameSize === 0) return NO_FRAME;
    const frame: Frame = new Array(this.frameSize);
    if (args === undefined) return frame;
    const { keys, slots } = this;
    const supplied = args.keys;
    for (let i = 0; i < supplied.length; i++) {
      for (let j = 0; j < keys.length; j++) if (keys[j] === supplied[i]) frame[slots[j]] = args.values[i];
    }
    return frame;
  }

  /**
   * Evaluates the body in a context whose frame is from {@linkcode Template.newFrame}.
   * @param finishes Whether to make the tail call that the body may leave, and those that follow from it.
   */
  invoke(context: Context, out: Receiver, finishes: boolean): void {
    const { run } = context;
    const { depth } = run;
    if (depth >= MOST_CLOSURE_CALLS) return runNow(run, this.resume(context, out, finishes));
    run.depth = depth + 1;
    try {
      run.budget.tick();
      this.push!(this.enter === undefined ? context : this.enter(context), out);
      if (finishes && run.tailCall !== undefined) run.finishPush(out);
    } catch (error) {
      run.depth = depth;
      throw leaveCall(error, this.heading, this.location, context.item);
    }
    run.depth = depth;
  }

  /** The resumable form of `invoke`. */
  *resume(context: Context, out: Receiver, finishes: boolean): Task {
    const { run } = context;
    if (isPlainRun(run) && !(context.item instanceof OpenNode)) return this.invoke(context, out, finishes);
    const depth = countTaskCall(run, this.heading);
    try {
      run.budget.tick();
      yield resumable(this.body().prepare())(context, out);
      if (finishes && run.tailCall !== undefined) yield* finishCalls(run, out);
    } catch (error) {
      throw leaveCall(error, this.heading, this.location, context.item);
    } finally {
      run.depth = depth;
    }
  }

  /** Leaves a tail call, which the caller of the running body will make. The context must not change until then. */
  invokeLater(context: Context): void {
    context.run.tailCall = new PendingCall(this, context);
  }

  /** Whether this template may override the original (XSLT 3.5.3.3). */
  isCompatibleWith(original: this): boolean {
    const own = this.signature;
    const other = original.signature;
    const namesake = ({ variable }: TemplateParameter, { parameters }: TemplateSignature) =>
      parameters.find((parameter) => parameter.variable.name.key === variable.name.key);
    const isKept = (parameter: TemplateParameter): boolean => {
      const kept = namesake(parameter, own);
      if (!kept) return parameter.tunnel;
      return kept.tunnel === parameter.tunnel && areIdentical(kept.type, parameter.type) &&
        (kept.tunnel || kept.required === parameter.required);
    };
    return areIdentical(own.result, other.result) && other.parameters.every(isKept) &&
      own.parameters.every((parameter) => !parameter.required || namesake(parameter, other)) &&
      own.contextItem.use === other.contextItem.use && areIdentical(own.contextItem.type, other.contextItem.type);
  }

  private elaborate(): void {
    const body = this.body();
    const whole = body.prepare();
    const prologue = whole instanceof TemplatePrologue ? whole : undefined;
    const push = (prologue?.body.expression ?? whole).elaboratePush();
    this.enter = prologue?.elaborateEntry();
    const variables = this.signature.parameters.filter(({ tunnel }) => !tunnel).map(({ variable }) => variable);
    this.keys = variables.map(({ name }) => name.key);
    this.slots = variables.map(({ slot }) => slot);
    this.frameSize = body.frameSize;
    this.readsSize = (whole.dependencies & Depends.SIZE) !== 0;
    this.doesNothing = isNothing(whole);
    this.push = push;
  }
}

class PendingCall implements TailCall {
  constructor(private readonly template: Template, private readonly context: Context) {}

  make(out: Receiver | undefined): Sequence {
    const receiver = out ?? new Receiver();
    this.template.invoke(this.context, receiver, false);
    return out ? EMPTY : receiver.items;
  }

  resume(out: Output): Task<Sequence> {
    return pushing((context, receiver) => this.template.resume(context, receiver, false))(this.context, out);
  }
}

import { QNameValue } from "../../model/atomic/strings.ts";
import { XsltError } from "../../model/error.ts";
import { Receiver } from "../../model/events/receiver.ts";
import { ERROR_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { QName } from "../../model/names/qname.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { XS_INTEGER, XS_QNAME } from "../../model/types/atomic_type.ts";
import { NameTest } from "../../model/types/node_type.ts";
import { ONE, OPTIONAL, OPTIONAL_STRING, SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { Copier } from "../copier.ts";
import { type Evaluator, Expression, type Pusher } from "../expression.ts";
import { NO_FLOW, type NodeFlow } from "../node_flow.ts";
import { BRANCH, type Operand, type Role } from "../operand.ts";
import { overridesClosures } from "../resumable/operands.ts";
import { emit, type Output, type Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";
import type { StreamTraits } from "../resumable/stream_traits.ts";
import { Depends } from "../traits.ts";
import { Variable } from "../variable.ts";
import { attempt, bypassesTry, guarded, resumeAttempt, resumeGuarded } from "./guards.ts";

const TRIED: Role = { errorBarrier: true, usage: "transmission" };
/** A subclass may do anything with the result of the try expression, so this role promises no usage. */
const WATCHED: Role = { errorBarrier: true };
const OPTIONAL_INTEGER = new SequenceType(XS_INTEGER, OPTIONAL);

/** The variables that describe the error to a catch expression (XSLT 3.0 section 8.3), by local name. */
const ERROR_VARIABLES = new Map<string, { type: SequenceType; of: (error: XsltError) => Sequence | undefined }>([
  ["code", { type: new SequenceType(XS_QNAME, ONE), of: (error) => new QNameValue(error.qname) }],
  ["description", { type: OPTIONAL_STRING, of: (error) => error.description }],
  ["value", { type: SequenceType.ANY, of: (error) => error.items }],
  ["module", { type: OPTIONAL_STRING, of: (error) => error.module }],
  ["line-number", { type: OPTIONAL_INTEGER, of: (error) => error.line }],
  ["column-number", { type: OPTIONAL_INTEGER, of: (error) => error.column }],
]);

/** The local names of the `$err:` variables. */
export const ERROR_VARIABLE_NAMES: readonly string[] = [...ERROR_VARIABLES.keys()];

interface Catch {
  readonly tests: readonly NameTest[];
  readonly action: Operand;
}

/**
 * `xsl:try`: a try expression, and catch expressions of which the first whose test the error's code passes is used.
 * A subclass may define the hooks `onSuccess`, `shouldRetry` and `onCatch`. It counts as having effects, so no rewrite
 * drops it, repeats it or moves it.
 */
export class TryCatch extends Expression {
  /** The expression whose errors are caught. */
  declare readonly tried: Operand;
  /** If false, as with `rollback-output="no"`, an error after anything was written to a final result is not caught. */
  rollsBackOutput = true;
  private readonly catches: Catch[] = [];
  private readonly errorVariables: Variable[] = [];

  /** Makes a try with no catch expressions yet. */
  constructor(tryExpression: Expression) {
    super();
    this.tried = this.operand(tryExpression, new.target === TryCatch ? TRIED : WATCHED);
  }

  /** Adds a catch expression, for the errors whose code passes the test, or any of the tests. */
  addCatchExpression(test: NameTest | readonly NameTest[], expression: Expression): this {
    this.catches.push({ tests: test instanceof NameTest ? [test] : test, action: this.operand(expression, BRANCH) });
    return this;
  }

  /** The variable that the catch expressions see under this name, such as `$err:code`; undefined for other names. */
  errorVariable(name: QName): Variable | undefined {
    const declared = name.uri === ERROR_NAMESPACE ? ERROR_VARIABLES.get(name.local) : undefined;
    if (!declared) return undefined;
    let variable = this.errorVariables.find((known) => known.name.key === name.key);
    if (!variable) {
      variable = new Variable(name, declared.type);
      this.errorVariables.push(variable);
    }
    return variable;
  }

  /** Hook: called when the try expression has been evaluated without an error. */
  protected onSuccess?(context: Context): void;

  /** Hook: called when the try expression has failed `failures` times. Returning true evaluates it again. */
  protected shouldRetry?(error: XsltError, failures: number, context: Context): boolean;

  /** Hook: called when an error is caught, before the catch expression is evaluated. */
  protected onCatch?(error: XsltError, context: Context): void;

  /** The `$err:` variables that have been asked for; the others are never computed. */
  override variables(): readonly Variable[] {
    return this.errorVariables;
  }

  /** The type of the try expression or of any catch expression. */
  protected override inferType(): SequenceType {
    return this.catches.reduce((type, { action }) => type.or(action.expression.type), this.tried.expression.type);
  }

  /** A subclass has effects. */
  protected override ownDependencies(): number {
    return this.constructor === TryCatch ? 0 : Depends.EFFECTS;
  }

  /**
   * A deep copy. It is made with the constructor of the subclass, so that it has the subclass's `#private` fields; one
   * whose constructor takes other arguments overrides this.
   */
  override copy(copier: Copier = new Copier()): Expression {
    return copier.cloneFields(this, Reflect.construct(this.constructor, [this.tried.expression]));
  }

  /** "try", or the name of the subclass, and the tests. */
  protected override label(): string {
    const catches = this.catches.map(({ tests }) => ` catch ${tests.join("|")}`);
    return `${this.constructor === TryCatch ? "try" : this.constructor.name}${catches.join("")}`;
  }

  /** Evaluates the whole try expression, so that none of its errors can arise later. */
  override elaborateSequence(): Evaluator<Sequence> {
    const tried = this.tried.expression.elaborateSequence();
    const actions = this.catches.map(({ action }) => action.expression.elaborateSequence());
    return (context) => {
      for (let failures = 1;; failures++) {
        const result = guarded<void, Sequence>(tried, context, undefined);
        if (!(result instanceof XsltError)) {
          this.onSuccess?.(context);
          return result;
        }
        if (!this.retries(result, failures, context)) return actions[this.handle(result, context)](context);
      }
    };
  }

  /** Pushes straight to the output, which is rolled back after an error. */
  override elaboratePush(): Pusher {
    const tried = this.tried.expression.elaboratePush();
    const actions = this.catches.map(({ action }) => action.expression.elaboratePush());
    return (context, out) => {
      for (let failures = 1;; failures++) {
        const { written } = out;
        const error = this.rollsBack(context, out)
          ? attempt(tried, context, out)
          : this.withoutRollback(guarded(tried, context, out), written, context, out);
        if (!error) return this.onSuccess?.(context);
        if (!this.retries(error, failures, context)) return actions[this.handle(error, context)](context, out);
      }
    };
  }

  /** @internal */
  override elaborateResumable(): Resumable | undefined {
    if (overridesClosures(this, TryCatch.prototype)) return undefined;
    const tried = resumable(this.tried.expression);
    const actions = this.catches.map(({ action }) => resumable(action.expression));
    return (context, out) => this.resume(tried, actions, context, out);
  }

  /**
   * A consumer gets no item until the whole try expression has succeeded, so that the try does not catch the consumer's
   * errors.
   */
  private *resume(tried: Resumable, actions: readonly Resumable[], context: Context, out: Output): Task<Sequence> {
    for (let failures = 1;; failures++) {
      let result: Sequence | XsltError | undefined;
      if (!(out instanceof Receiver)) result = yield* resumeGuarded(tried, context, undefined);
      else if (this.rollsBack(context, out)) result = yield* resumeAttempt(tried, context, out);
      else {
        const { written } = out;
        result = this.withoutRollback(yield* resumeGuarded(tried, context, out), written, context, out);
      }
      if (!(result instanceof XsltError)) {
        this.onSuccess?.(context);
        return yield* emit(result ?? EMPTY, context, out);
      }
      if (!this.retries(result, failures, context)) return yield* actions[this.handle(result, context)](context, out);
    }
  }

  /** Whether output is taken back after an error. */
  private rollsBack({ state }: Context, out: Receiver): boolean {
    return this.rollsBackOutput || state.temporary || out.collecting;
  }

  /**
   * Decides whether an error is caught when output cannot be rolled back. It is caught only if nothing has been written
   * since the try began, when the count was `written`.
   */
  private withoutRollback(error: unknown, written: number, context: Context, out: Receiver): XsltError | undefined {
    if (!(error instanceof XsltError)) return undefined;
    if (this.indexOfCatch(error) < 0 || (out.written === written && bypassesTry(error, context, out))) throw error;
    if (out.written === written) return error;
    const description = `Output was written before the error ${error.code}, and rollback-output="no" keeps it`;
    throw new XsltError("XTDE3530", description, { location: this.location, cause: error });
  }

  /** The first catch whose tests match the error, or -1. */
  private indexOfCatch({ qname }: XsltError): number {
    return this.catches.findIndex(({ tests }) => tests.some((test) => test.matches(qname)));
  }

  /** Asks the hook whether to evaluate the try again. */
  private retries(error: XsltError, failures: number, context: Context): boolean {
    context.run.budget.tick();
    return this.shouldRetry?.(error, failures, context) ?? false;
  }

  /** Binds the variables and returns the index of the catch expression for an error; rethrows it if there is none. */
  private handle(error: XsltError, context: Context): number {
    const index = this.indexOfCatch(error);
    if (index < 0) throw error;
    this.onCatch?.(error, context);
    for (const { name, slot } of this.errorVariables) {
      context.frame[slot] = ERROR_VARIABLES.get(name.local)!.of(error) ?? EMPTY;
    }
    return index;
  }

  /** @internal */
  override streamTraits(): StreamTraits {
    return { repeats: this.shouldRetry !== undefined };
  }

  /** @internal A subclass declares nothing, since its hooks may do anything. */
  override flow(): NodeFlow {
    if (this.constructor !== TryCatch || !this.rollsBackOutput) return NO_FLOW;
    return {
      operands: new Map([[this.tried, { returns: true, retainsSome: "keeps the output of xsl:try until it ends" }]]),
    };
  }
}

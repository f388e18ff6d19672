import { atomizes, type Converter, keeps, locatedConverter } from "../../expressions/conversion/value_converter.ts";
import type { Evaluator, Expression, Form, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import { Literal } from "../../expressions/literal.ts";
import { keptIn, type NodeFlow, type NodeHolder, type NodeUse, READS } from "../../expressions/node_flow.ts";
import { CONDITIONAL, type Operand, testsContent } from "../../expressions/operand.ts";
import { resumableAs } from "../../expressions/resumable/operands.ts";
import type { Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { NO_TRAITS, type StreamTraits } from "../../expressions/resumable/stream_traits.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { describe } from "../../model/accessors.ts";
import { fail } from "../../model/error.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { ANY_ITEM, ONE, SequenceType } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { ContextItemDeclaration, TemplateParameter } from "./template.ts";

/** A parameter with its default value, not yet converted; a mandatory parameter has none. */
export interface DefaultedParameter<Value = Expression> extends TemplateParameter {
  readonly fallback: Value | undefined;
}

/** What it takes to give one parameter its value. */
interface Binder {
  readonly slot: number;
  readonly tunnelKey: string | undefined;
  readonly fallback: Evaluator<Sequence>;
  /** The default, if it is a literal that needs no conversion. */
  readonly fixed: Sequence | undefined;
  readonly convert: Converter | undefined;
}

function addVariablesRead(expression: Expression, read: Set<Variable>): Set<Variable> {
  if (expression instanceof VariableReference) read.add(expression.variable);
  if (expression.dependencies & Depends.VARIABLES) {
    for (const operand of expression.operands()) addVariablesRead(operand.expression, read);
  }
  return read;
}

function converterOf(
  { variable, type, location }: TemplateParameter,
  what: string,
  code: string,
): Converter | undefined {
  if (type.subsumes(SequenceType.ANY)) return undefined;
  return locatedConverter({ type, code, subject: `The ${what} of the parameter $${variable.name}` }, location);
}

/** The default is converted at run time, since one that does not fit is an error only if it is used. */
function elaborateDefault(
  parameter: TemplateParameter,
  value: Expression | undefined,
  isRead: boolean,
): Evaluator<Sequence> {
  const { variable, tunnel, location } = parameter;
  if (!value) {
    const description = `No value was supplied for the required ${tunnel ? "tunnel " : ""}parameter $${variable.name}`;
    return () => fail("XTDE0700", description, location);
  }
  const convert = parameter.type.subsumes(value.type) && keeps(parameter.type.item)
    ? undefined
    : converterOf(parameter, "default value", "XTTE0600");
  if (!isRead && !convert && !(value.dependencies & (Depends.EFFECTS | Depends.CALLS))) return () => EMPTY;
  const evaluate = value.elaborateSequence();
  return convert ? (context) => convert(evaluate(context)) : evaluate;
}

function binderOf(parameter: DefaultedParameter<Operand>, isRead: boolean): Binder {
  const { variable: { name, slot }, tunnel, type } = parameter;
  const value = parameter.fallback?.expression;
  return {
    slot,
    tunnelKey: tunnel ? name.key : undefined,
    fallback: elaborateDefault(parameter, value, isRead),
    fixed: value instanceof Literal && type.subsumes(value.type) && keeps(type.item) ? value.value : undefined,
    convert: converterOf(parameter, "value", "XTTE0590"),
  };
}

/** The start of a template: checks the context item, and gives each parameter its converted or default value. */
export class TemplatePrologue extends Instruction {
  declare readonly parameters: readonly DefaultedParameter<Operand>[];
  declare readonly body: Operand;
  private knownReads: readonly boolean[] | undefined = undefined;

  constructor(
    readonly contextItem: ContextItemDeclaration,
    parameters: readonly DefaultedParameter[],
    body: Expression,
  ) {
    super();
    this.parameters = parameters.map((parameter) => ({
      ...parameter,
      fallback: parameter.fallback && this.operand(parameter.fallback, CONDITIONAL),
    }));
    // Nothing may move out of the body to where the context item is not yet checked.
    this.body = this.operand(body, { tail: true, usage: "transmission", errorBarrier: this.constrainsFocus });
  }

  private get constrainsFocus(): boolean {
    return this.contextItem.use !== "optional" || this.contextItem.type !== ANY_ITEM;
  }

  /** Whether each parameter is read. It must not be asked before the body has been optimised. */
  private get reads(): readonly boolean[] {
    if (this.knownReads) return this.knownReads;
    const read = addVariablesRead(this, new Set());
    return this.knownReads = this.parameters.map(({ variable }) => read.has(variable));
  }

  override surveyOperands(): void {
    void this.reads;
  }

  override variables(): readonly Variable[] {
    return this.parameters.map(({ variable }) => variable);
  }

  protected override inferType(): SequenceType {
    return this.body.expression.type;
  }

  protected override ownDependencies(): number {
    return Depends.ITEM | Depends.STATE | Depends.VARIABLES;
  }

  protected override specialize(): Expression {
    return this.parameters.length > 0 || this.constrainsFocus ? this : this.body.expression;
  }

  protected override label(): string {
    return `parameters (${this.variables().map(({ name }) => `$${name.key}`).join(", ")})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return this.before<void, Sequence>(this.body.expression.elaborateSequence());
  }

  override elaboratePush(): Pusher {
    return this.before(this.body.expression.elaboratePush());
  }

  private before<A, R>(body: Form<A, R>): Form<A, R> {
    const enter = this.elaborateEntry();
    return (context, argument) => body(enter(context), argument);
  }

  /**
   * Elaborates the prologue without the body. The closure binds the parameters and returns the context for the body.
   */
  elaborateEntry(): Evaluator<Context> {
    const { constrainsFocus, reads } = this;
    const binders = this.parameters.map((parameter, i) => binderOf(parameter, reads[i]));
    return (context) => {
      if (constrainsFocus) context = this.focused(context);
      const { frame } = context;
      for (let i = 0; i < binders.length; i++) {
        const { slot, tunnelKey, fallback, fixed, convert } = binders[i];
        const supplied = tunnelKey === undefined ? frame[slot] : context.state.tunnel?.get(tunnelKey);
        if (supplied === undefined) frame[slot] = fixed ?? fallback(context);
        else if (convert !== undefined) frame[slot] = convert(supplied);
        else if (tunnelKey !== undefined) frame[slot] = supplied;
      }
      return context;
    };
  }

  /** Checks the context item against its declaration, and returns the context for the body (XSLT 10.1.1). */
  private focused(context: Context): Context {
    const { use, type } = this.contextItem;
    const { item } = context;
    if (use === "absent") return context.focusOn(undefined);
    if (item === undefined) {
      if (use === "required") throw this.error("XTTE3090", "The template requires a context item, but there is none");
    } else if (!type.matches(item)) {
      throw this.error("XTTE0590", `The context item of the template must be ${type}, but is ${describe(item)}`);
    }
    return context;
  }

  override streamTraits(): StreamTraits {
    return NO_TRAITS;
  }

  override elaborateResumable(): Resumable {
    const body = resumable(this.body.expression);
    const binders = this.parameters.map((parameter, i) => {
      const isRead = this.reads[i];
      const binder = binderOf(parameter, isRead);
      const { fallback } = parameter;
      const isUsed = fallback &&
        (isRead || fallback.expression.dependencies & (Depends.EFFECTS | Depends.CALLS) || binder.convert);
      const resume = isUsed ? resumableAs(fallback, (value) => elaborateDefault(parameter, value, isRead)) : undefined;
      return { ...binder, resume };
    });
    const focused = (context: Context): Context => this.constrainsFocus ? this.focused(context) : context;
    return function* (given, out): Task<Sequence> {
      const context = focused(given);
      const { frame } = context;
      for (const { slot, tunnelKey, fallback, resume, convert } of binders) {
        const supplied = tunnelKey === undefined ? frame[slot] : context.state.tunnel?.get(tunnelKey);
        if (supplied !== undefined) frame[slot] = convert?.(supplied) ?? supplied;
        else frame[slot] = resume ? yield* resume(context) : fallback(context);
      }
      return yield* body(context, out);
    };
  }

  override flow(): NodeFlow {
    const holders = new Map<NodeHolder, NodeUse>();
    const operands = new Map<Operand | undefined, NodeUse>();
    for (const { variable, type, fallback } of this.parameters) {
      const use = atomizes(type) ? READS : { binds: variable, awaits: testsContent(type) };
      holders.set(variable.name.key, use);
      operands.set(fallback, { ...use, retains: keptIn(variable).retains });
    }
    const awaits = testsContent(new SequenceType(this.contextItem.type, ONE));
    return { holders, operands, focus: { awaits } };
  }
}

import { converterFor } from "../expressions/conversion.ts";
import type { Evaluator, Expression, Pusher } from "../expressions/expression.ts";
import { Instruction } from "../expressions/instruction.ts";
import { CONDITIONAL, type Operand } from "../expressions/operand.ts";
import { Depends } from "../expressions/traits.ts";
import type { Variable } from "../expressions/variable.ts";
import { VariableReference } from "../expressions/variable_reference.ts";
import { describe } from "../model/accessors.ts";
import { fail, located } from "../model/error.ts";
import { EMPTY, type Sequence } from "../model/sequence.ts";
import { ANY_ITEM, SequenceType } from "../model/sequence_type.ts";
import type { Context } from "../runtime/context.ts";
import type { ContextItemRequirement, TemplateParameter } from "./template.ts";

/** A parameter with its default value, not yet converted; a mandatory parameter has none. */
export interface DefaultedParameter<Value = Expression> extends TemplateParameter {
  readonly fallback: Value | undefined;
}

/** What it takes to give one parameter its value. */
interface Binder {
  readonly slot: number;
  readonly tunnelKey: string | undefined;
  readonly fallback: Evaluator<Sequence>;
  readonly convert: ((value: Sequence) => Sequence) | undefined;
}

function addVariablesRead(expression: Expression, read: Set<Variable>): Set<Variable> {
  if (expression instanceof VariableReference) read.add(expression.variable);
  if (expression.dependencies & Depends.VARIABLES) {
    for (const operand of expression.operands()) addVariablesRead(operand.expression, read);
  }
  return read;
}

function binderOf(parameter: DefaultedParameter<Operand>, isRead: boolean): Binder {
  const { variable: { name, slot }, type, tunnel, location } = parameter, value = parameter.fallback?.expression;
  const convert = type.subsumes(SequenceType.ANY)
    ? undefined
    : converterFor({ type, code: "XTTE0590", subject: `The value of the parameter $${name}` });
  const convertHere = convert && ((supplied: Sequence): Sequence => {
    try {
      return convert(supplied);
    } catch (error) {
      throw located(error, location);
    }
  });
  const missing = `No value was supplied for the required ${tunnel ? "tunnel " : ""}parameter $${name}`;
  const evaluate = !value
    ? () => fail("XTDE0700", missing, location)
    : isRead || convert || value.dependencies & Depends.EFFECTS
    ? value.elaborateSequence()
    : () => EMPTY;
  return { slot, tunnelKey: tunnel ? name.key : undefined, fallback: evaluate, convert: convertHere };
}

/** The start of a template: checks the context item, and gives each parameter its converted or default value. */
export class TemplatePrologue extends Instruction {
  private readonly parameters: readonly DefaultedParameter<Operand>[];
  private readonly body: Operand;

  constructor(
    private readonly contextItem: ContextItemRequirement,
    parameters: readonly DefaultedParameter[],
    body: Expression,
  ) {
    super();
    this.parameters = parameters.map((parameter) => ({
      ...parameter,
      fallback: parameter.fallback && this.operand(parameter.fallback, CONDITIONAL),
    }));
    // Nothing may move out of the body to where the context item is not yet checked.
    this.body = this.operand(body, { tail: true, errorBarrier: this.constrainsFocus });
  }

  private get constrainsFocus(): boolean {
    return this.contextItem.use !== "optional" || this.contextItem.type !== ANY_ITEM;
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
    return this.before(this.body.expression.elaborateSequence());
  }

  override elaboratePush(): Pusher {
    return this.before(this.body.expression.elaboratePush());
  }

  private before<A, R>(body: (context: Context, argument: A) => R): (context: Context, argument?: A) => R {
    const read = addVariablesRead(this, new Set()), { constrainsFocus } = this;
    const binders = this.parameters.map((parameter) => binderOf(parameter, read.has(parameter.variable)));
    return (context, argument) => {
      if (constrainsFocus) context = this.focused(context);
      const { frame } = context;
      for (let i = 0; i < binders.length; i++) {
        const { slot, tunnelKey, fallback, convert } = binders[i];
        const value = (tunnelKey === undefined ? frame[slot] : context.state.tunnel?.get(tunnelKey)) ??
          fallback(context);
        frame[slot] = convert === undefined ? value : convert(value);
      }
      return body(context, argument!);
    };
  }

  /** XSLT 10.1.1. */
  private focused(context: Context): Context {
    const { use, type } = this.contextItem, { item } = context;
    if (use === "absent") return context.focusOn(undefined);
    if (item === undefined) {
      if (use === "required") throw this.error("XTTE3090", "The template requires a context item, but there is none");
    } else if (!type.matches(item)) {
      throw this.error("XTTE0590", `The context item of the template must be ${type}, but is ${describe(item)}`);
    }
    return context;
  }
}

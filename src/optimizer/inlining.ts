import { Copier } from "../expressions/copier.ts";
import { type Evaluator, Expression, type Form, type Pusher } from "../expressions/expression.ts";
import { keptIn, type NodeFlow } from "../expressions/node_flow.ts";
import { type Operand, TRANSMITTED } from "../expressions/operand.ts";
import { Depends } from "../expressions/traits.ts";
import type { Variable } from "../expressions/variable.ts";
import { leaveCall } from "../instructions/components/call_chain.ts";
import type { UserFunction } from "../instructions/components/user_function.ts";
import { UserFunctionCall } from "../instructions/components/user_function_call.ts";
import type { Item, Sequence } from "../model/sequence.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";

/** The most expressions that an inlined body may have. */
const LARGEST_BODY = 30;
/**
 * The dependencies that prevent inlining. A function body that reads the focus or the state must find them absent, and
 * a body that calls other functions could be recursive.
 */
const NEEDS_OWN_CONTEXT = Depends.FOCUS | Depends.ROOT | Depends.STATE | Depends.CALLS | Depends.EFFECTS;

/** What is left of `allowance` after counting an expression and those under it; counting stops below zero. */
function spend(allowance: number, expression: Expression): number {
  allowance--;
  for (const operand of expression.operands()) if (allowance >= 0) allowance = spend(allowance, operand.expression);
  return allowance;
}

export function inlineFunction(call: Expression): Expression | undefined {
  if (!(call instanceof UserFunctionCall)) return undefined;
  const { origin, visibility, implementation: callee } = call.component;
  // Another package may override the function, or what its body refers to.
  if (origin || (visibility !== "private" && visibility !== "final")) return undefined;
  const { memoized, seesCaller, newEachTime, streamability } = callee.traits;
  if (memoized || seesCaller || newEachTime === "no" || streamability !== "unclassified") return undefined;
  const body = callee.body().check();
  const parameters = body.options.parameters ?? [];
  if (parameters.length !== call.args.length || body.expression.dependencies & NEEDS_OWN_CONTEXT) return undefined;
  if (spend(LARGEST_BODY, body.expression) < 0) return undefined;
  const prepared = body.prepare();
  const copier = new Copier();
  const variables = parameters.map((variable) => copier.rebind(variable));
  return new InlinedCall(callee, variables, call.args.map(({ expression }) => expression), prepared.copy(copier));
}

/** The body of a function in its caller's frame. The arguments are evaluated, and errors reported, as for a call. */
export class InlinedCall extends Expression {
  declare private readonly args: readonly Operand[];
  declare private readonly body: Operand;

  constructor(
    private readonly callee: UserFunction,
    private readonly parameters: readonly Variable[],
    args: readonly Expression[],
    body: Expression,
  ) {
    super();
    this.args = args.map((argument) => this.operand(argument));
    this.body = this.operand(body, TRANSMITTED);
  }

  override variables(): readonly Variable[] {
    return this.parameters;
  }

  protected override inferType(): SequenceType {
    return this.body.expression.type;
  }

  protected override label(): string {
    return `inlined ${this.callee.name.key}`;
  }

  override toString(): string {
    return `${this.callee.name.key}(${this.args.map(({ expression }) => expression).join(", ")})`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return this.around<void, Sequence>(this.body.expression.elaborateSequence());
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return this.around<void, Item | undefined>(this.body.expression.elaborateItem());
  }

  override elaborateString(): Evaluator<string | undefined> {
    return this.around<void, string | undefined>(this.body.expression.elaborateString());
  }

  override elaborateNumber(): Evaluator<number> {
    return this.around<void, number>(this.body.expression.elaborateNumber());
  }

  override elaboratePush(): Pusher {
    return this.around(this.body.expression.elaboratePush());
  }

  private around<A, R>(body: Form<A, R>): Form<A, R> {
    const args = this.args.map(({ expression }) => expression.elaborateSequence());
    const slots = this.parameters.map(({ slot }) => slot);
    const { name, location } = this.callee;
    return (context, argument) => {
      for (let i = 0; i < args.length; i++) context.frame[slots[i]] = args[i](context);
      try {
        return body(context, argument);
      } catch (error) {
        throw leaveCall(error, `function ${name}#${slots.length}`, location);
      }
    };
  }

  override flow(): NodeFlow {
    return { operands: new Map(this.args.map((argument, i) => [argument, keptIn(this.parameters[i])])) };
  }
}

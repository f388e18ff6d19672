import { Choose } from "../expressions/control/choose.ts";
import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import type { Operand } from "../expressions/operand.ts";
import { And, BooleanOf, Or } from "../expressions/operators/logic.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import { effectiveBoolean } from "../model/accessors.ts";
import { XsltError } from "../model/error.ts";
import { seal } from "../model/seal.ts";
import { count, head, IntegerRange } from "../model/sequence.ts";
import { Kinds } from "../model/types/item_type.ts";
import { Context } from "../dynamic_context/context.ts";
import { Run } from "../dynamic_context/run.ts";

/** Operations on longer sequences are left to run time, which may never need them and which has a time limit. */
const LONGEST_OPERAND = 1000;

/** One context serves all constant expressions: they depend on nothing, and so leave no state in it. */
let constantContext: Context | undefined;

/** The result of an action, or undefined if it raises an error, which must then wait until the run reaches it. */
function unlessItFails<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof XsltError) return undefined;
    throw error;
  }
}

function truthOf(test: Expression): boolean | undefined {
  return test instanceof Literal ? unlessItFails(() => effectiveBoolean(test.value)) : undefined;
}

export function foldConstants(expression: Expression): Expression | undefined {
  if (expression instanceof Choose) return foldChoose(expression);
  if (expression instanceof And || expression instanceof Or) {
    const left = truthOf(expression.left.expression);
    const right = expression.right.expression;
    if (left === undefined) return undefined;
    if (left === expression instanceof Or) return new Literal(left);
    return right.type.isOne(Kinds.BOOLEAN) ? right : new BooleanOf(right);
  }
  if (!isConstant(expression)) return undefined;
  const context = constantContext ??= new Context(new Run());
  const value = unlessItFails(() => expression.elaborateSequence()(context));
  if (value === undefined) return undefined;
  const length = count(value);
  const longest = LONGEST_OPERAND + expression.operands().length;
  if (length > longest && !(value instanceof IntegerRange)) return undefined;
  return new Literal(length === 1 ? head(value) : seal(value));
}

function isShortLiteral({ expression }: Operand): boolean {
  return expression instanceof Literal && count(expression.value) <= LONGEST_OPERAND;
}

function isConstant(expression: Expression): boolean {
  const operands = expression.operands();
  if (operands.length === 0 && !(expression instanceof BuiltInCall)) return false;
  if (!operands.every(isShortLiteral)) return false;
  const { type } = expression;
  return expression.dependencies === 0 && expression.variables().length === 0 && type.item.within(Kinds.ATOMIC);
}

function foldChoose({ branches, otherwise }: Choose): Expression | undefined {
  if (!branches.some(({ test }) => truthOf(test.expression) !== undefined)) return undefined;
  const all = branches.map(({ test, action }) => ({ test: test.expression, action: action.expression }));
  const taken = all.find(({ test }) => truthOf(test) === true);
  const last = taken?.action ?? otherwise.expression;
  const open = all.slice(0, taken && all.indexOf(taken)).filter(({ test }) => truthOf(test) === undefined);
  return open.length === 0 ? last : new Choose(open, last);
}

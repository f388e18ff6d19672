import { Let } from "./control/let.ts";
import type { Expression } from "./expression.ts";
import { Literal } from "./literal.ts";
import { Depends } from "./traits.ts";
import type { Variable } from "./variable.ts";
import { VariableReference } from "./variable_reference.ts";

/** How far the walk has gone into operands that may not be evaluated, and into bodies of function items. */
interface Nesting {
  readonly conditions: number;
  readonly captures: number;
}

/** What the references to one `Let`'s variable have shown so far. */
interface VariableUsage extends Nesting {
  read: boolean;
  alwaysRead: boolean;
  captured: boolean;
}

/**
 * Gives each variable of a body a slot, and decides when each `Let` computes its value: never if nothing reads it, at
 * once if it is sure to be read, and otherwise on first use. Returns the number of slots.
 */
export function layOutFrame(body: Expression, parameters: readonly Variable[]): number {
  const usages = new Map<Variable, VariableUsage>();
  let size = 0;
  for (const parameter of parameters) parameter.slot = size++;

  function visit(expression: Expression, nesting: Nesting): void {
    for (let i = 0, variables = expression.variables(); i < variables.length; i++) variables[i].slot = size++;
    if (expression instanceof Let) return visitLet(expression, nesting);
    const usage = expression instanceof VariableReference && usages.get(expression.variable);
    if (usage) {
      usage.read = true;
      usage.alwaysRead ||= nesting.conditions === usage.conditions;
      usage.captured ||= nesting.captures > usage.captures;
    }
    for (let i = 0, operands = expression.operands(); i < operands.length; i++) {
      const { expression: operand, role } = operands[i];
      visit(operand, role.conditional || role.repeated || role.captured ? deeper(nesting, role.captured) : nesting);
    }
  }

  function visitLet(binding: Let, nesting: Nesting): void {
    const { conditions, captures } = nesting;
    const value = binding.value.expression;
    const usage: VariableUsage = { conditions, captures, read: false, alwaysRead: false, captured: false };
    usages.set(binding.variable, usage);
    visit(binding.body.expression, nesting);
    const hasEffects = (value.dependencies & Depends.EFFECTS) !== 0;
    // A function item outlives the frame that a deferred value would be computed in.
    const eager = usage.alwaysRead || usage.captured || hasEffects || value instanceof Literal;
    binding.used = usage.read || hasEffects;
    binding.variable.deferred = !eager;
    if (binding.used) visit(value, eager ? nesting : deeper(nesting, false));
  }

  visit(body, { conditions: 0, captures: 0 });
  return size;
}

function deeper({ conditions, captures }: Nesting, captured: boolean | undefined): Nesting {
  return { conditions: conditions + 1, captures: captured ? captures + 1 : captures };
}

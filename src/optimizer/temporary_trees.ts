import { Let } from "../expressions/control/let.ts";
import type { Expression, Pusher } from "../expressions/expression.ts";
import type { Operand, Role } from "../expressions/operand.ts";
import { Depends } from "../expressions/traits.ts";
import type { Variable } from "../expressions/variable.ts";
import { VariableReference } from "../expressions/variable_reference.ts";
import { CopyOf } from "../instructions/constructors/copy_of.ts";
import { DocumentNode } from "../instructions/constructors/document_node.ts";
import { disablesEscaping } from "../instructions/constructors/value_of.ts";
import type { Resumable } from "../expressions/resumable/output.ts";
import { resumable } from "../expressions/resumable/resumable.ts";
import { Receiver } from "../model/events/receiver.ts";

/** How many expressions are looked at for each variable, so that a template with many stays cheap to compile. */
const SEARCH_LIMIT = 400;

/** Whether an operand is evaluated at most once, in its parent's context and under the same guard against errors. */
function isDirect({ repeated, newFocus, errorBarrier, captured, fixed }: Role): boolean {
  return !repeated && !newFocus && !errorBarrier && !captured && !fixed;
}

/** The operands from `body` down to the only reference to a variable; undefined if there may be none or several. */
function pathToOnlyUse(variable: Variable, body: Operand): Operand[] | undefined {
  const path: Operand[] = [];
  const found: Operand[][] = [];
  let allowance = SEARCH_LIMIT;
  function search(operand: Operand): void {
    const { expression } = operand;
    if (--allowance < 0 || !(expression.dependencies & Depends.VARIABLES)) return;
    path.push(operand);
    if (expression instanceof VariableReference && expression.variable === variable) found.push([...path]);
    expression.operands().forEach(search);
    path.pop();
  }
  search(body);
  return allowance >= 0 && found.length === 1 ? found[0] : undefined;
}

/** Moves the temporary tree of a variable to the one `xsl:copy-of` that reads it. */
export function skipTemporaryTree(binding: Expression): Expression | undefined {
  if (!(binding instanceof Let)) return undefined;
  const tree = binding.value.expression;
  if (!(tree instanceof DocumentNode) || tree.dependencies & (Depends.EFFECTS | Depends.CALLS | Depends.STATE)) {
    return undefined;
  }
  const path = pathToOnlyUse(binding.variable, binding.body);
  const place = path?.at(-2);
  if (!path || !place) return undefined;
  const copy = place.expression;
  if (!(copy instanceof CopyOf) || !copy.options.copyNamespaces || copy.options.copiesAccumulators) return undefined;
  if (copy.options.typing) return undefined;
  // A temporary tree forgets that escaping was disabled; the output would not.
  if (!path.every(({ role }) => isDirect(role)) || disablesEscaping(tree)) return undefined;
  place.expression = new DirectCopy(tree, copy.options).at(copy.location);
  for (const { expression } of path) expression.invalidate();
  return binding.body.expression;
}

/**
 * A copy of nodes that are made only to be copied. As the content of another node, they are built directly in place.
 */
export class DirectCopy extends CopyOf {
  protected override label(): string {
    return "copy in place";
  }

  override elaboratePush(): Pusher {
    const push = this.select.expression.elaboratePush();
    let copy: Pusher | undefined;
    return (context, out) => (out.collecting ? copy ??= super.elaboratePush() : push)(context, out);
  }

  override elaborateResumable(): Resumable {
    const push = resumable(this.select.expression);
    const copy = super.elaborateResumable();
    return (context, out) => (out instanceof Receiver && !out.collecting ? push : copy)(context, out);
  }
}

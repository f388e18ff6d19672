/** The general streamability rules (XSLT 19.8.1). */
import { ContextItem } from "../../expressions/context_item.ts";
import type { Expression } from "../../expressions/expression.ts";
import { type Operand, type Usage, usageOfType } from "../../expressions/operand.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import { type SequenceType, unionOf } from "../../model/types/sequence_type.ts";
import { assess } from "./assess.ts";
import { type Assessment, causeOf, groundedAndMotionless, PARENTS, unstreamable } from "./assessment.ts";
import { type AnalysisScope, focusedOn, unfocused } from "./scope.ts";

/** An assessed operand, with what its parent does with it. */
export interface Use {
  readonly value: Assessment;
  readonly usage: Usage;
  /** Whether it may be evaluated many times. */
  readonly isHigherOrder?: boolean;
  /** Whether it is one of some alternatives, of which only one is evaluated. */
  readonly isChoice?: boolean;
}

/** How a construct differs from what the roles of its operands say. */
export interface Deviations {
  readonly usage?: (operand: Operand, index: number) => Usage | undefined;
  /** An implicit operand, such as the context item. */
  readonly implicit?: Use;
  /** Whether the operands are the instructions of a sequence constructor, which are evaluated in order. */
  readonly isOrdered?: boolean;
}

/** Assesses the operands of a construct by their roles, and applies the general rules. */
export function byRoles(
  expression: Expression,
  scope: AnalysisScope,
  { usage, implicit, isOrdered }: Deviations = {},
): Assessment {
  let inner = unfocused(scope);
  const uses = expression.operands().map((operand, i): Use => {
    const { newFocus, repeated, captured, setsFocus, tail, conditional } = operand.role;
    const own = newFocus ? inner : repeated || captured ? { ...scope, depth: scope.depth + 1 } : scope;
    const value = assess(operand.expression, captured ? { ...own, isCaptured: true } : own);
    if (setsFocus) inner = focusedOn(value, scope, scope.findings.isInstruction(expression));
    if (isOrdered && value.consumes && scope.content) scope = { ...scope, content: "behind" };
    const isHigherOrder = newFocus || repeated || captured;
    return {
      value,
      usage: usage?.(operand, i) ?? operand.usage,
      isHigherOrder,
      isChoice: tail && conditional && !repeated,
    };
  });
  return combine(implicit ? [implicit, ...uses] : uses, expression.type.item);
}

/** The general rules. @param declared The static type of the construct, as far as it is known without its operands. */
export function combine(uses: readonly Use[], declared: ItemType): Assessment {
  const type = typeOf(uses, declared);
  const adjusted = uses.map((use) => ({ ...use, value: adjust(use) }));
  const active = adjusted.filter(({ value }) => value.consumes || value.posture !== "grounded");
  if (active.length === 0) return groundedAndMotionless(type);
  const [{ value: first }] = active;
  const repeated = active.find(({ isHigherOrder }) => isHigherOrder);
  if (repeated) {
    const { value } = repeated;
    const does = value.consumes ? "reads the streamed input" : "returns streamed nodes";
    unstreamable(`${causeOf(value)} ${does} in a place that may be evaluated more than once`, value.cause);
  }
  if (active.every(({ isChoice }) => isChoice)) return { ...active.map(({ value }) => value).reduce(either), type };
  const rival = active.slice(1).find(({ value }) =>
    first.consumes || value.consumes || value.posture !== first.posture
  );
  if (!rival) return { ...first, type };
  const both = `both ${causeOf(first)} and ${causeOf(rival.value)}`;
  return unstreamable(
    first.consumes && rival.value.consumes
      ? `${both} read the streamed input, which passes only once. Use xsl:fork, or work on a copy-of() of the node`
      : `${both} need the streamed input, and streamed nodes cannot be held back. Copy them with copy-of()`,
    rival.value.cause,
  );
}

/** The adjusted posture and sweep of an operand, which take account of its usage. */
function adjust({ value, usage }: Use): Assessment {
  const { posture, consumes, type, cause } = value;
  if (posture === "grounded" || usage === "transmission") return value;
  if (usage === "navigation") {
    const reason = `the streamed nodes of ${causeOf(value)} are kept, reordered or handed to code that may go anywhere`;
    unstreamable(`${reason}. Copy them with copy-of() or snapshot(), or atomize them`, cause);
  }
  const readsContent = usage === "absorption" && type.overlaps(PARENTS);
  if (readsContent && posture === "climbing") {
    unstreamable(`the content of ${causeOf(value)} is read, but of an ancestor only the start tag is at hand`, cause);
  }
  return { posture: "grounded", consumes: consumes || readsContent, type, cause };
}

/** The combined posture and the wider sweep of two alternatives. */
function either(a: Assessment, b: Assessment): Assessment {
  const consumes = a.consumes || b.consumes;
  if (a.posture === "grounded") return { ...b, consumes };
  if (b.posture === "grounded" || a.posture === b.posture) return { ...a, consumes };
  if (a.posture !== "climbing" && b.posture !== "climbing") return { ...a, posture: "crawling", consumes };
  return unstreamable(
    `${causeOf(a)} and ${causeOf(b)} are alternatives, of which one goes up and one does not`,
    b.cause,
  );
}

/** A construct that transmits has the type of what it transmits, unless its own is narrower. */
function typeOf(uses: readonly Use[], declared: ItemType): ItemType {
  const types = uses.filter(({ usage }) => usage === "transmission").map(({ value }) => value.type);
  if (types.length === 0) return declared;
  const transmitted = types.reduce(unionOf);
  return declared.within(transmitted.kinds) ? declared : transmitted;
}

/** The type-adjusted posture and sweep (19.4): those of a value once it is converted to a type. */
export function convertedTo(type: SequenceType, value: Assessment): Assessment {
  const usage = usageOfType(type);
  return combine([{ value, usage: usage === "navigation" ? "transmission" : usage }], type.item);
}

/**
 * Assesses operands that all read the input in one pass and return none of it: the branches of `xsl:fork`, and the
 * entries of a map.
 */
export function inParallel(branches: readonly Assessment[], type: ItemType): Assessment {
  return {
    ...branches.find(({ consumes }) => consumes),
    ...groundedAndMotionless(type),
    consumes: branches.some(({ consumes }) => consumes),
  };
}

/** The context item, as an operand of a construct that uses it without saying so. */
export function contextItem(expression: Expression, scope: AnalysisScope, usage: Usage): Use {
  return { value: { ...scope.focus, cause: new ContextItem().at(expression.location) }, usage };
}

/** Finds in an expression what only the main thread can do. Workers find out for themselves; this is to say so beforehand. */
import type { Expression } from "../../expressions/expression.ts";
import { Depends } from "../../expressions/traits.ts";
import { CallTemplate } from "../components/call_template.ts";
import { UserFunctionCall } from "../components/user_function_call.ts";
import { MessageInstruction } from "../results/message.ts";
import { ResultDocumentInstruction } from "../results/result_document.ts";

export interface ThreadObstacle {
  /** What is done, as the predicate of a sentence. */
  readonly deed: string;
  /** Whether every evaluation does it. */
  readonly isCertain: boolean;
}

/** What a built-in or extension function says of a call that stays on the main thread. */
export interface HasDeed {
  readonly mainThreadReason?: string;
}

function deedOf(expression: Expression): string | undefined {
  const { mainThreadReason } = expression as HasDeed;
  const { location } = expression;
  // An effect on the variables of the frame, as of xsl:break, is the same on any thread.
  const isForeign = (expression.ownFlags & (Depends.EFFECTS | Depends.VARIABLES)) === Depends.EFFECTS &&
    !(expression instanceof MessageInstruction) &&
    !("definition" in expression);
  const deed = expression instanceof ResultDocumentInstruction
    ? "writes a result document"
    : mainThreadReason ?? (isForeign ? `runs the caller's ${expression.constructor.name}` : undefined);
  return deed && (location?.line === undefined ? deed : `${deed} at line ${location.line}`);
}

/** The body of the template or function that a call names. */
function calleeOf(expression: Expression): Expression | undefined {
  if (!(expression instanceof CallTemplate || expression instanceof UserFunctionCall)) return undefined;
  const { isAbstract, implementation } = expression instanceof CallTemplate ? expression.callee : expression.component;
  return isAbstract ? undefined : implementation.body().expression;
}

export function obstacleIn(action: Expression): ThreadObstacle | undefined {
  const certain = new Set([action]);
  const possible = new Set<Expression>();
  for (const parts of [certain, possible]) {
    for (const part of parts) {
      const deed = deedOf(part);
      const callee = calleeOf(part);
      if (deed) return { deed, isCertain: parts === certain };
      if (callee) parts.add(callee);
      for (const { expression, role } of part.operands()) {
        (role.conditional || role.repeated ? possible : parts).add(expression);
      }
    }
  }
  return undefined;
}

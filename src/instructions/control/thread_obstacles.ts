/**
 * Finds the parts of an expression that only the main thread can evaluate, for `explain` and to avoid useless sharing.
 * Results do not depend on this search, since a worker hands back any item that reaches such a part.
 */
import type { Body } from "../../expressions/body.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Depends } from "../../expressions/traits.ts";
import { MessageInstruction } from "../results/message.ts";
import { ResultDocumentInstruction } from "../results/result_document.ts";

export interface ThreadObstacle {
  /** What the expression does, as the predicate of a sentence: "writes a result document". */
  readonly reason: string;
  /** Whether every evaluation does it. */
  readonly isCertain: boolean;
}

/** An expression, such as a call of an extension function, that can give its own reason to stay on the main thread. */
export interface MayNeedMainThread {
  readonly mainThreadReason?: string;
}

function mainThreadReasonOf(expression: Expression): string | undefined {
  const { mainThreadReason } = expression as MayNeedMainThread;
  const { location } = expression;
  // An effect on the variables of the frame, as of xsl:break, is the same on any thread.
  const isForeign = (expression.ownFlags & (Depends.EFFECTS | Depends.VARIABLES)) === Depends.EFFECTS &&
    !(expression instanceof MessageInstruction) &&
    !("definition" in expression);
  const reason = expression instanceof ResultDocumentInstruction
    ? "writes a result document"
    : mainThreadReason ?? (isForeign ? `runs the caller's ${expression.constructor.name}` : undefined);
  return reason && (location?.line === undefined ? reason : `${reason} at line ${location.line}`);
}

/** The body of the template or function that a call names. */
function calleeOf(expression: Expression): Expression | undefined {
  const calls = expression.dependsItselfOn(Depends.CALLS) ? expression.flow().calls : undefined;
  if (calls?.kind !== "component" || calls.component.isAbstract) return undefined;
  const { body } = calls.component.implementation as { body?: () => Body };
  return body?.().expression;
}

export function obstacleIn(action: Expression): ThreadObstacle | undefined {
  const certain = new Set([action]);
  const possible = new Set<Expression>();
  for (const parts of [certain, possible]) {
    for (const part of parts) {
      const reason = mainThreadReasonOf(part);
      const callee = calleeOf(part);
      if (reason) return { reason, isCertain: parts === certain };
      if (callee) parts.add(callee);
      for (const { expression, role } of part.operands()) {
        (role.conditional || role.repeated ? possible : parts).add(expression);
      }
    }
  }
  return undefined;
}

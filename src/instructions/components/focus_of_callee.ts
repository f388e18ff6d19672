/** Whether a template or attribute set may read under the context item of its caller. */
import type { Body } from "../../expressions/body.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Component } from "../../dynamic_context/component.ts";
import { NO_TRAITS, READS_FOCUS, type StreamTraits } from "../../expressions/resumable/stream_traits.ts";
import { XsltError } from "../../model/error.ts";

function usesFocus(expression: Expression): boolean {
  if (!(expression.dependencies & (Depends.ITEM | Depends.ROOT))) return false;
  return expression.streamTraits().root === "focus" ||
    expression.operands().some((operand) => !operand.role.newFocus && usesFocus(operand.expression));
}

/**
 * The traits of a call that hands its focus to some bodies. A call of a header that looks at attributes at most is no
 * reader, so it can stand beside the instruction that streams the content. Calls in the bodies are not followed.
 */
export function traitsOfCall(
  callee: Component,
  bodies: readonly (() => Body)[],
): StreamTraits {
  const isFinal = callee.isOnlyEntryPoint || callee.visibility === "private" || callee.visibility === "final";
  if (callee.origin || callee.isAbstract || !isFinal) return READS_FOCUS;
  try {
    const trees = bodies.map((body) => body().check().expression);
    return trees.some((tree) => tree.dependencies & Depends.CALLS || usesFocus(tree)) ? READS_FOCUS : NO_TRAITS;
  } catch (error) {
    // The `lazy` option has put the error off until the call is made.
    if (error instanceof XsltError) return READS_FOCUS;
    throw error;
  }
}

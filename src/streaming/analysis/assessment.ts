/** The terms of the streamability analysis (XSLT 19.4 to 19.7). */
import type { Expression } from "../../expressions/expression.ts";
import { quote } from "../../model/error.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { Unstreamable } from "../unstreamable.ts";

/** How the streamed nodes in a value stand to one another. A construct that would be roaming is {@link Unstreamable}. */
export type Posture = "grounded" | "climbing" | "striding" | "crawling";

/** What the analysis finds of a construct that is neither roaming nor free-ranging. */
export interface Assessment {
  readonly posture: Posture;
  /** The sweep of the construct: true for consuming, and false for motionless. */
  readonly consumes: boolean;
  /** The static type of its items (19.1). Only its kinds count, and the signature of a function. */
  readonly type: ItemType;
  /** The subexpression that consumes the input or selects the streamed nodes. Messages name it. */
  readonly cause?: Expression;
}

/** The kinds of node that have content to read. */
export const PARENTS: number = Kinds.DOCUMENT | Kinds.ELEMENT;

/** The assessment of a construct that is grounded and motionless. */
export function groundedAndMotionless(type: ItemType): Assessment {
  return { posture: "grounded", consumes: false, type };
}

/** The posture and sweep in words. */
export function describeAssessment({ posture, consumes }: Assessment): string {
  return `${posture}, ${consumes ? "consuming" : "motionless"}`;
}

/**
 * Combines two steps of one pass, of which the second is computed from the first. The result has the posture of the
 * second, and the wider sweep.
 */
export function followedBy(first: Assessment, second: Assessment): Assessment {
  const cause = first.consumes ? first.cause : second.cause ?? first.cause;
  return { ...second, consumes: first.consumes || second.consumes, cause };
}

/** @param place The expression at fault. By default it is the one being assessed. */
export function unstreamable(reason: string, place?: Expression): never {
  throw new Unstreamable(reason, place?.location);
}

/** What a message calls the cause of an assessment. */
export function causeOf({ cause }: Assessment): string {
  if (!cause) return "an expression";
  const text = String(cause).replaceAll("Q{}", "").replace(/^\((.*)\)$/s, "$1");
  return `${quote(text)}${cause.location?.line === undefined ? "" : ` (line ${cause.location.line})`}`;
}

export function requireMotionless(assessment: Assessment, what: string): void {
  if (!assessment.consumes) return;
  unstreamable(`${what} must not read the streamed input, but ${causeOf(assessment)} does`, assessment.cause);
}

export function requireGrounded(assessment: Assessment, what: string): void {
  if (assessment.posture === "grounded") return;
  const reason = `${what} must not hold streamed nodes, but it has those of ${causeOf(assessment)}`;
  unstreamable(`${reason}. Copy them with copy-of() or snapshot()`, assessment.cause);
}

export function requireGroundedAndMotionless(assessment: Assessment, what: string): void {
  requireGrounded(assessment, what);
  requireMotionless(assessment, what);
}

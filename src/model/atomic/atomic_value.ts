import type { AtomicType } from "../types/atomic_type.ts";

/** An immutable atomic value of a type that is not represented by a JavaScript primitive. */
export abstract class AtomicValue {
  abstract get type(): AtomicType;

  /** The value cast to `xs:string`. */
  abstract toString(): string;
}

/** An `xs:integer`: a number if it is a safe integer (never -0), and a bigint only if it is not. */
export type Integer = number | bigint;

/**
 * An atomic value. A string is an `xs:string`, a boolean an `xs:boolean`, and a number or bigint an `xs:integer`;
 * an `xs:double` is boxed. `String(value)` is the cast to `xs:string` for all of them.
 *
 * @internal
 */
export type Atomic = string | boolean | Integer | AtomicValue;

export function isAtomic(value: unknown): value is Atomic {
  return typeof value !== "object" || value instanceof AtomicValue;
}

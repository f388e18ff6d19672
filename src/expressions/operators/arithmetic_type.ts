/** The static types of arithmetic. */
import type { ArithmeticOperator } from "../../model/atomic/arithmetic.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ONE, OPTIONAL, SequenceType, typeOfKinds } from "../../model/types/sequence_type.ts";
import type { Expression } from "../expression.ts";
import { atomizedKinds, mayBeEmpty } from "./atomic_operand.ts";
import { LEGACY_NUMBERS } from "./legacy_operand.ts";

const { INTEGER, DECIMAL, FLOAT, DOUBLE, NUMERIC, DURATION, UNTYPED } = Kinds;
const MOMENTS = Kinds.DATE_TIME | Kinds.DATE | Kinds.TIME;

/** The kinds that an operand has once it is converted. */
export function operandKinds(operand: Expression, backwardsCompatible: boolean): number {
  const kinds = atomizedKinds(operand);
  const converted = backwardsCompatible ? LEGACY_NUMBERS : UNTYPED;
  return kinds & ~converted | (kinds & converted || (backwardsCompatible && mayBeEmpty(operand)) ? DOUBLE : 0);
}

function numericResult(operator: ArithmeticOperator, a: number, b: number): number {
  if (!(a & NUMERIC && b & NUMERIC)) return 0;
  if (operator === "idiv") return INTEGER;
  let kinds = 0;
  let narrower = 0;
  for (const kind of [INTEGER, DECIMAL, FLOAT, DOUBLE]) {
    narrower |= kind;
    if ((a | b) & kind && a & narrower && b & narrower) kinds |= kind;
  }
  return operator === "div" && kinds & INTEGER ? kinds | DECIMAL : kinds;
}

function temporalResult(operator: ArithmeticOperator, a: number, b: number): number {
  const when = (left: number, right: number, result: number): number => a & left && b & right ? result : 0;
  switch (operator) {
    case "+":
      return when(DURATION, DURATION, DURATION) | when(MOMENTS, DURATION, a & MOMENTS) |
        when(DURATION, MOMENTS, b & MOMENTS);
    case "-":
      return when(DURATION, DURATION, DURATION) | when(MOMENTS, DURATION, a & MOMENTS) |
        when(MOMENTS, MOMENTS, DURATION);
    case "*":
      return when(DURATION, NUMERIC, DURATION) | when(NUMERIC, DURATION, DURATION);
    case "div":
      return when(DURATION, NUMERIC, DURATION) | when(DURATION, DURATION, DECIMAL);
    default:
      return 0;
  }
}

/** The kinds of the result for operands of these kinds; none if the operator is not defined for them. */
export function resultKinds(operator: ArithmeticOperator, a: number, b: number): number {
  return numericResult(operator, a, b) | temporalResult(operator, a, b);
}

/** The type of an operation whose result, if it has one, is of these kinds. */
export function operationType(kinds: number, operands: Expression[], backwardsCompatible: boolean): SequenceType {
  const optional = !backwardsCompatible && operands.some(mayBeEmpty);
  // If there are no kinds, the operation always fails. It must not be typed as empty, or a parent might drop it and its
  // error. DECIMAL brings INTEGER with it, because a type cannot say "xs:decimal but not xs:integer".
  const item = typeOfKinds(kinds === 0 ? Kinds.ATOMIC : kinds & DECIMAL ? kinds | INTEGER : kinds);
  return new SequenceType(item, optional ? OPTIONAL : ONE);
}

/** Decides at compile time which of the function conversion rules an expression needs. */
import { atomizedType } from "../../model/accessors.ts";
import { XsltError } from "../../model/error.ts";
import { XS_DOUBLE, XS_NUMERIC, XS_STRING } from "../../model/types/atomic_type.ts";
import { FunctionType } from "../../model/types/function_types.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ONE, type SequenceType, ZERO, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { Block } from "../control/block.ts";
import { Alternatives } from "../control/choose.ts";
import { ForEach } from "../control/for_each.ts";
import { Let } from "../control/let.ts";
import type { Expression, TypeChecker } from "../expression.ts";
import { Literal } from "../literal.ts";
import type { Operand, Requirement } from "../operand.ts";
import { FixedFilter } from "../paths/positional_filter.ts";
import { Depends } from "../traits.ts";
import { Atomize } from "./atomize.ts";
import { CompatibleArgument, RuntimeConversion } from "./runtime_conversion.ts";
import { atomizes, converterFor, isSameSignature, keeps, promotableKinds } from "./value_converter.ts";

/** A type-checked expression with the conversions and checks that it needs to meet a requirement. */
export function coerce(expression: Expression, requirement: Requirement, checker: TypeChecker): Expression {
  const { type: required } = requirement;
  const { location } = expression;
  if (fits(expression.type, required)) return expression;
  if (requirement.backwardsCompatible && !required.allowsMany) {
    const compatible = firstItemFor(expression, required, checker).at(location);
    return coerce(compatible, { ...requirement, backwardsCompatible: false }, checker);
  }
  const parts = expression.dependencies & Depends.CALLS ? convertibleParts(expression, required) : [];
  if (parts.length > 0) {
    // Converting part by part leaves a recursive call, whose type fits already, in tail position.
    const quiet: TypeChecker = { ...checker, warn: () => {} };
    for (const part of parts) part.expression = coerce(part.expression.at(location), requirement, quiet);
    expression.invalidate();
    return expression;
  }
  if (expression instanceof Literal && expression.type.isOne(promotableKinds(required.item) & Kinds.NUMERIC)) {
    if (required.cardinality & ONE) return new Literal(converterFor(requirement)(expression.value)).at(location);
  }
  const typed = atomizes(required) ? checker.atomized(expression) : expression;
  if (typed !== expression) return coerce(typed, requirement, checker);
  const supplied = atomizes(required) ? atomizedType(expression.type) : expression.type;
  if (fits(supplied, required)) return new Atomize(expression).at(location);
  if (cannotFit(supplied, required)) {
    const description = `${requirement.subject} must be of type ${required}, but is always of type ${supplied}`;
    checker.warn(new XsltError(requirement.code ?? "XPTY0004", description, { location }));
  }
  return new RuntimeConversion(expression, requirement).at(location);
}

/** The operands whose conversion, each on its own, amounts to that of the whole expression. */
function convertibleParts(expression: Expression, required: SequenceType): readonly Operand[] {
  if (expression instanceof Alternatives || expression instanceof Let) {
    return expression.operands().filter(({ role }) => role.tail);
  }
  if (required.cardinality !== ZERO_OR_MORE) return [];
  if (expression instanceof Block) return expression.operands();
  const isLoop = expression instanceof ForEach && !expression.separator && expression.action.role.tail;
  return isLoop ? [expression.action] : [];
}

function fits(supplied: SequenceType, required: SequenceType): boolean {
  if (!required.subsumes(supplied)) return false;
  if (keeps(required.item) || supplied.cardinality <= ZERO) return true;
  const [given, wanted] = [supplied.item, required.item].map((type) =>
    type instanceof FunctionType ? type.signature : undefined
  );
  return given !== undefined && wanted !== undefined && isSameSignature(given, wanted);
}

function cannotFit(supplied: SequenceType, required: SequenceType): boolean {
  const shared = supplied.cardinality & required.cardinality;
  if (shared === 0) return true;
  if (shared & ZERO || (required.item.alternatives && !atomizes(required))) return false;
  const convertible = atomizes(required) ? Kinds.UNTYPED | promotableKinds(required.item) : 0;
  return !supplied.item.overlaps(required.item.kinds | convertible);
}

/** The conversions of XPath 1.0 compatibility mode, for a parameter that takes at most one item. */
function firstItemFor(expression: Expression, { item }: SequenceType, checker: TypeChecker): Expression {
  if (item === XS_STRING) return new CompatibleArgument(expression, XS_STRING);
  if (item === XS_DOUBLE || item === XS_NUMERIC) {
    return new CompatibleArgument(checker.atomized(expression), item as typeof XS_DOUBLE);
  }
  return expression.type.allowsMany ? new FixedFilter(expression, new Literal(1)) : expression;
}

/**
 * The streamability analysis (XSLT 19.8). It reads a tree as it was written, before type checking has rewritten it, and
 * so infers the little that it needs of the types itself (19.1).
 */
import { ContextItem, ContextSize } from "../../expressions/context_item.ts";
import { Block } from "../../expressions/control/block.ts";
import { For, Quantified } from "../../expressions/control/for.ts";
import { Let } from "../../expressions/control/let.ts";
import { Traced } from "../../expressions/control/traced.ts";
import { TryCatch } from "../../expressions/control/try_catch.ts";
import { DeclaredType } from "../../expressions/conversion/declared_type.ts";
import type { Expression } from "../../expressions/expression.ts";
import { MapConstructor } from "../../expressions/operators/map_constructor.ts";
import { Depends } from "../../expressions/traits.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { CurrentItem } from "../../instructions/control/current_item.ts";
import { XS_BOOLEAN } from "../../model/types/atomic_type.ts";
import { ANY_MAP } from "../../model/types/function_types.ts";
import { ANY_ITEM } from "../../model/types/sequence_type.ts";
import { Unstreamable } from "../unstreamable.ts";
import { type Assessment, causeOf, groundedAndMotionless, unstreamable } from "./assessment.ts";
import { assessCall } from "./calls.ts";
import { byRoles, combine, contextItem, convertedTo, inParallel } from "./general_rules.ts";
import { assessInstruction } from "./instructions.ts";
import { assessPath } from "./paths.ts";
import type { AnalysisScope } from "./scope.ts";

/** The posture and sweep of a construct. Throws {@link Unstreamable} if they are roaming and free-ranging. */
export function assess(expression: Expression, scope: AnalysisScope): Assessment {
  if (expression instanceof Traced) return assess(expression.content.expression, scope);
  const { location } = expression;
  try {
    const assessment = assessPath(expression, scope) ?? assessCall(expression, scope) ??
      assessInstruction(expression, scope) ?? assessOther(expression, scope);
    // An xsl:variable compiles to a construct that has its following siblings inside it.
    if (location && !(expression instanceof Let) && scope.findings.isInstruction(expression)) {
      scope.findings.instructions.set(location, assessment);
    }
    return assessment;
  } catch (error) {
    if (error instanceof Unstreamable) error.location ??= location;
    throw error;
  }
}

function assessOther(expression: Expression, scope: AnalysisScope): Assessment {
  const { focus, findings } = scope;
  const isStreamed = focus.posture !== "grounded";
  if (expression instanceof ContextItem || expression instanceof CurrentItem) return { ...focus, cause: expression };
  if (expression instanceof ContextSize && isStreamed && focus.posture !== "climbing") {
    unstreamable("last() needs the number of streamed nodes, which is not known until they have all passed");
  }
  if (expression instanceof VariableReference) return assessReference(expression, scope);
  if (expression instanceof Let) return assessLet(expression, scope);
  if (expression instanceof Block) return byRoles(expression, scope, { isOrdered: findings.isInstruction(expression) });
  if (expression instanceof DeclaredType) {
    return convertedTo(expression.required.type, assess(expression.value.expression, scope));
  }
  if (expression instanceof MapConstructor) {
    const entries = expression.entries.map(({ key, value }) =>
      combine([key, value].map(({ expression, usage }) => ({ value: assess(expression, scope), usage })), ANY_MAP)
    );
    return inParallel(entries, ANY_MAP);
  }
  if (expression instanceof Quantified) return assessQuantified(expression, scope);
  if (expression instanceof For) findings.types.set(expression.variable, expression.select.expression.type.item);
  const assessment = byRoles(expression, scope, {
    implicit: expression.dependsItselfOn(Depends.ITEM) ? contextItem(expression, scope, "navigation") : undefined,
  });
  if (assessment.consumes && expression instanceof TryCatch && expression.constructor !== TryCatch) {
    findings.reasonNotToStream = "a subclass of TryCatch may read the input again";
  }
  return assessment;
}

function assessLet(expression: Let, scope: AnalysisScope): Assessment {
  const { variable, value, body } = expression;
  const { findings, depth } = scope;
  const bound = assess(value.expression, scope);
  findings.types.set(variable, bound.type);
  if (value.expression instanceof CurrentItem) {
    if (bound.posture !== "grounded") findings.streamed.set(variable, { value: bound, depth });
    return assess(body.expression, scope);
  }
  const isBehind = bound.consumes && scope.content && findings.isInstruction(expression);
  const binding = combine([{ value: bound, usage: value.usage }], bound.type);
  const result = assess(body.expression, isBehind ? { ...scope, content: "behind" } : scope);
  return combine([{ value: binding, usage: "inspection" }, { value: result, usage: "transmission" }], ANY_ITEM);
}

/**
 * Section 19.8.8.2 allows no streamed node to be bound to the variable. The W3C's test suite binds one where the test
 * could as well be a predicate. So a streamed node is allowed here, provided that only its start tag is read.
 */
function assessQuantified({ variable, select, body }: Quantified, scope: AnalysisScope): Assessment {
  const selection = assess(select.expression, scope);
  const { findings, depth } = scope;
  findings.types.set(variable, selection.type);
  if (selection.posture !== "grounded") {
    findings.streamed.set(variable, { value: { ...selection, consumes: false }, depth });
  }
  const test = assess(body.expression, { ...scope, depth: depth + 1 });
  const uses = [{ value: selection, usage: "inspection" }, {
    value: test,
    usage: "inspection",
    isHigherOrder: true,
  }] as const;
  return combine(uses, XS_BOOLEAN);
}

/** Sections 19.8.8.12 and 19.8.9.3. */
function assessReference(reference: VariableReference, { findings, depth, isCaptured }: AnalysisScope): Assessment {
  const { variable } = reference;
  const binding = findings.streamed.get(variable);
  if (!binding) return groundedAndMotionless(findings.types.get(variable) ?? variable.type.item);
  const value = { ...binding.value, cause: reference };
  if (isCaptured) unstreamable(`a function item would keep the streamed nodes of ${causeOf(value)}`);
  if (depth === binding.depth) return value;
  if (value.consumes) unstreamable(`${causeOf(value)} is read in a place that may be evaluated more than once`);
  // Inside a loop or a predicate, the input may have moved on to a descendant.
  return { ...value, posture: "climbing" };
}

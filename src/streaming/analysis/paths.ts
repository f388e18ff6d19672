/** The streamability of steps, filters, paths and unions (XSLT 19.8.8). */
import { ContextItem } from "../../expressions/context_item.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Arithmetic, Unary } from "../../expressions/operators/arithmetic.ts";
import { AxisStep, principalKind } from "../../expressions/paths/axis_step.ts";
import { Filter } from "../../expressions/paths/filter.ts";
import { Path } from "../../expressions/paths/path.ts";
import { Root } from "../../expressions/paths/root.ts";
import { SetOperation } from "../../expressions/paths/set_operation.ts";
import { Depends } from "../../expressions/traits.ts";
import { PATTERN_AXES } from "../../instructions/rules/patterns/step.ts";
import type { Axis } from "../../model/tree/axes.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import { XS_NUMERIC } from "../../model/types/atomic_type.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { NODE_OF_KIND, NodeType } from "../../model/types/node_type.ts";
import { unionOf } from "../../model/types/sequence_type.ts";
import { Unstreamable } from "../unstreamable.ts";
import { assess } from "./assess.ts";
import {
  type Assessment,
  causeOf,
  followedBy,
  groundedAndMotionless,
  PARENTS,
  type Posture,
  requireMotionless,
  unstreamable,
} from "./assessment.ts";
import { type AnalysisScope, focusedOn } from "./scope.ts";

const CHILDREN = Kinds.ELEMENT | Kinds.TEXT | Kinds.COMMENT | Kinds.PROCESSING_INSTRUCTION;

/** Assesses a step, filter, path or set operation. Returns undefined for any other expression. */
export function assessPath(expression: Expression, scope: AnalysisScope): Assessment | undefined {
  if (expression instanceof AxisStep) return assessStep(expression, scope.focus);
  if (expression instanceof Root) return rootOf(scope.focus, expression);
  if (expression instanceof Filter) return assessFilter(expression, scope);
  if (expression instanceof SetOperation) return assessSetOperation(expression, scope);
  return expression instanceof Path ? assessSteps(expression, scope).nodes : undefined;
}

/**
 * Section 19.8.8.8. A path is a scan if it goes down from striding nodes by steps that could be a motionless pattern, so
 * that its nodes can be found by testing each descendant in turn. The section lets a scan start only at the context node;
 * its test suite also has `.//a` and `a[1]//b`.
 */
function assessSteps(path: Expression, scope: AnalysisScope): { nodes: Assessment; isScan: boolean } {
  if (!(path instanceof Path)) {
    const nodes = assess(path, scope);
    const mayScan = nodes.posture === "crawling" && scope.focus.posture === "striding";
    return { nodes, isScan: mayScan && scannedType(path, scope, scope.focus.type) !== undefined };
  }
  const { nodes: start, isScan } = assessSteps(path.start.expression, scope);
  const step = path.step.expression;
  const scan = (): ItemType | undefined =>
    isScan || start.posture === "striding" ? scannedType(step, scope, start.type) : undefined;
  try {
    const nodes = followedBy(start, assess(step, focusedOn(start, scope)));
    return { nodes, isScan: nodes.posture === "crawling" && scan() !== undefined };
  } catch (error) {
    const type = error instanceof Unstreamable && scan();
    if (!type) throw error;
    const posture = type.overlaps(Kinds.ELEMENT) ? "crawling" : "striding";
    return { nodes: { posture, consumes: true, type, cause: step }, isScan: true };
  }
}

/** The kinds of node on an axis from nodes of these kinds. */
function kindsAlong(axis: Axis, from: number): number {
  const self = axis.endsWith("self") ? from & Kinds.NODE : 0;
  if (axis === "self") return self;
  if (axis === "attribute" || axis === "namespace") return from & Kinds.ELEMENT ? principalKind(axis) : 0;
  if (axis === "child" || axis.startsWith("descendant")) return self | (from & PARENTS ? CHILDREN : 0);
  if (!(from & Kinds.NODE & ~Kinds.DOCUMENT)) return self;
  return self | (axis === "parent" || axis.startsWith("ancestor") ? PARENTS : CHILDREN);
}

function typeOfStep({ axis, test }: AxisStep, from: ItemType): ItemType {
  return new NodeType(kindsAlong(axis, from.kinds) & test.kinds);
}

/** The table of section 19.8.8.9. */
function assessStep(step: AxisStep, { posture, type: from }: Assessment): Assessment {
  const { axis } = step;
  const type = typeOfStep(step, from);
  const hasElements = type.overlaps(Kinds.ELEMENT);
  const result = (posture: Posture, consumes = false): Assessment => ({ posture, consumes, type, cause: step });
  if (posture === "grounded" || type.kinds === 0) return groundedAndMotionless(type);
  if (axis === "attribute" || axis === "namespace") return result("striding");
  if (axis === "parent" || axis.startsWith("ancestor")) return result("climbing");
  if (axis === "self") return result(posture === "crawling" && !hasElements ? "striding" : posture);
  if (axis !== "child" && !axis.startsWith("descendant")) {
    unstreamable(`the ${axis} axis leads to nodes that ${axis.startsWith("p") ? "have passed" : "are yet to come"}`);
  }
  if (posture === "climbing") {
    unstreamable(`${causeOf(result(posture))} goes down from an ancestor, of which only the start tag is at hand`);
  }
  if (posture === "crawling") {
    unstreamable(
      `${causeOf(result(posture))} goes down from nodes that may be inside one another. Select them with outermost()`,
    );
  }
  return result(axis !== "child" && hasElements ? "crawling" : "striding", true);
}

/** `/` and `fn:root` (19.8.9.18). */
export function rootOf(nodes: Assessment, cause: Expression): Assessment {
  const type = cause instanceof Root ? NODE_OF_KIND[DOCUMENT] : new NodeType(PARENTS);
  if (nodes.posture === "grounded") return { ...nodes, type: cause.type.item };
  if (nodes.posture === "striding" && nodes.type.within(Kinds.DOCUMENT)) return { cause, ...nodes };
  return { ...nodes, posture: "climbing", type, cause: nodes.consumes ? nodes.cause : cause };
}

/** Assesses a predicate, which must be motionless, and returns its type. */
function assessPredicate(predicate: Expression, base: Assessment, scope: AnalysisScope): ItemType {
  const assessment = assess(predicate, focusedOn(base, scope));
  requireMotionless(assessment, "a predicate");
  // An arithmetic predicate is taken as numeric, because any other result of arithmetic has no effective boolean value.
  return predicate instanceof Arithmetic || predicate instanceof Unary ? XS_NUMERIC : assessment.type;
}

function assessFilter({ base, predicate: { expression: predicate } }: Filter, scope: AnalysisScope): Assessment {
  const nodes = assess(base.expression, scope);
  const type = assessPredicate(predicate, nodes, scope);
  const selectsOne = type.within(Kinds.NUMERIC) && !(predicate.dependencies & (Depends.FOCUS | Depends.ROOT));
  return nodes.posture === "crawling" && selectsOne ? { ...nodes, posture: "striding" } : nodes;
}

/** Demands that a predicate can be tested at the start tag of a node, whatever its siblings (19.8.10). */
export function checkPatternPredicate(predicate: Expression, type: ItemType, scope: AnalysisScope): void {
  const isNumeric = assessPredicate(predicate, { posture: "striding", consumes: false, type }, scope)
    .overlaps(Kinds.NUMERIC);
  if (isNumeric || predicate.dependencies & (Depends.POSITION | Depends.SIZE)) {
    unstreamable("a predicate of a pattern must not be a position among siblings, and this one may be", predicate);
  }
}

/** The type of a scanning expression: one that could be a motionless pattern. Undefined for any other. */
function scannedType(expression: Expression, scope: AnalysisScope, from: ItemType): ItemType | undefined {
  if (expression instanceof Root) return from.within(Kinds.DOCUMENT) ? from : undefined;
  if (expression instanceof AxisStep) return expression.axis in PATTERN_AXES ? typeOfStep(expression, from) : undefined;
  if (expression instanceof Path) {
    const start = scannedType(expression.start.expression, scope, from);
    return start && scannedType(expression.step.expression, scope, start);
  }
  if (expression instanceof SetOperation) {
    const [left, right] = expression.operands().map((operand) => scannedType(operand.expression, scope, from));
    return left && right && (expression.operator === "union" ? unionOf(left, right) : left);
  }
  if (!(expression instanceof Filter)) return undefined;
  const type = scannedType(expression.base.expression, scope, from);
  try {
    if (type) checkPatternPredicate(expression.predicate.expression, type, scope);
    return type;
  } catch (error) {
    if (error instanceof Unstreamable) return undefined;
    throw error;
  }
}

/** How many levels below the context node all the nodes of an expression are, if that is known. */
export function levelOf(expression: Expression): number | undefined {
  if (expression instanceof AxisStep) {
    return expression.axis === "child" || expression.axis === "attribute" ? 1 : undefined;
  }
  if (expression instanceof Filter) return levelOf(expression.base.expression);
  // `/` counts as level 0, because from any context node other than the document node it is climbing.
  if (expression instanceof Root || expression instanceof ContextItem) return 0;
  if (!(expression instanceof Path || expression instanceof SetOperation)) return undefined;
  const [a, b] = expression.operands().map((operand) => levelOf(operand.expression));
  if (a === undefined || b === undefined) return undefined;
  return expression instanceof Path ? a + b : a === b ? a : undefined;
}

/** Section 19.8.8.4. */
function assessSetOperation(expression: SetOperation, scope: AnalysisScope): Assessment {
  const left = assess(expression.left.expression, scope);
  const right = assess(expression.right.expression, scope);
  const { operator } = expression;
  const a = left.type.kinds;
  const b = right.type.kinds;
  const type = new NodeType(Kinds.NODE & (operator === "union" ? a | b : operator === "intersect" ? a & b : a));
  if (left.posture === "grounded" && !left.consumes) return { ...right, type };
  if (right.posture === "grounded" && !right.consumes) return { ...left, type };
  const both = { ...followedBy(left, right), type };
  if (left.posture === "climbing" && right.posture === "climbing") return both;
  if ([left, right].every(({ posture }) => posture === "striding" || posture === "crawling")) {
    // The section makes all of these crawling, but the W3C's test suite expects `current-group() except .` to be
    // striding.
    return { ...both, posture: operator === "union" ? "crawling" : left.posture };
  }
  return unstreamable(`the nodes of ${causeOf(left)} and of ${causeOf(right)} cannot be merged as they pass`);
}

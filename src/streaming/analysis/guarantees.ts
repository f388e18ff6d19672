/** The conditions under which each construct that is declared streamable is guaranteed-streamable (XSLT 19.10). */
import type { Expression } from "../../expressions/expression.ts";
import type { Variable } from "../../expressions/variable.ts";
import type { AccumulatorPhase } from "../../instructions/components/accumulator.ts";
import type { Streamability } from "../../instructions/components/user_function.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { NODE_OF_KIND } from "../../model/types/node_type.ts";
import { ANY_ITEM, type SequenceType } from "../../model/types/sequence_type.ts";
import type { Pattern } from "../../instructions/rules/pattern.ts";
import { assess } from "./assess.ts";
import {
  type Assessment,
  causeOf,
  groundedAndMotionless,
  type Posture,
  requireGrounded,
  requireGroundedAndMotionless,
  requireMotionless,
  unstreamable,
} from "./assessment.ts";
import { convertedTo } from "./general_rules.ts";
import { checkPattern } from "./patterns.ts";
import { type Findings, streamedScope } from "./scope.ts";

/** Checks one construct, and returns the assessment of its body. Throws `Unstreamable` if it is not guaranteed. */
export type Guarantee = (findings: Findings) => Assessment;

/** The conditions for a template rule (section 6.6.4). */
export function templateRule(pattern: Pattern, body: Expression): Guarantee {
  return (findings) => {
    const scope = { ...streamedScope(findings, pattern.itemType), hasStreamableMode: true };
    checkPattern(pattern, scope);
    const result = assess(body, scope);
    requireGrounded(result, "the result of a template rule");
    return result;
  };
}

/** The conditions for `xsl:source-document` (section 18.1). */
export function sourceDocument(body: Expression): Guarantee {
  return (findings) => {
    const result = assess(body, streamedScope(findings, NODE_OF_KIND[DOCUMENT]));
    requireGrounded(result, "the result of xsl:source-document");
    return result;
  };
}

/** The conditions for `xsl:merge-source` (section 15.4). */
export function mergeSource(select: Expression, needsSorting: boolean): Guarantee {
  return (findings) => {
    if (needsSorting) unstreamable("sort-before-merge needs all the streamed nodes at once");
    const result = assess(select, { ...streamedScope(findings, NODE_OF_KIND[DOCUMENT]), content: undefined });
    if (result.posture === "striding" || result.posture === "grounded") return result;
    return unstreamable(`the nodes of ${causeOf(result)} may be inside one another`, result.cause);
  };
}

/** The conditions for an attribute set (section 19.8.6). */
export function attributeSet(body: Expression): Guarantee {
  return (findings) => {
    const result = assess(body, { ...streamedScope(findings, ANY_ITEM), content: undefined });
    requireMotionless(result, "an attribute set");
    return result;
  };
}

/** The conditions for the initial value or a rule of an accumulator (section 18.2.8). */
export function accumulatorPart(
  body: Expression,
  type: SequenceType,
  rule?: { readonly pattern: Pattern; readonly phase: AccumulatorPhase },
): Guarantee {
  return (findings) => {
    const scope = streamedScope(findings, rule?.pattern.itemType ?? NODE_OF_KIND[DOCUMENT]);
    if (rule) checkPattern(rule.pattern, scope);
    const result = convertedTo(type, assess(body, { ...scope, content: rule?.phase === "end" ? "behind" : undefined }));
    requireGroundedAndMotionless(result, "the value of an accumulator");
    return result;
  };
}

/** For each category of function: the postures that its result may have, and whether it may consume its argument. */
const CATEGORIES: Readonly<Record<Streamability, readonly [postures: readonly Posture[], mayConsume: boolean]>> = {
  "unclassified": [["grounded"], false],
  "absorbing": [["grounded"], true],
  "inspection": [["grounded"], false],
  "filter": [["striding"], false],
  "shallow-descent": [["striding"], true],
  "deep-descent": [["crawling", "striding"], true],
  "ascent": [["climbing", "grounded"], false],
};

/** The conditions for a stylesheet function (section 19.8.5). */
export function stylesheetFunction(
  category: Streamability,
  parameter: Variable,
  body: Expression,
  resultType: SequenceType,
): Guarantee {
  return (findings) => {
    const { item: type, allowsMany } = parameter.type;
    const [postures, mayConsume] = CATEGORIES[category];
    if (type.overlaps(Kinds.NODE)) {
      if (allowsMany && category !== "absorbing") {
        unstreamable(`the type of $${parameter.name} must allow at most one node, as node()? does`);
      }
      const value: Assessment = {
        posture: category === "ascent" ? "climbing" : "striding",
        consumes: allowsMany,
        type,
      };
      findings.streamed.set(parameter, { value, depth: 0 });
    }
    const result = convertedTo(
      resultType,
      assess(body, { findings, focus: groundedAndMotionless(ANY_ITEM), depth: 0 }),
    );
    if (!mayConsume) requireMotionless(result, `a function with streamability="${category}"`);
    if (postures.includes(result.posture)) return result;
    const reason = `with streamability="${category}" its result must be ${postures.join(" or ")}`;
    return unstreamable(`${reason}, but it is ${result.posture}`, result.cause);
  };
}

/** The streamability of the instructions that do not simply follow the general rules (XSLT 19.8.4). */
import { Block } from "../../expressions/control/block.ts";
import { ForEach } from "../../expressions/control/for_each.ts";
import { untraced } from "../../expressions/control/traced.ts";
import type { Expression } from "../../expressions/expression.ts";
import { type Operand, type Usage, usageOfType } from "../../expressions/operand.ts";
import { UseAttributeSet } from "../../instructions/components/attribute_set.ts";
import { CallTemplate } from "../../instructions/components/call_template.ts";
import { TemplateCall } from "../../instructions/components/template_call.ts";
import { TemplatePrologue } from "../../instructions/components/template_prologue.ts";
import { Copy } from "../../instructions/constructors/copy.ts";
import { MapEntry, MapUnion } from "../../instructions/constructors/map.ts";
import { PlaceMarker } from "../../instructions/constructors/place_marker.ts";
import { ConditionalContent, WherePopulated } from "../../instructions/control/conditional_content.ts";
import { ForEachGroup } from "../../instructions/control/for_each_group.ts";
import { Fork } from "../../instructions/control/fork.ts";
import { Iterate } from "../../instructions/control/iterate.ts";
import { Merge } from "../../instructions/control/merge.ts";
import { Sort } from "../../instructions/control/sort.ts";
import { SourceDocument } from "../../instructions/control/source_document.ts";
import { ApplyTemplates } from "../../instructions/rules/apply_templates.ts";
import { Pattern } from "../../instructions/rules/pattern.ts";
import { PatternTerm } from "../../instructions/rules/patterns/term.ts";
import { ANY_MAP } from "../../model/types/function_types.ts";
import { ANY_ITEM, ONE, SequenceType } from "../../model/types/sequence_type.ts";
import { assess } from "./assess.ts";
import {
  type Assessment,
  causeOf,
  followedBy,
  groundedAndMotionless,
  requireGrounded,
  requireGroundedAndMotionless,
  requireMotionless,
  unstreamable,
} from "./assessment.ts";
import { byRoles, combine, contextItem, convertedTo, inParallel, type Use } from "./general_rules.ts";
import { levelOf } from "./paths.ts";
import { checkPattern } from "./patterns.ts";
import { type AnalysisScope, focusedOn, unfocused } from "./scope.ts";

const transmitted = (): Usage => "transmission";

/** Assesses an instruction. Returns undefined for an expression that has no rule in this file. */
export function assessInstruction(expression: Expression, scope: AnalysisScope): Assessment | undefined {
  if (expression instanceof ForEach) return assessForEach(expression, scope);
  if (expression instanceof Iterate) return assessIterate(expression, scope);
  if (expression instanceof ForEachGroup) return assessGrouping(expression, scope, false);
  if (expression instanceof Fork) return assessFork(expression, scope);
  if (expression instanceof TemplateCall) return assessTemplateCall(expression, scope);
  if (expression instanceof TemplatePrologue) return assessPrologue(expression, scope);
  if (expression instanceof Merge) return assessMerge(expression, scope);
  if (expression instanceof Pattern) {
    // This is the count or from pattern of xsl:number, which is rejected before it could test a streamed node.
    return byTerms(expression, scope);
  }
  if (expression instanceof Sort) {
    requireGrounded(assess(expression.select.expression, scope), "a sequence that is sorted");
    return { ...byRoles(expression, scope), type: ANY_ITEM };
  }
  if (expression instanceof Copy) return assessCopy(expression, scope);
  if (expression instanceof WherePopulated || expression instanceof ConditionalContent) {
    return byRoles(expression, scope, { usage: transmitted, isOrdered: true });
  }
  if (expression instanceof PlaceMarker && expression.readsFocus && scope.focus.posture !== "grounded") {
    unstreamable("xsl:number counts nodes that have passed. Use an accumulator, or the value attribute");
  }
  if (expression instanceof UseAttributeSet) {
    const { name, implementation } = expression.component;
    if (scope.focus.posture === "grounded" || scope.findings.relyOn(implementation)) {
      return groundedAndMotionless(expression.type.item);
    }
    unstreamable(`the attribute set ${name} is not declared with streamable="yes"`);
  }
  if (expression instanceof MapUnion) {
    const { expression: content } = expression.maps;
    const parts = content instanceof Block ? content.parts.map(untraced) : [];
    if (parts.length === 0 || !parts.every((part) => part instanceof MapEntry)) return undefined;
    return inParallel(parts.map((part) => assess(part, scope)), ANY_MAP);
  }
  if (expression instanceof SourceDocument) {
    // Whether the document that it reads can itself be streamed is checked separately.
    return byRoles(expression, {
      ...scope,
      group: scope.group?.value.posture === "grounded" ? scope.group : undefined,
    });
  }
  return undefined;
}

/** Assesses a pattern that is tested against grounded items, where only its variables can refer to streamed nodes. */
function byTerms(pattern: Expression, scope: AnalysisScope): Assessment {
  for (const { expression } of pattern.operands()) {
    if (expression instanceof PatternTerm) byTerms(expression, scope);
    else requireMotionless(assess(expression, unfocused(scope)), "a pattern");
  }
  return groundedAndMotionless(pattern.type.item);
}

/** Assesses a body that is evaluated for each item of a selection. */
function loop(selection: Assessment, body: Assessment): Assessment {
  if (selection.posture === "crawling" && body.consumes) {
    const reason = `${causeOf(body)} reads the content of the nodes of ${causeOf(selection)}`;
    unstreamable(`${reason}, which may be inside one another. Select them with outermost()`, body.cause);
  }
  return followedBy(selection, body);
}

/** `xsl:for-each`, and `!` (19.8.8.7). */
function assessForEach(expression: ForEach, scope: AnalysisScope): Assessment {
  const { select, action, separator } = expression;
  const isInstruction = scope.findings.isInstruction(expression);
  const selection = assess(select.expression, scope);
  if (separator) requireMotionless(assess(separator.expression, scope), "a separator");
  if (expression.constructor !== ForEach && selection.posture !== "grounded") {
    scope.findings.reasonNotToStream = "a subclass of ForEach gets the streamed nodes";
  }
  const body = assess(action.expression, focusedOn(selection, scope, isInstruction));
  // A union such as `a | b` is crawling, but its nodes cannot contain one another. The W3C's test suite reads their
  // content, so that is allowed.
  return isInstruction && levelOf(select.expression) === undefined
    ? loop(selection, body)
    : followedBy(selection, body);
}

/** With `select`, the content goes on from the one selected node, as the body of `xsl:for-each` would. */
function assessCopy(copy: Copy, scope: AnalysisScope): Assessment {
  const { select } = copy;
  if (!select) return byRoles(copy, scope);
  const selected = assess(select.expression, scope);
  const inner = focusedOn(selected, scope, true);
  const content = copy.operands().filter((operand) => operand !== select)
    .map(({ expression, usage }): Use => ({ value: assess(expression, inner), usage }));
  return loop(selected, combine(content, ANY_ITEM));
}

function assessIterate(expression: Iterate, scope: AnalysisScope): Assessment {
  const { select, parameters, completion, action } = expression;
  const selection = assess(select.expression, scope);
  if (selection.posture === "grounded") return byRoles(expression, scope);
  for (const { variable, value } of parameters) {
    requireGroundedAndMotionless(assess(value.expression, scope), `the parameter $${variable.name} of xsl:iterate`);
  }
  requireGroundedAndMotionless(assess(completion.expression, unfocused(scope)), "xsl:on-completion");
  return loop(selection, assess(action.expression, focusedOn(selection, scope, true)));
}

function assessGrouping(expression: ForEachGroup, scope: AnalysisScope, isInFork: boolean): Assessment {
  const { select, grouping, sortKeys, action } = expression;
  const selection = assess(select.expression, scope);
  const ofItem = focusedOn(selection, scope);
  const isGrounded = selection.posture === "grounded";
  const ofGroup = { ...focusedOn(selection, scope, true), group: { value: selection, depth: ofItem.depth } };
  const absorbed = (operand: Operand, where: AnalysisScope): Assessment =>
    combine([{ value: assess(operand.expression, where), usage: "absorption" }], ANY_ITEM);
  if (sortKeys.length > 0) requireGrounded(selection, "groups that are sorted");
  if (!isGrounded && !isInFork && grouping.method === "group-by") {
    unstreamable("group-by needs all the streamed nodes at once. Put xsl:for-each-group in xsl:fork, or group copies");
  }
  if (!("pattern" in grouping)) requireMotionless(absorbed(grouping.key, ofItem), `the ${grouping.method} key`);
  else if (isGrounded) byTerms(grouping.pattern.expression, scope);
  else checkPattern(grouping.pattern.expression as Pattern, ofItem);
  for (const key of sortKeys) requireMotionless(absorbed(key.select, ofGroup), "a sort key");
  const settings = expression.operands().filter((operand) => operand !== select && !operand.role.newFocus);
  const result = loop(selection, assess(action.expression, ofGroup));
  const uses = settings.map((operand): Use => ({ value: absorbed(operand, scope), usage: "absorption" }));
  return combine([{ value: result, usage: "transmission" }, ...uses], ANY_ITEM);
}

function assessFork(fork: Fork, scope: AnalysisScope): Assessment {
  const branches = fork.operands().map(({ expression }) => expression);
  const [first] = branches;
  if (first instanceof ForEachGroup && branches.length === 1) return assessGrouping(first, scope, true);
  const results = branches.map((branch) => assess(branch, scope));
  // If only one branch consumes the input, nothing is reordered and it may return streamed nodes. The specification
  // does not guarantee that, but the W3C's test suite expects it.
  if (
    results.filter(({ consumes }) => consumes).length === 1 && results.some(({ posture }) => posture !== "grounded")
  ) {
    return byRoles(fork, scope, { usage: transmitted, isOrdered: true });
  }
  for (const result of results) requireGrounded(result, "the result of a branch of xsl:fork");
  return inParallel(results, ANY_ITEM);
}

function assessTemplateCall(call: TemplateCall, scope: AnalysisScope): Assessment {
  if (call instanceof ApplyTemplates) return assessApplyTemplates(call, scope);
  if (!(call instanceof CallTemplate)) {
    return byRoles(call, scope, { implicit: contextItem(call, scope, "absorption") });
  }
  const { name, implementation: { signature } } = call.callee;
  const { use, type } = signature.contextItem;
  const usageOfFocus = usageOfType(new SequenceType(type, ONE));
  if (use !== "absent" && usageOfFocus === "navigation" && scope.focus.posture !== "grounded") {
    const reason = `the template ${name} gets the streamed context node, and may go anywhere from it`;
    unstreamable(`${reason}. Give it <xsl:context-item use="absent"/> if it does not need one`);
  }
  const usage = (_: Operand, i: number): Usage | undefined => {
    const { name, tunnel } = call.withParams[i];
    const parameter = signature.parameters.find((each) => each.variable.name.key === name.key && !each.tunnel);
    // A tunnel parameter goes on to other templates as it was given.
    return parameter && !tunnel ? usageOfType(parameter.type) : undefined;
  };
  return byRoles(call, scope, {
    usage,
    implicit: use === "absent" ? undefined : contextItem(call, scope, usageOfFocus),
  });
}

function assessApplyTemplates(call: ApplyTemplates, scope: AnalysisScope): Assessment {
  const { select, mode: { component: { implementation: mode }, isCurrent } } = call;
  const { findings } = scope;
  const selection = assess(select.expression, scope);
  if (selection.posture !== "grounded") {
    if (isCurrent && !scope.hasStreamableMode) findings.reasonNotToStream = "the mode #current may not be streamable";
    if (!isCurrent && !findings.relyOn(mode)) {
      unstreamable(`it applies the ${mode.label}, which is not declared with streamable="yes", to streamed nodes`);
    }
    if (selection.posture !== "striding") {
      const what = selection.posture === "climbing" ? "ancestors" : "nodes that may be inside one another";
      unstreamable(`it applies templates to ${what}: those of ${causeOf(selection)}`, selection.cause);
    }
  }
  return byRoles(call, scope, { usage: (operand) => operand === select ? "absorption" : undefined });
}

function assessPrologue({ contextItem, parameters, body }: TemplatePrologue, outer: AnalysisScope): Assessment {
  const scope = contextItem.use === "absent" ? { ...outer, focus: groundedAndMotionless(ANY_ITEM) } : outer;
  for (const { variable, type, fallback } of parameters) {
    if (!fallback) continue;
    requireGroundedAndMotionless(
      convertedTo(type, assess(fallback.expression, scope)),
      `the default of the parameter $${variable.name}`,
    );
  }
  return assess(body.expression, scope);
}

/**
 * Assesses `xsl:merge` as a part of a streamed construct. Whether its own sources can be streamed is checked
 * separately.
 */
function assessMerge(merge: Merge, scope: AnalysisScope): Assessment {
  for (const { anchors, select } of merge.sources) {
    requireGroundedAndMotionless(assess((anchors ?? select).expression, scope), "the input of xsl:merge");
  }
  return byRoles(merge, scope);
}

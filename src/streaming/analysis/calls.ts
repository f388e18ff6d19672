/** The streamability of calls of built-in functions (XSLT 19.8.9), stylesheet functions (19.8.5) and function items. */
import { DynamicCall, PartialApplication } from "../../expressions/control/dynamic_call.ts";
import { FunctionReference } from "../../expressions/control/function_reference.ts";
import type { Expression } from "../../expressions/expression.ts";
import { type Operand, type Usage, usageOfType } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { BuiltInCall } from "../../functions/built_in_call.ts";
import { UserFunctionCall } from "../../instructions/components/user_function_call.ts";
import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { FunctionType } from "../../model/types/function_types.ts";
import { type ItemType, Kinds } from "../../model/types/item_type.ts";
import { assess } from "./assess.ts";
import { type Assessment, groundedAndMotionless, PARENTS, requireMotionless, unstreamable } from "./assessment.ts";
import { Claim } from "./claims.ts";
import { byRoles, combine, contextItem, convertedTo } from "./general_rules.ts";
import { rootOf } from "./paths.ts";
import type { AnalysisScope } from "./scope.ts";

/** The functions whose first argument has a narrower usage in section 19.8.9 than its operand role gives it. */
const FIRST_USAGES: Readonly<Record<string, Usage | undefined>> = {
  "has-children": "inspection",
  "trace": "transmission",
  "flatten": "absorption",
  "find": "inspection",
};

/**
 * The higher-order functions that pass the items of their first arguments to the function in their last. For each such
 * argument, the list gives the index of the parameter that receives its items.
 */
const PASSED_TO: Readonly<Record<string, readonly number[] | undefined>> = {
  "for-each": [0],
  "for-each-pair": [0, 1],
  "fold-left": [1],
};

/** Assesses a function call. Returns undefined for an expression that has no rule in this file. */
export function assessCall(expression: Expression, scope: AnalysisScope): Assessment | undefined {
  if (expression instanceof BuiltInCall) return assessBuiltIn(expression, scope);
  if (expression instanceof UserFunctionCall) return assessUserCall(expression, scope);
  if (expression instanceof DynamicCall || expression instanceof PartialApplication) {
    const { type } = assess(expression.callee.expression, scope);
    const args: readonly unknown[] = expression.args;
    const usage = (operand: Operand): Usage | undefined =>
      operand === expression.callee ? undefined : usageOfParameter(type, args.indexOf(operand));
    return byRoles(expression, scope, { usage });
  }
  const isFocused = expression instanceof FunctionReference && expression.dependencies & (Depends.FOCUS | Depends.ROOT);
  if (isFocused && scope.focus.posture !== "grounded") {
    unstreamable(`the function item ${expression} would keep the streamed context node`);
  }
  return undefined;
}

/** What a function of this type does with an argument, as far as its signature tells. */
function usageOfParameter(callee: ItemType, index: number): Usage {
  if (callee.within(Kinds.MAP | Kinds.ARRAY)) return "absorption";
  const type = callee instanceof FunctionType ? callee.signature?.parameters[index] : undefined;
  return type ? usageOfType(type) : "navigation";
}

function assessBuiltIn(call: BuiltInCall, scope: AnalysisScope): Assessment {
  const { local, uri, declared } = call.definition;
  const { args } = call;
  if (local === "current-group") return assessCurrentGroup(call, scope);
  if (local === "root") return rootOf(assess(args[0], scope), call);
  if (local.startsWith("accumulator-")) return assessAccumulator(call, local === "accumulator-after", scope);
  // Only function-lookup() and the functions that evaluate text depend on the whole focus.
  if (call.dependsItselfOn(Depends.POSITION) && seesStreamedNodes(scope)) {
    scope.findings.reasonNotToStream =
      `${call.definition.name}() could run code that goes anywhere from a streamed node`;
  }
  const passedTo = uri === FN_NAMESPACE ? PASSED_TO[local] : undefined;
  const callee = passedTo && assess(args.at(-1)!, scope).type;
  const usage = (_: Operand, i: number): Usage | undefined =>
    callee && passedTo[i] !== undefined
      ? usageOfParameter(callee, passedTo[i])
      : i === 0
      ? FIRST_USAGES[local]
      : undefined;
  const searches = call.dependsItselfOn(Depends.ITEM | Depends.ROOT) &&
    !/^(unparsed-entity|function-lookup)/.test(local);
  const result = byRoles(call, scope, {
    usage,
    implicit: searches ? contextItem(call, scope, "navigation") : undefined,
  });
  const hasPeers = local === "outermost" || !declared.result.allowsMany;
  return result.posture === "crawling" && hasPeers ? { ...result, posture: "striding" } : result;
}

function seesStreamedNodes({ focus, group, findings }: AnalysisScope): boolean {
  return findings.streamed.size > 0 || [focus, group?.value ?? focus].some(({ posture }) => posture !== "grounded");
}

/** Section 19.8.9.4. */
function assessCurrentGroup(call: BuiltInCall, { group, depth }: AnalysisScope): Assessment {
  if (!group) unstreamable("current-group() is called outside the xsl:for-each-group that makes the group");
  if (group.value.posture === "grounded") return groundedAndMotionless(group.value.type);
  if (depth !== group.depth) unstreamable("current-group() reads streamed nodes with another focus, or more than once");
  return { ...group.value, cause: call };
}

/** Sections 19.8.9.1 and 19.8.9.2. */
function assessAccumulator(call: BuiltInCall, isAfter: boolean, scope: AnalysisScope): Assessment {
  const { focus, content } = scope;
  const name = byRoles(call, scope);
  requireMotionless(name, "the name of an accumulator");
  if (!isAfter || focus.posture === "grounded" || !focus.type.overlaps(PARENTS)) return name;
  if (!content || focus.posture === "climbing") {
    unstreamable("accumulator-after() is called where the end of the context node cannot have been read");
  }
  return { ...name, consumes: content === "ahead", cause: call };
}

function assessUserCall(call: UserFunctionCall, scope: AnalysisScope): Assessment {
  const { implementation } = call.component;
  const category = Claim.of(implementation)?.category;
  if (!category) {
    const implicit = implementation.traits.seesCaller ? contextItem(call, scope, "navigation") : undefined;
    return byRoles(call, scope, { implicit });
  }
  const [first, ...others] = call.args.map(({ expression, usage }) => ({ value: assess(expression, scope), usage }));
  const value = convertedTo(implementation.signature.parameters[0], first.value);
  const type = call.type.item;
  const using = (usage: Usage): Assessment => ({ ...combine([{ value, usage }, ...others], type), type });
  if (value.posture === "grounded") return using("inspection");
  scope.findings.relyOn(implementation);
  if (category === "inspection") return using("inspection");
  if (category === "filter") return using("transmission");
  const what = `the first argument of the ${category} function ${implementation.name}`;
  if (category === "ascent") {
    requireMotionless(using("inspection"), `a call of the ascent function ${implementation.name}`);
    return { ...value, posture: "climbing", type };
  }
  if (value.posture === "crawling") {
    unstreamable(`${what} has nodes that may be inside one another. Select them with outermost()`, value.cause);
  }
  if (category === "absorbing") return using("absorption");
  if (value.posture === "climbing") unstreamable(`${what} is an ancestor, of which only the start tag is at hand`);
  return { ...using("absorption"), posture: category === "deep-descent" ? "crawling" : "striding" };
}

/**
 * Whether streaming would gain anything. It would not if the rule for the document or for its outermost element needs
 * all of it at once. This is an estimate, on which no result depends.
 */
import { ContextItem } from "../../expressions/context_item.ts";
import { Alternatives } from "../../expressions/control/choose.ts";
import { Let } from "../../expressions/control/let.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { Operand } from "../../expressions/operand.ts";
import { AxisStep } from "../../expressions/paths/axis_step.ts";
import { Root } from "../../expressions/paths/root.ts";
import { Depends, Nodes } from "../../expressions/traits.ts";
import type { Variable } from "../../expressions/variable.ts";
import { VariableReference } from "../../expressions/variable_reference.ts";
import { BuiltInCall } from "../../functions/built_in_call.ts";
import { CallTemplate } from "../../instructions/components/call_template.ts";
import type { Template } from "../../instructions/components/template.ts";
import { ConditionalContent, WherePopulated } from "../../instructions/control/conditional_content.ts";
import { CurrentItem } from "../../instructions/control/current_item.ts";
import { ForEachGroup } from "../../instructions/control/for_each_group.ts";
import { Fork } from "../../instructions/control/fork.ts";
import { Sort } from "../../instructions/control/sort.ts";
import { ApplyTemplates } from "../../instructions/rules/apply_templates.ts";
import type { Mode, TemplateRule } from "../../instructions/rules/mode.ts";
import { NextMatch } from "../../instructions/rules/next_match.ts";
import { PathPattern } from "../../instructions/rules/patterns/combinations.ts";
import { RootPattern } from "../../instructions/rules/patterns/step.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { NodeType } from "../../model/types/node_type.ts";
import type { Linkage, Target } from "../../dynamic_context/component.ts";
import { layersOf, rulesOf } from "./flow.ts";
import { refuse } from "./obstacle.ts";

/** A node that holds the whole source: 0 for the document, 1 for its outermost element. Undefined for any other. */
type Level = 0 | 1 | undefined;

interface Reading {
  /** How many times the content of the whole source is gone through. */
  readonly passes: number;
  /** Of the value's nodes. */
  readonly level: Level;
}

const NOTHING: Reading = { passes: 0, level: undefined };

function wasted(what: string, { location }: Expression): never {
  return refuse(
    `it would gain nothing: the rule for the document or its outermost element ${what}`,
    location,
  );
}

/** Whether a rule is known to match the node at a level, whose name may be known. */
function takes(
  { matcher, itemType, isTypeTest }: TemplateRule,
  level: 0 | 1,
  key: string | undefined,
): boolean {
  if (!itemType.overlaps(level === 0 ? Kinds.DOCUMENT : Kinds.ELEMENT)) return false;
  const own = itemType instanceof NodeType ? itemType.key : undefined;
  if (isTypeTest) return itemType.complete || (own !== undefined && own === key);
  const [term] = matcher.parts().terms;
  return term instanceof PathPattern && term.left instanceof RootPattern && term.right.height === 1 &&
    (own === undefined || key === undefined || own === key);
}

/** Follows the nodes that hold the whole source through the rules and templates that get them. */
export class Gain {
  private readonly levels = new Map<Variable, Level>();
  private readonly entered = new Set<Template>();

  /** Checks the rule of a mode for the node at a level. */
  apply(mode: Target<Mode>, level: 0 | 1, key?: string): void {
    for (const layer of layersOf(mode)) {
      const [best] = rulesOf(layer).filter((rule) => takes(rule, level, key))
        .sort((a, b) => b.precedence - a.precedence || b.priority - a.priority || b.order - a.order);
      if (best) return void this.enter(best.template, { linkage: layer.linkage, mode }, level);
    }
    if (level === 0) this.apply(mode, 1);
  }

  private enter(template: Template, place: Place, focus: Level): Reading {
    if (this.entered.has(template)) return NOTHING;
    this.entered.add(template);
    const reading = this.of(template.body().prepare(), place, focus);
    this.entered.delete(template);
    return reading;
  }

  private of(expression: Expression, place: Place, focus: Level): Reading {
    if (expression instanceof VariableReference) return { passes: 0, level: this.levels.get(expression.variable) };
    if (focus === undefined && !(expression.dependencies & Depends.VARIABLES)) return NOTHING;
    if (focus !== undefined) {
      if (expression instanceof ContextItem || expression instanceof CurrentItem) return { passes: 0, level: focus };
      if (expression instanceof Root) return { passes: 0, level: 0 };
      if (expression.operands().length === 0 && expression.properties & Nodes.IN_SUBTREE) {
        return step(expression, focus);
      }
    }
    const reading = this.byRoles(expression, place, focus);
    let { passes } = reading;
    if (expression instanceof CallTemplate && focus !== undefined) {
      const { implementation, linkage } = place.linkage.resolve(expression.callee);
      passes += this.enter(implementation, { ...place, linkage }, focus).passes;
    } else if (expression instanceof NextMatch && focus !== undefined) passes++;
    if (passes > 1) wasted("goes down into it more than once", expression);
    return { passes, level: reading.level };
  }

  private byRoles(expression: Expression, place: Place, focus: Level): Reading {
    let passes = 0;
    let ofBranches = 0;
    let level: Level;
    let setter = NOTHING;
    for (const operand of expression.operands()) {
      const { role, usage } = operand;
      const inner = this.of(operand.expression, place, role.newFocus ? setter.level : focus);
      let own = usage === "absorption" && inner.level !== undefined ? Math.max(inner.passes, 1) : inner.passes;
      if (role.setsFocus) setter = inner;
      if (usage === "transmission") level ??= inner.level;
      if (usage === "navigation") own = this.navigate(expression, operand, inner, place);
      // Going on down from the one outermost element is the same pass.
      if (role.newFocus && setter.level !== undefined) own = Math.max(own - setter.passes, 0);
      else if (role.repeated) own *= 2;
      if (
        role.newFocus && setter.level === undefined && setter.passes > 0 &&
        operand.expression.dependencies & Depends.SIZE
      ) {
        wasted("needs the size of a selection", operand.expression);
      }
      if (expression instanceof Fork || (expression instanceof Alternatives && role.tail)) {
        ofBranches = Math.max(ofBranches, own);
      } else passes += own;
    }
    return { passes: passes + ofBranches, level };
  }

  /** The passes of an operand that its parent may keep or hand on. */
  private navigate(parent: Expression, operand: Operand, { passes, level }: Reading, place: Place): number {
    const { item } = operand.expression.type;
    if (parent instanceof ApplyTemplates && operand === parent.select) {
      if (level === undefined) return passes;
      const mode = parent.mode.isCurrent ? place.mode : place.linkage.resolve(parent.mode.component);
      this.apply(mode, level, item instanceof NodeType ? item.key : undefined);
      return 1;
    }
    if (passes === 0) {
      if (parent instanceof Let) this.levels.set(parent.variable, level);
    } else if (parent instanceof Sort) wasted("sorts a selection", parent);
    else if (parent instanceof ForEachGroup) {
      if (parent.grouping.method === "group-by" || parent.sortKeys.length > 0) wasted("groups a selection", parent);
    } else if (item.overlaps(Kinds.NODE) && !(operand.expression.dependencies & Depends.NEW_NODES)) {
      if (!(parent instanceof WherePopulated || parent instanceof ConditionalContent)) {
        wasted(parent instanceof BuiltInCall ? "keeps a selection" : "keeps a selection in a variable", parent);
      }
    }
    return passes;
  }
}

/** Where a body runs. */
interface Place {
  readonly linkage: Linkage;
  readonly mode: Target<Mode>;
}

function step(expression: Expression, focus: 0 | 1): Reading {
  const axis = expression instanceof AxisStep ? expression.axis : "child";
  const { item } = expression.type;
  if (axis === "self") return { passes: 0, level: focus };
  if (item.within(Kinds.ATTRIBUTE | Kinds.NAMESPACE)) return NOTHING;
  return { passes: 1, level: focus === 0 && axis === "child" && item.overlaps(Kinds.ELEMENT) ? 1 : undefined };
}

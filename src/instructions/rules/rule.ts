import { ContextItem } from "../../expressions/context_item.ts";
import { Block } from "../../expressions/control/block.ts";
import type { Expression } from "../../expressions/expression.ts";
import { AxisStep } from "../../expressions/paths/axis_step.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Item } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { NodeType } from "../../model/types/node_type.ts";
import type { Linkage } from "../../dynamic_context/component.ts";
import type { Context, CurrentRule } from "../../dynamic_context/context.ts";
import type { Template, TemplateArguments } from "../components/template.ts";
import { TemplateCall } from "../components/template_call.ts";
import { Copy } from "../constructors/copy.ts";
import { CopyOf } from "../constructors/copy_of.ts";
import { SimpleContent } from "../constructors/simple_content.ts";
import { ValueOf } from "../constructors/value_of.ts";
import type { TemplateRule } from "./mode.ts";
import type { Matcher } from "./pattern.ts";
import { isPlainTest, PATTERN_AXES } from "./patterns/step.ts";
import type { RuleSet } from "./rule_set.ts";

/** What the body of a rule amounts to, if it is of a kind that the walk over a tree can do without a call. */
interface Shape {
  /** Whether it copies its node, and applies its own mode to the children. */
  readonly copies: boolean;
  /** Whether it then copies the attributes itself, and does not apply its mode to them too. */
  readonly copiesAttributes: boolean;
  /** If it only applies its own mode to attributes and children, their kinds. Otherwise 0. */
  readonly passesOn: number;
}

/** Whether an instruction is a plain `<xsl:copy-of select="@*"/>`. */
function copiesAllAttributes(instruction: Expression): boolean {
  if (!(instruction instanceof CopyOf) || instruction.options.typing) return false;
  const step = instruction.select.expression;
  return step instanceof AxisStep && step.axis === "attribute" && step.test.complete &&
    step.test.overlaps(Kinds.ATTRIBUTE);
}

/** Whether all that a body does with a text node is to copy it, in one of the three usual ways. */
export function copiesTextNode(body: Expression): boolean {
  if (body instanceof Copy) return body.select === undefined;
  if (body instanceof CopyOf) return body.select.expression instanceof ContextItem;
  const text = body instanceof ValueOf && !body.disableEscaping ? body.text.expression : undefined;
  return text instanceof SimpleContent && text.content.expression instanceof ContextItem &&
    text.dependencies === Depends.ITEM;
}

/** A template rule in its place in a {@linkcode RuleSet}. It is what `Context.rule` holds. */
export class Rule implements CurrentRule {
  declare readonly template: Template;
  /** The one name that its nodes have, if there is one. */
  declare readonly key: string | undefined;
  /** Whether it matches every node that the index offers it for, so that its pattern need not be tested. */
  declare isCertain: boolean;
  private matcher: Matcher | undefined = undefined;
  /** The name that the parent must have. Rules for one name often differ only in that, so it is tested first. */
  private parentKey: string | undefined = undefined;
  private knownShape: Shape | undefined = undefined;

  /**
   * @param linkage The linkage of the package that declares the rule.
   * @param rank The rule with the lower rank wins. Only the alternatives of a template with an explicit priority share
   * a rank.
   */
  constructor(
    readonly declared: TemplateRule,
    readonly set: RuleSet,
    readonly linkage: Linkage,
    readonly rank: number,
  ) {
    const { itemType } = declared;
    this.template = declared.template;
    this.key = itemType instanceof NodeType ? itemType.key : undefined;
    this.isCertain = declared.isTypeTest && itemType.within(Kinds.NODE) &&
      (itemType.complete || (isPlainTest(itemType) && this.key !== undefined));
  }

  get shape(): Shape {
    return this.knownShape ??= this.shapeOf(this.template.body().prepare());
  }

  /** Whether it is an identity rule: one that `copies` every node that the index offers it for. */
  get isIdentity(): boolean {
    return this.isCertain && this.shape.copies;
  }

  /** Predicates that a matching node must pass, wherever it stands among its siblings. */
  get conditions(): readonly Expression[] {
    const { terms } = this.declared.matcher.parts();
    return terms.length === 1 ? terms[0].conditions : [];
  }

  matches(item: Item, context: Context): boolean {
    if (this.isCertain) return true;
    const matcher = this.matcher ?? this.elaborateMatcher();
    const { parentKey } = this;
    if (parentKey !== undefined && item instanceof XdmNode) {
      const parent = item.tree.parents[item.row];
      if (parent >= 0 && item.tree.name(parent).key !== parentKey) return false;
    }
    return matcher(item, this.linked(context));
  }

  private elaborateMatcher(): Matcher {
    const { matcher } = this.declared;
    const { terms } = matcher.parts();
    this.parentKey = terms.length === 1 ? terms[0].parentKey : undefined;
    return this.matcher = matcher();
  }

  /** Has `matches` call a function with each item that matches. Only for a rule that is not yet in use. */
  afterMatch(observe: (item: Item, context: Context) => void): void {
    let matcher: Matcher | undefined;
    this.isCertain = false;
    this.matcher = (item, context) => {
      matcher ??= this.declared.matcher();
      if (!matcher(item, context)) return false;
      observe(item, context);
      return true;
    };
  }

  /** Makes this the current rule of a context that the caller owns. Returns the context to invoke the template in. */
  enter(context: Context, args: TemplateArguments | undefined): Context {
    context.frame = this.template.newFrame(args);
    context.rule = this;
    return this.linked(context);
  }

  private shapeOf(body: Expression): Shape {
    const visited = (instruction: Expression | undefined): number =>
      instruction instanceof TemplateCall ? instruction.contentVisitedIn(this.set.target, this.linkage)?.kinds ?? 0 : 0;
    if (!(body instanceof Copy) || body.select) {
      return { copies: false, copiesAttributes: false, passesOn: visited(body) };
    }
    const content = body.plainContent;
    const parts = content instanceof Block ? content.parts : [];
    const copiesAttributes = parts.length === 2 && copiesAllAttributes(parts[0]) &&
      visited(parts[1]) === PATTERN_AXES.child;
    const copies = copiesAttributes || visited(content) === (PATTERN_AXES.child | PATTERN_AXES.attribute) ||
      !this.declared.itemType.overlaps(Kinds.ELEMENT);
    return { copies, copiesAttributes, passesOn: 0 };
  }

  private linked(context: Context): Context {
    const { linkage } = this;
    return context.state.linkage === linkage ? context : context.withState(context.state.with({ linkage }));
  }
}

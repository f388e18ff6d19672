import type { BodyOptions } from "../../../expressions/body.ts";
import { DeclaredType } from "../../../expressions/conversion/declared_type.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Template, type TemplateSignature } from "../../../instructions/components/template.ts";
import { TemplatePrologue } from "../../../instructions/components/template_prologue.ts";
import type { Mode, TemplateRule } from "../../../instructions/rules/mode.ts";
import type { Pattern } from "../../../instructions/rules/pattern.ts";
import { groupedBy } from "../../../model/collections/grouped.ts";
import { INITIAL_TEMPLATE } from "../../../model/names/reserved_names.ts";
import { later } from "../../../model/recipe.ts";
import { Kinds } from "../../../model/types/item_type.ts";
import { NameTest, NodeType } from "../../../model/types/node_type.ts";
import { ANY_ITEM, SequenceType } from "../../../model/types/sequence_type.ts";
import { Claim } from "../../../streaming/analysis/claims.ts";
import { templateRule } from "../../../streaming/analysis/guarantees.ts";
import type { Attribute } from "../../attributes/attribute.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { defaultModeOf, modeNamed, Modes } from "../../packages/modes.ts";
import { standalonePattern } from "../../standalone_pattern.ts";
import { checkStreamability } from "../../streamability.ts";
import { tracedComponent } from "../../tracing.ts";
import { readContextItem } from "../calls/context_item.ts";
import type { ParamElement } from "../calls/param.ts";

/** Whether the element names in a mode's patterns stand for schema declarations, strictly or laxly (XSLT 6.6.3). */
function declarationsOf({ properties: { typed } }: Mode): "strict" | "lax" | undefined {
  return typeof typed === "string" ? typed : undefined;
}

/** `xsl:template`: a named template, a template rule, or both. */
export class TemplateElement extends Declaration {
  private template!: Template;
  private pattern: Pattern | undefined = undefined;
  private priority: number | undefined = undefined;
  private modes: readonly Mode[] | "all" = [];

  override get contentModel(): string {
    return this.component?.isAbstract ? "context-item? param*" : "context-item? param* %";
  }

  protected override get isDeferrable(): boolean {
    return true;
  }

  /** Whether it is a rule of a streamable mode. */
  get isStreamable(): boolean {
    return this.modes !== "all" && this.modes.some((mode) => Claim.of(mode));
  }

  private get streamableModes(): Mode[] {
    const modes = this.modes === "all" ? this.package.part(Modes).own() : this.modes;
    return modes.filter((mode) => Claim.of(mode));
  }

  override declare(attributes: AttributeReader): void {
    const name = attributes.optional("name");
    const match = attributes.optional("match");
    const identifier = name ?? match;
    if (!identifier) throw this.error("XTSE0500", "xsl:template needs a match attribute or a name attribute");
    for (const needless of [...match ? [] : ["mode", "priority"], ...name ? [] : ["visibility"]]) {
      if (!attributes.optional(needless)) continue;
      const description = `xsl:template cannot have a ${needless} without a ${match ? "name" : "match"}`;
      this.tolerate(this.error("XTSE0500", description), "It is ignored");
    }
    this.dropTextBeforeParameters();
    const heading = `template ${name ? "name" : "match"}="${identifier.token()}"`;
    this.template = new Template(heading, this.location, later(() => this.readSignature()));
    if (!name) return;
    const qname = name.qname().key === INITIAL_TEMPLATE.key ? name.qname() : name.declaredName();
    if (this.declareComponent("template", qname, this.template).isAbstract && match) {
      throw this.error("XTSE0010", "An abstract template cannot have a match attribute");
    }
  }

  override prepareAttributes(attributes: AttributeReader): void {
    attributes.optional("as")?.sequenceType();
    const match = attributes.optional("match");
    if (!match) return;
    this.pattern = match.pattern();
    this.priority = this.readOrTolerate(() => attributes.optional("priority")?.decimal("XTSE0530"));
    this.modes = this.readModes(attributes.optional("mode"));
  }

  override install(): void {
    if (this.component?.isAbstract) return;
    const { template, pattern } = this;
    template.body = this.body(template.heading, () => this.compileBody());
    if (!pattern) return;
    // A run trusts a mode's streamable flag, so the lazy option cannot put off the analysis of the mode's rules.
    if (this.streamableModes.length > 0) template.body();
    this.noteNames(pattern);
    if (this.modes === "all") return this.addRules(pattern, [this.package.part(Modes).commonRules]);
    for (const [typed, modes] of groupedBy(this.modes, declarationsOf)) {
      this.addRules(
        typed ? this.attributes.required("match").patternInMode(typed) : pattern,
        modes.map(({ rules }) => rules),
      );
    }
  }

  /**
   * Adds a template rule for each alternative of a pattern.
   * @param pattern The pattern as the modes read it. The default priorities are those of the pattern as it is written.
   */
  private addRules(pattern: Pattern, ruleLists: readonly TemplateRule[][]): void {
    const { template, precedence } = this;
    const { lowestImported } = this.module.level;
    const modes = this.package.part(Modes);
    const matcherOf = standalonePattern(pattern, this);
    const order = modes.nextOrder();
    for (const [i, alternative] of pattern.alternatives.entries()) {
      const rule: TemplateRule = {
        template,
        itemType: alternative.itemType,
        isTypeTest: alternative.isTypeTest,
        matcher: matcherOf(alternative),
        precedence,
        lowestImported,
        priority: this.priority ?? this.pattern!.alternatives[i].priority,
        order: this.priority === undefined ? modes.nextOrder() : order,
      };
      for (const rules of ruleLists) rules.push(rule);
    }
  }

  /** libxslt drops the text that stands before a parameter. */
  private dropTextBeforeParameters(): void {
    const last = this.children.findLastIndex((child) => child.isXslt("param"));
    if (last < 1 || !this.dialect.toleratesMistakes) return;
    this.children = this.children.filter((child, i) =>
      i > last || !child.isText ||
      !this.tolerate(child.error("XTSE0010", "Text cannot come before xsl:param"), "It is ignored")
    );
  }

  /** Records what a run needs in order to warn of a namespace of the source that the rules overlook. */
  private noteNames({ alternatives }: Pattern): void {
    const { unqualifiedRules, mentionedNamespaces } = this.package;
    const mention = (uri: string): void => {
      if (uri !== "" && !mentionedNamespaces.has(uri)) mentionedNamespaces.set(uri, this.location);
    };
    for (const uri of this.node.namespaces.bindings.values()) mention(uri);
    mention(this.standard.xpathDefaultNamespace);
    for (const { itemType } of alternatives) {
      const { uri, local } = itemType instanceof NodeType && itemType.kinds === Kinds.ELEMENT
        ? itemType.name
        : NameTest.ANY;
      if (uri) mention(uri);
      else if (uri === "" && local && !unqualifiedRules.has(local)) unqualifiedRules.set(local, this.location);
    }
  }

  private readSignature(): TemplateSignature {
    const [contextItem] = this.childrenNamed("context-item");
    return {
      parameters: this.childrenNamed<ParamElement>("param").map(({ parameter }) => parameter),
      result: this.attributes.optional("as")?.sequenceType() ?? SequenceType.ANY,
      contextItem: contextItem ? readContextItem(contextItem) : { use: "optional", type: ANY_ITEM },
    };
  }

  private readModes(attribute: Attribute | undefined): Mode[] | "all" {
    const modes = this.package.part(Modes);
    if (!attribute) return [modes.forRules(defaultModeOf(this), this)];
    const tokens = attribute.tokens();
    if (tokens.length === 0 || (tokens.length > 1 && tokens.includes("#all")) || new Set(tokens).size < tokens.length) {
      throw attribute.invalid(`"#all" alone, or a list of different modes`, "XTSE0550");
    }
    if (tokens[0] !== "#all") {
      const named = tokens.map((token) => modes.forRules(modeNamed(token, attribute, this, "XTSE0550"), this));
      return [...new Set(named)];
    }
    if (this.isOverride) throw this.error("XTSE3440", "A template rule in xsl:override cannot be in #all modes");
    return "all";
  }

  private compileBody(): [Expression, BodyOptions] {
    const { heading, signature: { result, contextItem } } = this.template;
    const parameters = this.childrenNamed<ParamElement>("param").map((param) => param.compileParameter());
    const isOnlyRule = !this.component && contextItem.type === ANY_ITEM &&
      (this.modes === "all" || !this.modes.some(declarationsOf));
    // The declared type is applied inside the prologue, where it can be pushed into each branch, so that a recursive
    // call stays in tail position.
    const required = { type: result, subject: `The result of the ${heading}`, code: "XTTE0505" };
    const instructions = tracedComponent(this, this.sequenceConstructor(), "template", heading);
    const content = new DeclaredType(instructions, required).at(this.location);
    const body = new TemplatePrologue(contextItem, parameters, content);
    const { pattern } = this;
    if (pattern) checkStreamability(this, heading, this.streamableModes, templateRule(pattern, body));
    return [body, { focus: pattern && isOnlyRule ? pattern.itemType : contextItem.type, tailCalls: true }];
  }
}

import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { ForEachGroup, type KeyGrouping, type PatternGrouping } from "../../../instructions/control/for_each_group.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { StyleElement } from "../../style_element.ts";
import type { SortElement } from "./sort.ts";
import { TemplateElement } from "../declarations/template.ts";

const METHODS = ["group-by", "group-adjacent", "group-starting-with", "group-ending-with"] as const;

/** `xsl:for-each-group` (XSLT 14.1). */
export class ForEachGroupElement extends StyleElement {
  private select!: Expression;
  private grouping!: KeyGrouping | PatternGrouping;

  override get contentModel(): string {
    return "sort* %";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.required("select").expression();
    const [method, rival] = METHODS.filter((name) => attributes.has(name));
    if (!method || rival) throw this.error("XTSE1080", `${this.name} needs exactly one of ${METHODS.join(", ")}`);
    const criterion = attributes.required(method);
    const composite = attributes.optional("composite");
    const collation = attributes.optional("collation");
    if (method === "group-by" || method === "group-adjacent") {
      this.grouping = {
        method,
        key: criterion.expression(),
        composite: composite?.boolean() ?? false,
        collation: collation?.valueTemplate() ?? new Literal(this.standard.defaultCollation),
        baseUri: this.standard.baseUri,
      };
      return;
    }
    const misplaced = composite ?? collation;
    if (misplaced) {
      throw misplaced.error("XTSE1090", `The ${misplaced.name} attribute needs group-by or group-adjacent`);
    }
    this.grouping = { method, pattern: criterion.pattern() };
  }

  override compile(): Expression {
    const sortKeys = this.childrenNamed<SortElement>("sort").map((sort) => sort.sortKey());
    return new ForEachGroup(this.select, this.grouping, sortKeys, this.sequenceConstructor(), this.isStreamable);
  }

  private get isStreamable(): boolean {
    for (let ancestor = this.parent; ancestor; ancestor = ancestor.parent) {
      if (ancestor instanceof TemplateElement) return ancestor.isStreamable;
      if (ancestor.isXslt() && ancestor.attributes.optional("streamable")?.boolean()) return true;
    }
    return false;
  }
}

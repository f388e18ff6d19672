import type { Expression } from "../../../expressions/expression.ts";
import { NamespaceNode } from "../../../instructions/constructors/namespace_node.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { compileSimpleContent, readSelect } from "../../attributes/select_or_content.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:namespace` (XSLT 11.7). */
export class NamespaceElement extends StyleElement {
  private prefix!: Expression;
  private select: Expression | undefined;

  override prepareAttributes(attributes: AttributeReader): void {
    this.prefix = attributes.required("name").valueTemplate();
    this.select = readSelect(this, "XTSE0910");
  }

  override validate(): void {
    if (!this.select && !this.hasContent) {
      throw this.error("XTSE0910", `${this.name} needs a select attribute or content`);
    }
  }

  override compile(): Expression {
    return new NamespaceNode(this.prefix, compileSimpleContent(this, this.select));
  }
}

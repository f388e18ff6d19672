import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { AttributeNode } from "../../../instructions/constructors/attribute_node.ts";
import { ComputedName } from "../../../instructions/constructors/node_name.ts";
import type { Typing } from "../../../validation/xsd/typed_nodes/typing.ts";
import { Validation } from "../../../validation/xsd/typed_nodes/validation.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { compileSimpleContent, readSelect } from "../../attributes/select_or_content.ts";
import { readTyping } from "../../attributes/validation_attributes.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:attribute` (XSLT 11.3). */
export class AttributeElement extends StyleElement {
  private typing: Typing | undefined;
  private nodeName!: Expression;
  private select: Expression | undefined;
  private separator!: Expression;

  override prepareAttributes(attributes: AttributeReader): void {
    this.typing = readTyping(this);
    const name = attributes.required("name").valueTemplate();
    const namespace = attributes.optional("namespace")?.valueTemplate();
    this.nodeName = new ComputedName("attribute", name, namespace, this.node.namespaces, this.dialect.borrowsPrefixes)
      .at(this.location);
    this.select = readSelect(this, "XTSE0840", false);
    this.separator = attributes.optional("separator")?.valueTemplate() ?? new Literal(this.select ? " " : "");
  }

  override compile(): Expression {
    const validation = this.typing instanceof Validation ? this.typing : undefined;
    return new AttributeNode(this.nodeName, compileSimpleContent(this, this.select, this.separator), validation);
  }
}

import { asText, ValueAsTextNode } from "../../../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { CopyOf } from "../../../instructions/constructors/copy_of.ts";
import type { Typing } from "../../../validation/xsd/typed_nodes/typing.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readTyping } from "../../attributes/validation_attributes.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:copy-of` (XSLT 11.9.2). */
export class CopyOfElement extends StyleElement {
  private typing: Typing | undefined;
  private select!: Expression;
  private copyNamespaces = true;
  private copiesAccumulators = false;

  override get contentModel(): string {
    return "";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.required("select").expression();
    this.copyNamespaces = attributes.optional("copy-namespaces")?.boolean() ?? true;
    this.copiesAccumulators = attributes.optional("copy-accumulators")?.boolean() ?? false;
    this.typing = readTyping(this);
  }

  override compile(): Expression {
    const { copyNamespaces, copiesAccumulators, standard: { baseUri } } = this;
    const { dialect } = this;
    const select = dialect.xslt1Values ? new ValueAsTextNode(asText(this.select, dialect)) : this.select;
    return new CopyOf(select, { copyNamespaces, copiesAccumulators, baseUri, typing: this.typing });
  }
}

import type { Expression } from "../../expressions/expression.ts";
import { CopyOf } from "../../instructions/copy_of.ts";
import type { AttributeReader } from "../attribute_reader.ts";
import { StyleElement } from "../style_element.ts";
import { readValidation } from "../validation.ts";

/** `xsl:copy-of` (XSLT 11.9.2). */
export class CopyOfElement extends StyleElement {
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
    readValidation(this);
  }

  override compile(): Expression {
    const { copyNamespaces, copiesAccumulators, standard: { baseUri } } = this;
    return new CopyOf(this.select, { copyNamespaces, copiesAccumulators, baseUri });
  }
}

import type { Expression } from "../../expressions/expression.ts";
import { CopyOf } from "../../instructions/copy_of.ts";
import type { AttributeReader } from "../attribute_reader.ts";
import { StyleElement } from "../style_element.ts";
import { readValidation } from "../validation.ts";

/** `xsl:copy-of` (XSLT 11.9.2). */
export class CopyOfElement extends StyleElement {
  private select!: Expression;
  private copyNamespaces = true;

  override get contentModel(): string {
    return "";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.required("select").expression();
    this.copyNamespaces = attributes.optional("copy-namespaces")?.boolean() ?? true;
    attributes.optional("copy-accumulators")?.boolean();
    readValidation(this);
  }

  override compile(): Expression {
    return new CopyOf(this.select, { copyNamespaces: this.copyNamespaces, baseUri: this.standard.baseUri });
  }
}

import type { Expression } from "../../expressions/expression.ts";
import { DocumentNode } from "../../instructions/constructors/document_node.ts";
import { readValidation } from "../attributes/validation_attributes.ts";
import { StyleElement } from "../style_element.ts";

/** `xsl:document` (XSLT 11.5). */
export class DocumentElement extends StyleElement {
  override prepareAttributes(): void {
    readValidation(this);
  }

  override compile(): Expression {
    return new DocumentNode(this.sequenceConstructor(), this.standard.baseUri);
  }
}

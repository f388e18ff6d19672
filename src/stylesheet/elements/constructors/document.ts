import type { Expression } from "../../../expressions/expression.ts";
import { DocumentNode } from "../../../instructions/constructors/document_node.ts";
import type { Typing } from "../../../validation/xsd/typed_nodes/typing.ts";
import { readTyping } from "../../attributes/validation_attributes.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:document` (XSLT 11.5). */
export class DocumentElement extends StyleElement {
  private typing: Typing | undefined;

  override prepareAttributes(): void {
    this.typing = readTyping(this);
  }

  override compile(): Expression {
    return new DocumentNode(this.sequenceConstructor(), this.standard.baseUri, this.typing);
  }
}

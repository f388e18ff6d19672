import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { simpleContent } from "../../../instructions/constructors/simple_content.ts";
import { ValueOf } from "../../../instructions/constructors/value_of.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:text` (XSLT 11.4.2). */
export class TextElement extends StyleElement {
  private disableEscaping = false;

  override get contentModel(): string {
    return "#text*";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.disableEscaping = attributes.optional("disable-output-escaping")?.boolean() ?? false;
  }

  override compile(): Expression {
    const content = this.sequenceConstructor();
    const text = content instanceof ValueOf ? content.text.expression : simpleContent(content, new Literal(""));
    return new ValueOf(text, this.disableEscaping, this.standard.backwardsCompatible);
  }
}

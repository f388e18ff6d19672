import { asText } from "../../../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { simpleContent } from "../../../instructions/constructors/simple_content.ts";
import { ValueOf } from "../../../instructions/constructors/value_of.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readSelect } from "../../attributes/select_or_content.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:value-of` (XSLT 11.4.3). */
export class ValueOfElement extends StyleElement {
  private select: Expression | undefined;
  private separator: Expression | undefined;
  private disableEscaping = false;

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = readSelect(this, "XTSE0870", false);
    this.separator = attributes.optional("separator")?.valueTemplate();
    this.disableEscaping = attributes.optional("disable-output-escaping")?.boolean() ?? false;
  }

  override compile(): Expression {
    const { select, separator } = this;
    const firstItemOnly = this.standard.backwardsCompatible && select !== undefined && separator === undefined;
    const text = simpleContent(
      select ? asText(select, this.dialect) : this.sequenceConstructor(),
      separator ?? new Literal(select ? " " : ""),
      firstItemOnly,
    );
    return new ValueOf(text.at(this.location), this.disableEscaping, this.standard.backwardsCompatible);
  }
}

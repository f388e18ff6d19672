import { Choose } from "../../../expressions/control/choose.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { StyleElement } from "../../style_element.ts";
import { tracedBranch } from "../../tracing.ts";

/** `xsl:if` (XSLT 8.1). */
export class IfElement extends StyleElement {
  private test!: Expression;

  override prepareAttributes(attributes: AttributeReader): void {
    this.test = attributes.required("test").expression();
  }

  override compile(): Expression {
    return new Choose([{ test: this.test, action: tracedBranch(this, this) }], new Literal());
  }
}

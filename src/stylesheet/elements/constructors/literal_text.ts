import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { ValueOf } from "../../../instructions/constructors/value_of.ts";
import { locationOf } from "../../../model/tree/node_properties.ts";
import { parseValueTemplate } from "../../attributes/value_template.ts";
import { ElementSite } from "../../scope/site.ts";
import { type Placement, StyleElement } from "../../style_element.ts";

/** A text node of the stylesheet, which under `expand-text` is a value template. */
export class LiteralText extends StyleElement {
  /** The string that it gives, once prepared. */
  value!: Expression;

  constructor(placement: Placement, readonly text: string) {
    super(placement);
  }

  override prepareAttributes(): void {
    const { text, node } = this;
    this.value = this.standard.expandText
      ? parseValueTemplate(text, new ElementSite(this), (offset) => locationOf(node, offset), false)
      : new Literal(text);
  }

  override compile(): Expression {
    return new ValueOf(this.value);
  }
}

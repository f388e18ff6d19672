import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { ValueOf } from "../../instructions/value_of.ts";
import { locationOf } from "../../model/node_properties.ts";
import { ElementSite } from "../site.ts";
import { type Placement, StyleElement } from "../style_element.ts";
import { parseValueTemplate } from "../value_template.ts";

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

import type { Expression } from "../../../expressions/expression.ts";
import { WherePopulated } from "../../../instructions/control/conditional_content.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:where-populated` (XSLT 8.4.1). */
export class WherePopulatedElement extends StyleElement {
  override compile(): Expression {
    return new WherePopulated(this.sequenceConstructor());
  }
}

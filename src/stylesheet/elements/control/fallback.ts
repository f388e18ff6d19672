import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:fallback`. It does nothing, unless its parent is unknown and compiles its content. */
export class FallbackElement extends StyleElement {
  override compile(): Expression {
    return new Literal();
  }
}

import type { Expression } from "../../expressions/expression.ts";
import { StyleElement } from "../style_element.ts";

/** `xsl:fork` (XSLT 16.1). Without streaming, it is a sequence constructor. */
export class ForkElement extends StyleElement {
  override get contentModel(): string {
    const groups = this.childrenNamed("for-each-group").length > 0;
    return groups ? "fallback* for-each-group fallback*" : "(sequence|fallback)*";
  }

  override compile(): Expression {
    return this.sequenceConstructor();
  }
}

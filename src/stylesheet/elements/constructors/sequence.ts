import type { Expression } from "../../../expressions/expression.ts";
import { readSelect } from "../../attributes/select_or_content.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:sequence` (XSLT 11.10). */
export class SequenceElement extends StyleElement {
  private select: Expression | undefined;

  override prepareAttributes(): void {
    this.select = readSelect(this, "XTSE3185");
  }

  override compile(): Expression {
    return this.select ?? this.sequenceConstructor();
  }
}

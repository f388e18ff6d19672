import type { Expression } from "../../../expressions/expression.ts";
import { readSelect } from "../../attributes/select_or_content.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:perform-sort` (XSLT 13.2). */
export class PerformSortElement extends StyleElement {
  private select: Expression | undefined;

  override get contentModel(): string {
    return "sort+ %";
  }

  override prepareAttributes(): void {
    this.select = readSelect(this, "XTSE1040");
  }

  override compile(): Expression {
    return this.sorted(this.select ?? this.sequenceConstructor());
  }
}

import type { Expression } from "../../../expressions/expression.ts";
import { NextMatch } from "../../../instructions/rules/next_match.ts";
import { StyleElement } from "../../style_element.ts";
import { compileWithParams } from "./with_param.ts";

/** `xsl:apply-imports` (XSLT 6.8). */
export class ApplyImportsElement extends StyleElement {
  override get contentModel(): string {
    return "with-param*";
  }

  override validate(): void {
    for (let ancestor = this.parent; ancestor; ancestor = ancestor.parent) {
      if (!ancestor.parent?.isXslt("override") || !ancestor.attributes.has("match")) continue;
      throw this.error("XTSE3460", "A template rule in xsl:override must use xsl:next-match, not xsl:apply-imports");
    }
  }

  override compile(): Expression {
    return new NextMatch("apply-imports", compileWithParams(this));
  }
}

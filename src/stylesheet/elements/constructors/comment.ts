import type { Expression } from "../../../expressions/expression.ts";
import { CommentNode } from "../../../instructions/constructors/comment_node.ts";
import { compileSimpleContent, readSelect } from "../../attributes/select_or_content.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:comment` (XSLT 11.8). */
export class CommentElement extends StyleElement {
  private select: Expression | undefined;

  override prepareAttributes(): void {
    this.select = readSelect(this, "XTSE0940", false);
  }

  override compile(): Expression {
    return new CommentNode(compileSimpleContent(this, this.select));
  }
}

import type { Expression, Pusher } from "../../expressions/expression.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { COMMENT } from "../../model/tree/columns.ts";
import { NodeConstructor } from "./node_constructor.ts";
import { stringOf } from "./simple_content.ts";

/** `xsl:comment` (XSLT 11.8). */
export class CommentNode extends NodeConstructor {
  declare private readonly value: Operand;

  /** @param value Gives one string. */
  constructor(value: Expression) {
    super(COMMENT);
    this.value = this.operand(value, ABSORBED);
  }

  override elaboratePush(): Pusher {
    const value = stringOf(this.value);
    return (context, out) => out.comment(value(context).replace(/-(?=-|$)/g, "- "));
  }
}

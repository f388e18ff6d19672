import type { Evaluator, Expression, Pusher } from "../expressions/expression.ts";
import type { Operand } from "../expressions/operand.ts";
import { TEXT } from "../model/columns.ts";
import type { XdmNode } from "../model/node.ts";
import { leafNode } from "../model/small_trees.ts";
import { NodeConstructor } from "./node_constructor.ts";
import { fixedString, SimpleContent, stringOf } from "./simple_content.ts";

/** Makes a text node: `xsl:value-of`, `xsl:text` and text in a sequence constructor (XSLT 11.4). */
export class ValueOf extends NodeConstructor {
  readonly text: Operand;

  /** @param text Gives exactly one string. */
  constructor(text: Expression, readonly disableEscaping = false) {
    super(TEXT);
    this.text = this.operand(text);
  }

  override elaboratePush(): Pusher {
    const { expression } = this.text, { disableEscaping } = this, fixed = fixedString(expression);
    if (!disableEscaping && fixed !== undefined) return (_, out) => out.text(fixed);
    if (!disableEscaping && expression instanceof SimpleContent) return expression.elaborateTextNode();
    const text = stringOf(this.text);
    return disableEscaping ? (context, out) => out.rawText(text(context)) : (context, out) => out.text(text(context));
  }

  override elaborateSequence(): Evaluator<XdmNode> {
    const text = stringOf(this.text);
    return (context) => leafNode(TEXT, text(context));
  }

  override elaborateString(): Evaluator<string> {
    return stringOf(this.text);
  }
}

import type { Expression, Pusher } from "../../expressions/expression.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { PROCESSING_INSTRUCTION } from "../../model/tree/columns.ts";
import { NO_NAME } from "../../model/tree/small_trees.ts";
import { NamedNode } from "./named_node.ts";
import { nameOf } from "./node_name.ts";
import { stringOf } from "./simple_content.ts";

/** `xsl:processing-instruction` (XSLT 11.6). */
export class ProcessingInstructionNode extends NamedNode {
  declare private readonly value: Operand;

  /** `value` gives one string. */
  constructor(name: Expression, value: Expression, private readonly baseUri: string | undefined) {
    super(PROCESSING_INSTRUCTION, name);
    this.value = this.operand(value, ABSORBED);
  }

  override elaboratePush(): Pusher {
    const name = nameOf(this.name);
    const value = stringOf(this.value);
    const { baseUri } = this;
    return (context, out) => {
      const target = name(context);
      const text = value(context).replace(/^[ \t\n\r]+/, "").replaceAll("?>", "? >");
      if (target !== NO_NAME) out.processingInstruction(target, text, baseUri);
    };
  }
}

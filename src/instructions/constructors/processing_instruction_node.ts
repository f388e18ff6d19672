import type { Expression, Pusher } from "../../expressions/expression.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import type { QName } from "../../model/names/qname.ts";
import { PROCESSING_INSTRUCTION } from "../../model/tree/columns.ts";
import { NO_NAME } from "../../model/tree/small_trees.ts";
import { NodeConstructor } from "./node_constructor.ts";
import { fixedName, nameOf } from "./node_name.ts";
import { stringOf } from "./simple_content.ts";

/** `xsl:processing-instruction` (XSLT 11.6). */
export class ProcessingInstructionNode extends NodeConstructor {
  private readonly name: Operand;
  private readonly value: Operand;

  /** `name` gives one `xs:QName`, and `value` one string. */
  constructor(name: Expression, value: Expression, private readonly baseUri: string | undefined) {
    super(PROCESSING_INSTRUCTION);
    this.name = this.operand(name, ABSORBED);
    this.value = this.operand(value, ABSORBED);
  }

  protected override get fixedName(): QName | undefined {
    return fixedName(this.name);
  }

  override elaboratePush(): Pusher {
    const name = nameOf(this.name), value = stringOf(this.value), { baseUri } = this;
    return (context, out) => {
      const target = name(context), text = value(context).replace(/^[ \t\n\r]+/, "").replaceAll("?>", "? >");
      if (target !== NO_NAME) out.processingInstruction(target, text, baseUri);
    };
  }
}

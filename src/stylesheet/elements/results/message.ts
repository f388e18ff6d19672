import { block } from "../../../expressions/control/block.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { fixedString } from "../../../instructions/constructors/simple_content.ts";
import { type MessageCode, MessageInstruction } from "../../../instructions/results/message.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { StyleElement } from "../../style_element.ts";

/** What `xsl:message` and `xsl:assert` have in common: content from `select` and children, and an error code. */
export abstract class MessageSender extends StyleElement {
  private select: Expression | undefined;
  private errorCode: Expression | undefined;

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.optional("select")?.expression();
    this.errorCode = attributes.optional("error-code")?.valueTemplate();
  }

  protected compileMessage(terminate: Expression, fallback: MessageCode["fallback"]): Expression {
    const content = block([this.select ?? new Literal(), this.sequenceConstructor()]).at(this.location);
    return new MessageInstruction(content, terminate, {
      value: this.errorCode,
      namespaces: this.node.namespaces,
      fallback,
    }).at(
      this.location,
    );
  }
}

/** `xsl:message` (XSLT 23.1). */
export class MessageElement extends MessageSender {
  private terminate!: Expression;

  override prepareAttributes(attributes: AttributeReader): void {
    super.prepareAttributes(attributes);
    const terminate = attributes.optional("terminate");
    this.terminate = terminate?.valueTemplate() ?? new Literal("no");
    if (terminate && fixedString(this.terminate) === terminate.value) terminate.boolean();
  }

  override compile(): Expression {
    return this.compileMessage(this.terminate, "XTMM9000");
  }
}

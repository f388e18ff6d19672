import { Choose } from "../../../expressions/control/choose.ts";
import { TryCatch } from "../../../expressions/control/try_catch.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { BooleanOf } from "../../../expressions/operators/logic.ts";
import { NameTest } from "../../../model/types/node_type.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { MessageSender } from "./message.ts";

/** `xsl:assert` (XSLT 23.2). It does nothing unless the compilation enables assertions. */
export class AssertElement extends MessageSender {
  private test!: Expression;

  override prepareAttributes(attributes: AttributeReader): void {
    this.test = attributes.required("test").expression();
    super.prepareAttributes(attributes);
  }

  override compile(): Expression {
    if (!this.package.settings.assertions) return new Literal();
    // A test that raises an error counts as false.
    const holds = new TryCatch(new BooleanOf(this.test).at(this.location)).addCatchExpression(
      NameTest.ANY,
      new Literal(false),
    );
    return new Choose([{ test: holds, action: new Literal() }], this.compileMessage(new Literal("yes"), "XTMM9001"));
  }
}

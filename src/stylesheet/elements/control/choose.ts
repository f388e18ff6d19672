import { Choose } from "../../../expressions/control/choose.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Clause, StyleElement } from "../../style_element.ts";
import { tracedBranch } from "../../tracing.ts";

/** `xsl:choose` (XSLT 8.2). */
export class ChooseElement extends StyleElement {
  override get contentModel(): string {
    return "when+ otherwise?";
  }

  override compile(): Expression {
    const branches = this.childrenNamed<WhenElement>("when").map((when) => ({
      test: when.test,
      action: tracedBranch(when, this),
    }));
    const [otherwise] = this.childrenNamed("otherwise");
    return new Choose(branches, otherwise ? tracedBranch(otherwise, this) : new Literal());
  }
}

/** `xsl:when`. */
export class WhenElement extends Clause {
  test!: Expression;

  override prepareAttributes(attributes: AttributeReader): void {
    this.test = attributes.required("test").expression();
  }
}

/** `xsl:otherwise`. */
export class OtherwiseElement extends Clause {}

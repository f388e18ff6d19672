import { ForEach } from "../../expressions/control/for_each.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { AttributeReader } from "../attributes/attribute_reader.ts";
import { StyleElement } from "../style_element.ts";

/** `saxon:threads`, which changes no result. */
const THREADS = "Q{http://saxon.sf.net/}threads";

/** `xsl:for-each` (XSLT 7.1). */
export class ForEachElement extends StyleElement {
  private select!: Expression;
  private separator: Expression | undefined;

  override get contentModel(): string {
    return "sort* %";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.required("select").expression();
    if (this.standard.version4) this.separator = attributes.optional("separator")?.valueTemplate();
    attributes.optional(THREADS)?.valueTemplate();
  }

  override compile(): Expression {
    const Loop = this.package.settings.expressions?.ForEach ?? ForEach;
    return new Loop(this.sorted(this.select), this.sequenceConstructor(), this.separator);
  }
}

import type { Expression } from "../../../expressions/expression.ts";
import { Fork } from "../../../instructions/control/fork.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:fork` (XSLT 16.1). */
export class ForkElement extends StyleElement {
  override get contentModel(): string {
    const groups = this.childrenNamed("for-each-group").length > 0;
    return groups ? "fallback* for-each-group fallback*" : "(sequence|fallback)*";
  }

  override compile(): Expression {
    const branches = [...this.childrenNamed("sequence"), ...this.childrenNamed("for-each-group")];
    return new Fork(branches.map((branch) => branch.compile().at(branch.location)));
  }
}

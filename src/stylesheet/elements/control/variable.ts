import type { Expression } from "../../../expressions/expression.ts";
import { Variable } from "../../../expressions/variable.ts";
import { Binding } from "../../scope/binding.ts";
import { StyleElement } from "../../style_element.ts";

/** A local `xsl:variable`. It compiles to its value; its sequence constructor does the binding. */
export class VariableElement extends StyleElement {
  private binding!: Binding;
  private variable: Variable | undefined;

  override prepareAttributes(): void {
    this.binding = new Binding(this);
    this.variable = new Variable(this.binding.name, this.binding.type);
    this.binding.prepareValue();
    const isStatic = this.attributes.optional("static");
    if (isStatic?.boolean()) throw isStatic.error("XTSE0090", "Only a global variable can be static");
  }

  override get boundVariable(): Variable | undefined {
    return this.variable;
  }

  override compile(): Expression {
    return this.binding.compileValue();
  }
}

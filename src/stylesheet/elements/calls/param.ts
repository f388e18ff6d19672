import { Variable } from "../../../expressions/variable.ts";
import type { TemplateParameter } from "../../../instructions/components/template.ts";
import type { DefaultedParameter } from "../../../instructions/components/template_prologue.ts";
import { SequenceType } from "../../../model/types/sequence_type.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { LooseEnds } from "../../likely_mistakes.ts";
import { Binding } from "../../scope/binding.ts";
import { Clause } from "../../style_element.ts";

/** An `xsl:param` of a template or of `xsl:iterate` (XSLT 9.2). */
export class ParamElement extends Clause {
  private declared: { binding: Binding; parameter: TemplateParameter } | undefined = undefined;

  get binding(): Binding {
    return this.declare().binding;
  }

  /** The parameter as a call of the template sees it. A call may ask for this before this element is prepared. */
  get parameter(): TemplateParameter {
    return this.declare().parameter;
  }

  override get boundVariable(): Variable | undefined {
    return this.declared?.parameter.variable;
  }

  /** Whether it has no default value that could fit its type. */
  get isMandatory(): boolean {
    const { required, type } = this.parameter;
    return required || (!this.binding.hasValue && !type.allowsZero);
  }

  override prepareAttributes(attributes: AttributeReader): void {
    const { binding, parameter: { required, tunnel } } = this;
    const parent = this.parent!;
    // With the `lazy` option, a bad type may have been reported while a call was compiled. It is parsed again, since it
    // must still stop this template.
    if (!binding.type) attributes.optional("as")?.sequenceType();
    binding.prepareValue();
    this.package.part(LooseEnds).noteParameter(binding.name, this, tunnel);
    if (attributes.optional("static")?.boolean()) throw this.error("XTSE0020", "Only a global parameter can be static");
    if (required && binding.hasValue) throw this.error("XTSE0010", "A required parameter cannot have a default value");
    if (parent.isXslt("iterate") && (required || tunnel)) {
      throw this.error("XTSE0020", "A parameter of xsl:iterate cannot be required or a tunnel parameter");
    }
    const namesake = parent.children.find((sibling) =>
      sibling instanceof ParamElement && sibling.boundVariable?.name.key === binding.name.key
    );
    if (namesake === this) return;
    const error = this.error("XTSE0580", `${parent.name} has two parameters named $${binding.name}`);
    if (this.tolerate(error, "That is an error if it is reached")) parent.fault = error;
  }

  /** The parameter with its default value. */
  compileParameter(): DefaultedParameter {
    return { ...this.parameter, fallback: this.isMandatory ? undefined : this.binding.compileUnconverted() };
  }

  private declare(): { binding: Binding; parameter: TemplateParameter } {
    if (this.declared) return this.declared;
    const binding = new Binding(this);
    const { name, type = SequenceType.ANY } = binding;
    const [tunnel, required] = ["tunnel", "required"].map((flag) => this.attributes.optional(flag)?.boolean() ?? false);
    const parameter = { variable: new Variable(name, type), type, tunnel, required, location: this.location };
    return this.declared = { binding, parameter };
  }
}

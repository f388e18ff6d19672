import type { WithParam } from "../../../instructions/components/template_call.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { LooseEnds } from "../../likely_mistakes.ts";
import { Binding } from "../../scope/binding.ts";
import { Clause, type StyleElement } from "../../style_element.ts";

/** `xsl:with-param` (XSLT 9.10). */
export class WithParamElement extends Clause {
  binding!: Binding;
  tunnel = false;

  override prepareAttributes(attributes: AttributeReader): void {
    const binding = this.binding = new Binding(this);
    const parent = this.parent!;
    this.tunnel = attributes.optional("tunnel")?.boolean() ?? false;
    if (this.tunnel && (parent.isXslt("evaluate") || parent.isXslt("next-iteration"))) {
      throw this.error("XTSE0020", `A parameter of ${parent.name} cannot be a tunnel parameter`);
    }
    if (this.tunnel) this.package.part(LooseEnds).noteTunnelArgument(binding.name, this);
    binding.prepareValue();
    const namesake = parent.children.find((sibling) =>
      sibling instanceof WithParamElement && sibling.binding?.name.key === binding.name.key
    );
    if (namesake === this) return;
    const error = this.error("XTSE0670", `${parent.name} supplies the parameter $${binding.name} twice`);
    this.tolerate(error, "The last one counts");
  }
}

/** The parameters that an instruction passes to templates. */
export function compileWithParams(instruction: StyleElement): WithParam[] {
  const supplied = instruction.childrenNamed<WithParamElement>("with-param");
  return supplied.filter((param) =>
    param === supplied.findLast(({ binding }) => binding.name.key === param.binding.name.key)
  )
    .map(({ binding, tunnel }) => ({ name: binding.name, tunnel, value: binding.compileValue("XTTE0590") }));
}

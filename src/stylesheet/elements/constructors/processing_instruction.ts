import type { Expression } from "../../../expressions/expression.ts";
import { ComputedName } from "../../../instructions/constructors/node_name.ts";
import { ProcessingInstructionNode } from "../../../instructions/constructors/processing_instruction_node.ts";
import { Namespaces } from "../../../model/names/namespaces.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { compileSimpleContent, readSelect } from "../../attributes/select_or_content.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:processing-instruction` (XSLT 11.6). */
export class ProcessingInstructionElement extends StyleElement {
  private target!: Expression;
  private select: Expression | undefined;

  override prepareAttributes(attributes: AttributeReader): void {
    const name = attributes.required("name").valueTemplate();
    this.target = new ComputedName("processing instruction", name, undefined, Namespaces.NONE).at(this.location);
    this.select = readSelect(this, "XTSE0880", false);
  }

  override compile(): Expression {
    return new ProcessingInstructionNode(this.target, compileSimpleContent(this, this.select), this.standard.baseUri);
  }
}

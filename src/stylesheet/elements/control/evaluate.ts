import { DeclaredType } from "../../../expressions/conversion/declared_type.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { fixedString } from "../../../instructions/constructors/simple_content.ts";
import { Evaluate, type EvaluateParts } from "../../../instructions/control/evaluate.ts";
import { madeBy } from "../../../model/recipe.ts";
import type { SequenceType } from "../../../model/types/sequence_type.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { evaluateCompiler } from "../../scope/target_expression.ts";
import { StyleElement } from "../../style_element.ts";
import type { WithParamElement } from "../calls/with_param.ts";

/** `xsl:evaluate` (XSLT 10.4). */
export class EvaluateElement extends StyleElement {
  private parts!: Omit<EvaluateParts, "parameters">;
  private type: SequenceType | undefined;

  override get contentModel(): string {
    return "(with-param|fallback)*";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    const schemaAware = attributes.optional("schema-aware");
    this.type = attributes.optional("as")?.sequenceType();
    this.parts = {
      xpath: attributes.required("xpath").expression(),
      contextItem: attributes.optional("context-item")?.expression(),
      namespaceContext: attributes.optional("namespace-context")?.expression(),
      withParams: attributes.optional("with-params")?.expression(),
      baseUri: attributes.optional("base-uri")?.valueTemplate(),
      schemaAware: schemaAware?.valueTemplate(),
    };
    const template = this.parts.schemaAware;
    if (schemaAware && template && fixedString(template) === schemaAware.value) schemaAware.boolean();
  }

  override compile(): Expression {
    const parameters = this.childrenNamed<WithParamElement>("with-param")
      .map(({ binding }) => ({ name: binding.name, value: binding.compileValue("XTTE0590") }));
    const result = new Evaluate({ ...this.parts, parameters }, madeBy(evaluateCompiler, this.site, this.package)).at(
      this.location,
    );
    const { type } = this;
    return type ? new DeclaredType(result, { type, subject: "The result of xsl:evaluate" }) : result;
  }
}

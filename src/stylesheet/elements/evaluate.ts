import type { Expression } from "../../expressions/expression.ts";
import { Converted } from "../../instructions/converted.ts";
import { Evaluate, type EvaluateParts } from "../../instructions/evaluate.ts";
import { fixedString } from "../../instructions/simple_content.ts";
import type { SequenceType } from "../../model/sequence_type.ts";
import type { AttributeReader } from "../attribute_reader.ts";
import { StyleElement } from "../style_element.ts";
import { evaluateCompiler } from "../target_expression.ts";
import type { WithParamElement } from "./with_param.ts";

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
    if (schemaAware && fixedString(this.parts.schemaAware!) === schemaAware.value) schemaAware.boolean();
  }

  override compile(): Expression {
    const parameters = this.childrenNamed<WithParamElement>("with-param")
      .map(({ binding }) => ({ name: binding.name, value: binding.compileValue("XTTE0590") }));
    const result = new Evaluate({ ...this.parts, parameters }, evaluateCompiler(this)).at(this.location),
      { type } = this;
    return type ? new Converted(result, { type, subject: "The result of xsl:evaluate" }) : result;
  }
}

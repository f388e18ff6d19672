import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { DocumentNode } from "../../../instructions/constructors/document_node.ts";
import { fixedString } from "../../../instructions/constructors/simple_content.ts";
import { resultParameters } from "../../../instructions/results/parameter_sources.ts";
import { ResultDocumentInstruction } from "../../../instructions/results/result_document.ts";
import { later, madeBy } from "../../../model/recipe.ts";
import { Typing } from "../../../validation/xsd/typed_nodes/typing.ts";
import { PARAMETER_NAMES } from "../../../serialize/parameters/parameters.ts";
import type { Attribute } from "../../attributes/attribute.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readValidation } from "../../attributes/validation_attributes.ts";
import { CharacterMaps } from "../../packages/character_maps.ts";
import { OutputDefinitions } from "../../packages/output_definitions.ts";
import { StyleElement } from "../../style_element.ts";
import { readParameterAttribute, vendorAttributes, warnOfNextInChain } from "../declarations/output.ts";

/** `xsl:result-document` (XSLT 25.1). */
export class ResultDocumentElement extends StyleElement {
  private typing: Typing | undefined;
  private href!: Expression;
  private format: Expression | undefined;
  private parameterDocument: Expression | undefined;
  private characterMaps: Attribute | undefined;
  /** The value templates of the serialization attributes, by the name of the parameter. */
  private readonly templates = new Map<string, Expression>();

  override prepareAttributes(attributes: AttributeReader): void {
    this.href = attributes.optional("href")?.valueTemplate() ?? new Literal("");
    this.format = attributes.optional("format")?.valueTemplate();
    this.parameterDocument = attributes.optional("parameter-document")?.valueTemplate();
    this.characterMaps = attributes.optional("use-character-maps");
    warnOfNextInChain(this);
    // Only a result that is validated or stripped is built as a document. Any other is sent as it is made, and need not
    // be one.
    const validation = readValidation(this);
    this.typing = validation === "strip"
      ? this.package.schema && new Typing()
      : validation === "preserve"
      ? undefined
      : validation;
    for (const name of PARAMETER_NAMES) {
      const attribute = attributes.optional(name === "version" ? "output-version" : name);
      if (!attribute) continue;
      const template = attribute.valueTemplate();
      if (fixedString(template) === attribute.value) readParameterAttribute(name, attribute, this.node.namespaces);
      this.templates.set(name, template);
    }
    for (const it of vendorAttributes(attributes, this.dialect)) this.templates.set(it.name.key, it.valueTemplate());
  }

  override compile(): Expression {
    const { format, parameterDocument } = this;
    const definitions = this.package.part(OutputDefinitions);
    const parameters = madeBy(resultParameters, {
      names: [...this.templates.keys()],
      namespaces: this.node.namespaces,
      baseUri: this.standard.baseUri,
      hasFormat: format !== undefined,
      hasParameterDocument: parameterDocument !== undefined,
      characterMap: this.package.part(CharacterMaps).asParameters(this.characterMaps),
      definitions: later(() => definitions.merged),
    });
    const attributes = [...this.templates.values(), format, parameterDocument].filter((each) => each !== undefined);
    this.package.writesDocuments = true;
    const { typing, location } = this;
    const body = this.sequenceConstructor();
    const content = typing ? new DocumentNode(body, this.standard.baseUri, typing).at(location) : body;
    return new ResultDocumentInstruction(this.href, attributes, parameters, content).at(this.location);
  }
}

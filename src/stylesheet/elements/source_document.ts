import { ForEach } from "../../expressions/control/for_each.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { Applicable } from "../../instructions/components/accumulator.ts";
import { SourceDocument } from "../../instructions/control/source_document.ts";
import type { AttributeReader } from "../attributes/attribute_reader.ts";
import { readStreamable } from "../attributes/streamable.ts";
import { readValidation } from "../attributes/validation_attributes.ts";
import { StyleElement } from "../style_element.ts";
import { readUseAccumulators } from "./accumulator.ts";

/** `xsl:source-document` (XSLT 18.1). */
export class SourceDocumentElement extends StyleElement {
  private href!: Expression;
  private accumulators: Applicable = [];

  override prepareAttributes(attributes: AttributeReader): void {
    this.href = attributes.required("href").valueTemplate();
    this.accumulators = readUseAccumulators(this);
    readStreamable(this);
    readValidation(this);
  }

  override compile(): Expression {
    const document = new SourceDocument(this.href, this.standard.baseUri, this.package, this.accumulators);
    return new ForEach(document.at(this.location), this.sequenceConstructor());
  }
}

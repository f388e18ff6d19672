import type { Expression } from "../../../expressions/expression.ts";
import { SourceDocument, type SourceReading } from "../../../instructions/control/source_document.ts";
import { sourceDocument } from "../../../streaming/analysis/guarantees.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readStreamable } from "../../attributes/streamable.ts";
import { readValidation } from "../../attributes/validation_attributes.ts";
import { checkStreamability, relyOnAccumulators } from "../../streamability.ts";
import { StyleElement } from "../../style_element.ts";
import { readUseAccumulators } from "../declarations/accumulator.ts";

/** Reads the attributes that `xsl:source-document` and `xsl:merge-source` share. */
export function readSourceReading(element: StyleElement): SourceReading {
  const applicable = readUseAccumulators(element);
  const streamable = readStreamable(element);
  const mode = readValidation(element);
  const validation = typeof mode === "object" ? mode : undefined;
  const stripsTypes = mode === "strip" || element.package.stripsTypes;
  element.package.streamsDocuments ||= streamable;
  return {
    baseUri: element.standard.baseUri,
    reader: element.package,
    applicable,
    streamable,
    validation,
    stripsTypes,
  };
}

/** `xsl:source-document` (XSLT 18.1). */
export class SourceDocumentElement extends StyleElement {
  private href!: Expression;
  private reading!: SourceReading;

  override prepareAttributes(attributes: AttributeReader): void {
    this.href = attributes.required("href").valueTemplate();
    this.reading = readSourceReading(this);
  }

  override compile(): Expression {
    const { reading } = this;
    const body = this.sequenceConstructor();
    checkStreamability(this, "xsl:source-document", [reading], sourceDocument(body));
    relyOnAccumulators(this, reading, reading.applicable);
    return new SourceDocument(this.href, body, reading);
  }
}

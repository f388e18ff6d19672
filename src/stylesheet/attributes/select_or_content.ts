/** What the elements share whose value comes either from a `select` attribute or from their content. */
import { asText } from "../../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { DocumentNode } from "../../instructions/constructors/document_node.ts";
import { simpleContent } from "../../instructions/constructors/simple_content.ts";
import type { StyleElement } from "../style_element.ts";

/**
 * Reads the `select` attribute. `code` is the error for an element that has content as well.
 * @param allowsFallback Whether `xsl:fallback` may stand beside the attribute.
 */
export function readSelect(element: StyleElement, code: string, allowsFallback = true): Expression | undefined {
  const select = element.attributes.optional("select");
  if (select && (allowsFallback ? element.hasContent : element.children.length > 0)) {
    const error = element.error(code, `${element.name} cannot have both a select attribute and content`);
    // In XSLT 1.0 only xsl:value-of and xsl:sort have a select attribute here, and libxslt then ignores their content.
    if (!element.isXslt("value-of") && !element.isXslt("sort")) element.report(error);
    else if (element.tolerate(error, "The content is ignored")) element.children = [];
  }
  return select?.expression();
}

/** The string value of the node that an element makes: its `select`, or else its content, joined by the separator. */
export function compileSimpleContent(
  element: StyleElement,
  select: Expression | undefined,
  separator: Expression = new Literal(" "),
): Expression {
  const content = select ? asText(select, element.dialect) : element.sequenceConstructor();
  // XSLT 1.0 puts no spaces between the nodes that make a comment or a processing instruction.
  const isJoined = !select && element.dialect.xslt1Values && !element.isXslt("attribute");
  return simpleContent(isJoined ? new DocumentNode(content, undefined) : content, separator).at(element.location);
}

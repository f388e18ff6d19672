/** What the elements share whose value comes either from a `select` attribute or from their content. */
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { simpleContent } from "../../instructions/constructors/simple_content.ts";
import type { StyleElement } from "../style_element.ts";

/**
 * Reads the `select` attribute. `code` is the error for an element that has content as well.
 * @param allowsFallback Whether `xsl:fallback` may stand beside the attribute.
 */
export function readSelect(element: StyleElement, code: string, allowsFallback = true): Expression | undefined {
  const select = element.attributes.optional("select");
  if (select && (allowsFallback ? element.hasContent : element.children.length > 0)) {
    element.report(element.error(code, `${element.name} cannot have both a select attribute and content`));
  }
  return select?.expression();
}

/** The string value of the node that an element makes: its `select`, or else its content, joined by the separator. */
export function compileSimpleContent(
  element: StyleElement,
  select: Expression | undefined,
  separator: Expression = new Literal(" "),
): Expression {
  return simpleContent(select ?? element.sequenceConstructor(), separator).at(element.location);
}

/** The text of assertions, diagnostics and properties, compiled to the content of SVRL's `text`. */
import { block } from "../expressions/control/block.ts";
import { Let } from "../expressions/control/let.ts";
import { asText } from "../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { simpleContent } from "../instructions/constructors/simple_content.ts";
import { ValueOf } from "../instructions/constructors/value_of.ts";
import { XML_LANG, XML_SPACE } from "../model/names/qname.ts";
import { TEXT } from "../model/tree/columns.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { isWhitespace } from "../model/whitespace.ts";
import { Attribute } from "../stylesheet/attributes/attribute.ts";
import type { AttributeReader } from "../stylesheet/attributes/attribute_reader.ts";
import { StyleElement, type StyleElementClass } from "../stylesheet/style_element.ts";
import { elementLike, fixedAttribute, fixedText, svrlElement } from "./constructors.ts";
import type { SchematronElement } from "./element.ts";
import { type SchemaNode, SCHEMATRON_NAMESPACE } from "./schema_node.ts";

/** The `xml:lang` that is in scope where an element was written. */
export function languageOf(element: XdmNode | undefined): string | undefined {
  return element && (element.attribute(XML_LANG.key) ?? languageOf(element.parent));
}

/** A value as one string, as `xsl:value-of` writes it. */
export function stringOfValue(value: Expression, { dialect, standard }: StyleElement): Expression {
  return simpleContent(asText(value, dialect), new Literal(" "), standard.backwardsCompatible);
}

/** The `text` element of SVRL for an assertion, a diagnostic or a property. */
export function compileText(owner: SchematronElement): Expression {
  const { node, children } = owner.source;
  const keepsSpace = node.attribute(XML_SPACE.key) === "preserve";
  return svrlElement("text", [
    ...fixedAttribute(XML_LANG, languageOf(node)),
    ...fixedAttribute(XML_SPACE, node.attribute(XML_SPACE.key)),
    ...["see", "icon", "fpi"].flatMap((name) => fixedAttribute(name, node.attribute(name))),
    ...compileContent(keepsSpace ? children : children.filter(isSignificant), owner),
  ]);
}

/** Text that is only whitespace counts between two parts of a message, but not at its ends or beside an instruction. */
function isSignificant({ node }: SchemaNode, index: number, siblings: readonly SchemaNode[]): boolean {
  const isSpace = node.kind === TEXT && isWhitespace(node.stringValue);
  return !isSpace || [siblings[index - 1], siblings[index + 1]].every((neighbour) => neighbour && !neighbour.isXslt);
}

function compileContent(content: readonly SchemaNode[], owner: SchematronElement): Expression[] {
  const parts: Expression[] = [];
  for (const [i, child] of content.entries()) {
    const [part, element] = child.isXslt ? owner.instruction(child) : [compilePart(child, owner)];
    const variable = element?.boundVariable;
    if (!variable) {
      parts.push(part);
      continue;
    }
    const following = owner.inner(owner.source);
    following.bind([variable]);
    return [...parts, new Let(variable, part, block(compileContent(content.slice(i + 1), following)))];
  }
  return parts;
}

function compilePart(source: SchemaNode, owner: SchematronElement): Expression {
  const { node, kind, children } = source;
  if (node.kind === TEXT) return fixedText(node.stringValue);
  if (kind === "value-of" || kind === "name") {
    const element = owner.inner(source);
    const select = element.attribute(kind === "name" ? "path" : "select")?.expression() ?? element.implied("name()");
    return new ValueOf(stringOfValue(select, element)).at(element.location);
  }
  const content = compileContent(children, owner);
  return kind === "" ? elementLike(node, content) : markupLike(node, content);
}

/** The form that `emph`, `dir` or `span` has in SVRL. */
function markupLike(element: XdmNode, content: Expression[]): Expression {
  return svrlElement(element.name.local, [
    ...fixedAttribute("dir", element.attribute("value")),
    ...fixedAttribute("class", element.attribute("class")),
    ...content,
  ]);
}

/** A part of a message that stands inside an XSLT instruction, where it is an extension instruction. */
class NestedPart extends StyleElement {
  private select: Expression | undefined = undefined;

  override prepareAttributes(attributes: AttributeReader): void {
    const { local } = this.name;
    if (local === "value-of") this.select = attributes.required("select").expression();
    else if (local === "name") {
      this.select = (attributes.optional("path") ?? new Attribute(this, this.name, "name()", this.node)).expression();
    }
    // The check of the grammar has warned of any other attribute.
    attributes.remaining();
  }

  override compile(): Expression {
    const { select, node } = this;
    return select ? new ValueOf(stringOfValue(select, this)) : markupLike(node, [this.sequenceConstructor()]);
  }
}

/** The extension instructions that let XSLT in a message have Schematron's elements in it. */
export function messageInstructions(): Map<string, StyleElementClass> {
  const names = ["value-of", "name", "emph", "dir", "span"];
  return new Map(names.map((name) => [`Q{${SCHEMATRON_NAMESPACE}}${name}`, NestedPart]));
}

/** The expressions that build the markup of messages and variables. */
import { block } from "../expressions/control/block.ts";
import type { Expression } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import { AttributeNode } from "../instructions/constructors/attribute_node.ts";
import { ElementNode, type ElementOptions } from "../instructions/constructors/element_node.ts";
import { literalName } from "../instructions/constructors/node_name.ts";
import { ValueOf } from "../instructions/constructors/value_of.ts";
import { SVRL_NAMESPACE } from "../instructions/schematron/rule_book.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import { QName } from "../model/names/qname.ts";
import type { XdmNode } from "../model/tree/node.ts";

function plainElement(): ElementOptions {
  return { namespaces: Namespaces.NONE, inheritNamespaces: true, baseUri: undefined };
}

export function fixedText(text: string): Expression {
  return new ValueOf(new Literal(text));
}

/** An attribute, or nothing if there is no value. */
export function fixedAttribute(name: QName | string, value: string | undefined): Expression[] {
  const qname = typeof name === "string" ? new QName("", name) : name;
  return value === undefined ? [] : [new AttributeNode(literalName(qname), new Literal(value))];
}

export function svrlElement(local: string, content: Expression[]): Expression {
  return new ElementNode(literalName(new QName(SVRL_NAMESPACE, local, "svrl")), block(content), plainElement());
}

/** An element with the name and the attributes of one in the schema. */
export function elementLike(element: XdmNode, content: Expression[]): Expression {
  const attributes = element.attributes().flatMap(({ name, stringValue }) => fixedAttribute(name, stringValue));
  return new ElementNode(literalName(element.name), block([...attributes, ...content]), plainElement());
}

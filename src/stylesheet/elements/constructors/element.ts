import { block } from "../../../expressions/control/block.ts";
import type { Expression } from "../../../expressions/expression.ts";
import type { AttributeSet } from "../../../instructions/components/attribute_set.ts";
import { ElementNode } from "../../../instructions/constructors/element_node.ts";
import { ComputedName } from "../../../instructions/constructors/node_name.ts";
import { Namespaces } from "../../../model/names/namespaces.ts";
import type { Component } from "../../../dynamic_context/component.ts";
import type { Typing } from "../../../validation/xsd/typed_nodes/typing.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { attributeSetCalls, readAttributeSets } from "../../attributes/use_attribute_sets.ts";
import { forNewElement, readTyping } from "../../attributes/validation_attributes.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:element` (XSLT 11.2). */
export class ElementElement extends StyleElement {
  private typing: Typing | undefined;
  private nodeName!: Expression;
  private sets: Component<AttributeSet>[] = [];
  private inheritNamespaces = true;

  override prepareAttributes(attributes: AttributeReader): void {
    this.typing = readTyping(this);
    const name = attributes.required("name").valueTemplate();
    const namespace = attributes.optional("namespace")?.valueTemplate();
    this.nodeName = new ComputedName("element", name, namespace, this.node.namespaces).at(this.location);
    this.sets = readAttributeSets(this);
    this.inheritNamespaces = attributes.optional("inherit-namespaces")?.boolean() ?? true;
  }

  override compile(): Expression {
    const content = block([...attributeSetCalls(this.sets, this), this.sequenceConstructor()]).at(this.location);
    const { inheritNamespaces, typing, standard: { baseUri } } = this;
    return new ElementNode(this.nodeName, content, {
      namespaces: Namespaces.NONE,
      inheritNamespaces,
      baseUri,
      typing: forNewElement(typing),
    });
  }
}

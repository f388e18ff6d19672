import { block } from "../../../expressions/control/block.ts";
import type { Expression } from "../../../expressions/expression.ts";
import type { AttributeSet } from "../../../instructions/components/attribute_set.ts";
import { AttributeNode } from "../../../instructions/constructors/attribute_node.ts";
import { ElementNode } from "../../../instructions/constructors/element_node.ts";
import { literalName } from "../../../instructions/constructors/node_name.ts";
import { XSLT_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { Namespaces } from "../../../model/names/namespaces.ts";
import type { QName } from "../../../model/names/qname.ts";
import type { Component } from "../../../dynamic_context/component.ts";
import type { Typing } from "../../../validation/xsd/typed_nodes/typing.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { attributeSetCalls, readAttributeSets } from "../../attributes/use_attribute_sets.ts";
import { forNewElement, readTyping, xsltAttribute } from "../../attributes/validation_attributes.ts";
import { NamespaceAliases } from "../../scope/namespace_aliases.ts";
import { StyleElement } from "../../style_element.ts";

/** An element of the stylesheet that is copied to the result (XSLT 11.1). */
export class LiteralResultElement extends StyleElement {
  private typing: Typing | undefined;
  private sets: Component<AttributeSet>[] = [];
  private inheritNamespaces = true;
  private readonly literalAttributes: { readonly name: QName; readonly value: Expression }[] = [];

  override prepareAttributes(attributes: AttributeReader): void {
    this.sets = readAttributeSets(this);
    this.inheritNamespaces = attributes.optional(xsltAttribute(this, "inherit-namespaces"))?.boolean() ?? true;
    this.typing = readTyping(this);
    for (const attribute of attributes.remaining()) {
      const { name } = attribute;
      if (name.uri !== XSLT_NAMESPACE) this.literalAttributes.push({ name, value: attribute.valueTemplate() });
      else if (name.local !== "use-when" && !this.standard.forwardsCompatible) {
        this.tolerate(
          attribute.error("XTSE0805", `A literal result element cannot have an ${name} attribute`),
          "It is ignored",
        );
      }
    }
  }

  private copiedNamespaces(): Namespaces {
    const { namespaces } = this.node;
    const parent = this.parent!;
    if (!this.dialect.copiesOwnNamespaces || parent.isXslt("template")) return namespaces;
    const own = namespaces.declarationsSince(parent.node.namespaces).filter(([, uri]) => uri !== "");
    return own.length === 0 ? Namespaces.NONE : Namespaces.NONE.declare(new Map(own));
  }

  override compile(): Expression {
    const aliases = this.package.part(NamespaceAliases);
    const { location } = this;
    const attributes = this.literalAttributes.map(({ name, value }) =>
      new AttributeNode(literalName(name.uri === "" ? name : aliases.resultName(name)), value).at(location)
    );
    const content = block([...attributeSetCalls(this.sets, this), ...attributes, this.sequenceConstructor()]).at(
      location,
    );
    const name = aliases.resultName(this.name);
    const { baseUri, excludedNamespaces } = this.standard;
    const namespaces = aliases.resultNamespaces(this.copiedNamespaces(), excludedNamespaces, name);
    return new ElementNode(literalName(name), content, {
      namespaces,
      inheritNamespaces: this.inheritNamespaces,
      baseUri,
      typing: forNewElement(this.typing),
    });
  }
}

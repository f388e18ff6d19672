import { block } from "../../../expressions/control/block.ts";
import type { Expression } from "../../../expressions/expression.ts";
import type { AttributeSet } from "../../../instructions/components/attribute_set.ts";
import { Copy } from "../../../instructions/constructors/copy.ts";
import type { Component } from "../../../dynamic_context/component.ts";
import type { Typing } from "../../../validation/xsd/typed_nodes/typing.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { attributeSetCalls, readAttributeSets } from "../../attributes/use_attribute_sets.ts";
import { readTyping } from "../../attributes/validation_attributes.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:copy` (XSLT 11.9.1). */
export class CopyElement extends StyleElement {
  private typing: Typing | undefined;
  private select: Expression | undefined;
  private sets: Component<AttributeSet>[] = [];
  private copyNamespaces = true;
  private inheritNamespaces = true;

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.optional("select")?.expression();
    this.sets = readAttributeSets(this);
    this.copyNamespaces = attributes.optional("copy-namespaces")?.boolean() ?? true;
    this.inheritNamespaces = attributes.optional("inherit-namespaces")?.boolean() ?? true;
    this.typing = readTyping(this);
  }

  override compile(): Expression {
    const { copyNamespaces, inheritNamespaces, standard: { baseUri } } = this;
    const sets = this.sets.length > 0 ? block(attributeSetCalls(this.sets, this)) : undefined;
    return new Copy(this.select, sets, this.sequenceConstructor(), {
      copyNamespaces,
      inheritNamespaces,
      baseUri,
      typing: this.typing,
    });
  }
}

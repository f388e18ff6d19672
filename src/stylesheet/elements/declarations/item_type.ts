import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { NamedItemType } from "../../packages/named_item_type.ts";

/** `xsl:item-type` of XSLT 4.0, and `saxon:item-type`. */
export class ItemTypeElement extends Declaration {
  private type!: NamedItemType;

  override get contentModel(): string {
    return "";
  }

  override declare(attributes: AttributeReader): void {
    const attribute = attributes.required("name");
    const { uri } = attribute.declaredName();
    const name = attribute.qname(attribute.token(), uri || this.standard.xpathDefaultNamespace);
    this.type = new NamedItemType(name, attributes.required("as"));
    this.declareComponent("item-type", name, this.type);
  }

  override validate(): void {
    this.type.resolve();
  }
}

import type { Expression } from "../../../expressions/expression.ts";
import { MapEntry, MapUnion } from "../../../instructions/constructors/map.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readSelect } from "../../attributes/select_or_content.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:map` (XSLT 21.3). */
export class MapElement extends StyleElement {
  override compile(): Expression {
    return new MapUnion(this.sequenceConstructor());
  }
}

/** `xsl:map-entry`. */
export class MapEntryElement extends StyleElement {
  private key!: Expression;
  private select: Expression | undefined;

  override prepareAttributes(attributes: AttributeReader): void {
    this.key = attributes.required("key").expression();
    this.select = readSelect(this, "XTSE3280");
  }

  override compile(): Expression {
    return new MapEntry(this.key, this.select ?? this.sequenceConstructor());
  }
}

import type { QName } from "../../../model/names/qname.ts";
import type { Attribute } from "../../attributes/attribute.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { CharacterMaps } from "../../packages/character_maps.ts";
import { Clause } from "../../style_element.ts";

/** `xsl:character-map` (XSLT 26.1). */
export class CharacterMapElement extends Declaration {
  mapName!: QName;
  /** The `use-character-maps` attribute. */
  used: Attribute | undefined;

  override get contentModel(): string {
    return "output-character*";
  }

  override declare(attributes: AttributeReader): void {
    this.mapName = attributes.required("name").declaredName();
    this.used = attributes.optional("use-character-maps");
    this.package.part(CharacterMaps).add(this);
  }

  get ownEntries(): (readonly [character: string, string: string])[] {
    return this.childrenNamed<OutputCharacterElement>("output-character").map(({ entry }) => entry);
  }
}

/** `xsl:output-character`. */
export class OutputCharacterElement extends Clause {
  entry!: readonly [character: string, string: string];

  override get contentModel(): string {
    return "";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    const character = attributes.required("character");
    if ([...character.value].length !== 1) throw character.invalid("a single character");
    this.entry = [character.value, attributes.required("string").value];
  }
}

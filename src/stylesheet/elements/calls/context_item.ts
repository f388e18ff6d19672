import type { ContextItemDeclaration } from "../../../instructions/components/template.ts";
import { ANY_ITEM, ONE } from "../../../model/types/sequence_type.ts";
import { Clause, type StyleElement } from "../../style_element.ts";

/** Reads the attributes of `xsl:context-item` or `xsl:global-context-item`. */
export function readContextItem(element: StyleElement): ContextItemDeclaration {
  const use = element.attributes.optional("use")?.oneOf("required", "optional", "absent") ?? "optional";
  const type = element.attributes.optional("as");
  if (type && use === "absent") throw type.error("XTSE3088", `${element.name} cannot have a type with use="absent"`);
  if (type && type.sequenceType().cardinality !== ONE) {
    throw type.invalid("an item type, without an occurrence indicator");
  }
  return { use, type: type?.itemType() ?? ANY_ITEM };
}

/** `xsl:context-item` (XSLT 10.1.1). */
export class ContextItemElement extends Clause {
  override get contentModel(): string {
    return "";
  }

  override prepareAttributes(): void {
    if (readContextItem(this).use === "absent" && !this.parent!.attributes.has("name")) {
      throw this.error("XTSE0020", "A template that has no name cannot do without a context item");
    }
  }
}

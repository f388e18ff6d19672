import { Declaration } from "../../declaration.ts";
import { readContextItem } from "../calls/context_item.ts";

/** `xsl:global-context-item` (XSLT 3.5.6). */
export class GlobalContextItemElement extends Declaration {
  override get contentModel(): string {
    return "";
  }

  override prepareAttributes(): void {
    if (this.attributes.has("as") && this.attributes.optional("use")?.token() === "absent") {
      throw this.error("XTSE3089", `xsl:global-context-item cannot have an as attribute with use="absent"`);
    }
    const declared = readContextItem(this);
    const earlier = this.package.globalContextItem ??= declared;
    if (this.parent!.childrenNamed("global-context-item")[0] !== this) {
      throw this.error("XTSE3087", "A module can have only one xsl:global-context-item");
    }
    if (
      earlier.use !== declared.use || !earlier.type.subsumes(declared.type) || !declared.type.subsumes(earlier.type)
    ) {
      throw this.error("XTSE3087", "This xsl:global-context-item differs from the one in another module");
    }
  }
}

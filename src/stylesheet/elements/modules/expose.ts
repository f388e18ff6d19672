import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { readSelectors, type Selector } from "../../packages/selector.ts";

/** `xsl:expose`. */
export class ExposeElement extends Declaration {
  selectors: readonly Selector[] = [];

  override get contentModel(): string {
    return "";
  }

  override declare(attributes: AttributeReader): void {
    if (!this.parent!.isXslt("package")) throw this.error("XTSE0010", "xsl:expose must be a child of xsl:package");
    this.selectors = readSelectors(this, attributes);
  }
}

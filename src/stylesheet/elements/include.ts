import { Declaration } from "../declaration.ts";

/** `xsl:include` and `xsl:import`. The module loader follows them. */
export class IncludeElement extends Declaration {
  override get contentModel(): string {
    return "";
  }

  href(): string {
    return this.attributes.required("href").token();
  }

  override prepareAttributes(): void {
    if (this.parent!.parent) {
      throw this.error(this.isXslt("import") ? "XTSE0190" : "XTSE0170", `${this.name} must be a top-level element`);
    }
  }
}

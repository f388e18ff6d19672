import { Declaration } from "../../declaration.ts";

/** `xsl:include` and `xsl:import`. The module loader follows them. */
export class IncludeElement extends Declaration {
  override get contentModel(): string {
    return "";
  }

  href(): string {
    return this.attributes.required("href").token();
  }
}

import { Declaration } from "../declaration.ts";

/** `xsl:import-schema`, which a processor that is not schema-aware must reject. */
export class ImportSchemaElement extends Declaration {
  override declare(): void {
    throw this.error("XTSE1650", "xsl:import-schema needs a schema-aware processor, which Jute is not");
  }
}

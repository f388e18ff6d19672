import { XS_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { resolveUri } from "../../../model/names/uri.ts";
import { ELEMENT, TEXT } from "../../../model/tree/columns.ts";
import type { XdmNode } from "../../../model/tree/node.ts";
import { isWhitespace, trim } from "../../../model/whitespace.ts";
import { describeNamespace } from "../../../validation/xsd/components/wording.ts";
import type { SchemaSource } from "../../../schema_compilers/xsd/documents/loader.ts";
import { Declaration } from "../../declaration.ts";

/** `xsl:import-schema` (XSLT 3.15). The schemas of a package are compiled together, before anything is declared. */
export class ImportSchemaElement extends Declaration {
  /** The namespace that is imported, or "" for no namespace. */
  namespace = "";
  /** Where the schema comes from, or undefined if the declaration names only a namespace. */
  source: SchemaSource | undefined = undefined;

  read(): void {
    const { attributes, node } = this;
    const namespace = attributes.optional("namespace")?.token();
    const location = attributes.optional("schema-location");
    const [inline, ...others] = node.children().filter(isContent);
    if (others.length > 0 || (inline && inline.name.key !== `Q{${XS_NAMESPACE}}schema`)) {
      throw this.error("XTSE0010", "xsl:import-schema can contain one xs:schema, and nothing else");
    }
    const target = inline && trim(inline.attribute("targetNamespace") ?? "");
    if (inline && location) throw location.error("XTSE0215", "An inline schema cannot also have a schema-location");
    if (inline && namespace !== undefined && namespace !== target) {
      throw this.error(
        "XTSE0215",
        `The inline schema is for ${describeNamespace(target)}, not ${describeNamespace(namespace)}`,
      );
    }
    this.namespace = namespace ?? target ?? "";
    if (inline) this.source = { element: inline };
    else if (location) {
      const uri = resolveUri(location.token(), this.standard.baseUri) ?? location.token();
      this.source = { uri, location: location.location };
    }
  }

  override declare(): void {}

  /** Does nothing, since an inline schema is not a sequence constructor. */
  protected override prepareContent(): void {}
}

function isContent({ kind, stringValue }: XdmNode): boolean {
  return kind === ELEMENT || (kind === TEXT && !isWhitespace(stringValue));
}

import { isNCName } from "../../../model/names/name_syntax.ts";
import type { Attribute } from "../../attributes/attribute.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { NamespaceAliases } from "../../scope/namespace_aliases.ts";

/** `xsl:namespace-alias` (XSLT 11.1.4). */
export class NamespaceAliasElement extends Declaration {
  override get contentModel(): string {
    return "";
  }

  override declare(attributes: AttributeReader): void {
    const [, literalUri] = this.binding(attributes.required("stylesheet-prefix"));
    const [resultPrefix, resultUri] = this.binding(attributes.required("result-prefix"));
    this.package.part(NamespaceAliases).add({ literalUri, resultUri, resultPrefix, declaration: this });
  }

  private binding(attribute: Attribute): [prefix: string, uri: string] {
    const token = attribute.token();
    const prefix = token === "#default" ? "" : token;
    const uri = this.node.namespaces.uriFor(prefix);
    if (uri !== undefined && token !== "") return [prefix, uri];
    throw attribute.invalid(`a declared prefix or "#default"`, isNCName(token) ? "XTSE0812" : "XTSE0020");
  }
}

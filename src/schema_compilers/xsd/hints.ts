import { XSI_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { ATTRIBUTE } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf, locationOf } from "../../model/tree/node_properties.ts";
import { tokens, trim } from "../../model/whitespace.ts";
import { Schema } from "../../validation/xsd/components/schema.ts";
import { compileSchemaDocuments, type SchemaOptions, type SchemaSource } from "./compile.ts";

/**
 * Extends a schema with the documents that the `xsi:schemaLocation` attributes under a node name, for the namespaces
 * that it lacks.
 */
export function withHints(known: Schema, { tree, row }: XdmNode, options: SchemaOptions): Schema {
  const sources = new Map<string, SchemaSource>();
  for (let i = row, end = tree.after(row); i < end; i++) {
    const { uri, local } = tree.name(i);
    if (tree.kind(i) !== ATTRIBUTE || uri !== XSI_NAMESPACE) continue;
    const attribute = new XdmNode(tree, i);
    const value = attribute.stringValue;
    const pairs = local === "schemaLocation"
      ? tokens(value)
      : local === "noNamespaceSchemaLocation"
      ? ["", trim(value)]
      : [];
    for (let j = 0; j + 1 < pairs.length; j += 2) {
      if (known.namespaces.has(pairs[j]) || sources.has(pairs[j])) continue;
      sources.set(pairs[j], {
        uri: resolveReference(pairs[j + 1], baseUriOf(attribute)),
        location: locationOf(attribute),
      });
    }
  }
  return sources.size === 0
    ? known
    : Schema.merge([known, compileSchemaDocuments([...sources.values()], { ...options, known })]);
}

import { CONVENTIONAL_PREFIXES } from "../model/names/namespace_uris.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import { XdmNode } from "../model/tree/node.ts";
import { Tree } from "../model/tree/tree.ts";
import type { SchemaNode } from "./schema_node.ts";

/**
 * Brings the prefixes that `ns` elements declare into scope. The compiler of expressions reads the namespaces of an
 * element's node, so it is given the node in a view of its tree that has those prefixes everywhere.
 */
export class PrefixViews {
  private readonly conventional = Namespaces.NONE.declare(CONVENTIONAL_PREFIXES);
  declare private readonly declared: Namespaces;
  private readonly views: { of: Tree; prefixes: Namespaces; isXslt: boolean; view: Tree }[] = [];

  constructor(declared: readonly (readonly [prefix: string, uri: string])[]) {
    this.declared = Namespaces.NONE.declare(new Map(declared));
  }

  /** In a Schematron element an `ns` hides a namespace declaration of the same prefix. In XSLT it is the reverse. */
  nodeOf({ node, prefixes, isXslt }: SchemaNode): XdmNode {
    const { tree, row } = node;
    let view = this.views.findLast((it) => it.of === tree && it.prefixes === prefixes && it.isXslt === isXslt)?.view;
    if (!view) {
      const declared = prefixes.over(this.declared);
      const scopes = tree.scopes.map((own) =>
        (isXslt ? own.over(declared) : declared.over(own)).over(this.conventional)
      );
      view = new Tree(tree, tree.root, tree.names, scopes, tree.strings, tree.source);
      view.baseUri = tree.baseUri;
      view.documentUri = tree.documentUri;
      view.details = tree.details;
      this.views.push({ of: tree, prefixes, isXslt, view });
    }
    return new XdmNode(view, row);
  }
}

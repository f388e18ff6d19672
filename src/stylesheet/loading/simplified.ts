/** Simplified stylesheet modules (XSLT 3.8). */
import { XsltError } from "../../model/error.ts";
import { replay } from "../../model/events/replay.ts";
import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf, locationOf } from "../../model/tree/node_properties.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";

const VERSION = new QName(XSLT_NAMESPACE, "version").key;

export function isSimplified(outermost: XdmNode): boolean {
  return outermost.name.uri !== XSLT_NAMESPACE;
}

/** The standard module that a simplified one stands for. Its nodes keep their locations. */
export function expandSimplified(element: XdmNode): XdmNode {
  const { tree, row, parent } = element;
  const version = element.attribute(VERSION);
  if (version === undefined) {
    const description =
      `The outermost element ${element.name} is not in the XSLT namespace and has no xsl:version attribute`;
    throw new XsltError("XTSE0150", description, { location: locationOf(element) });
  }
  const builder = new TreeBuilder(baseUriOf(parent ?? element));
  const namespaces = Namespaces.NONE.with("", XSLT_NAMESPACE);
  for (const [local, attribute, value] of [["stylesheet", "version", version], ["template", "match", "/"]]) {
    builder.startElement(new QName(XSLT_NAMESPACE, local), namespaces);
    builder.attribute(new QName("", attribute), value, 0);
  }
  const added = builder.size;
  replay(tree, row, tree.after(row), Namespaces.NONE, builder);
  builder.endElement();
  builder.endElement();
  const root = builder.finish();
  const locate = tree.details?.locate;
  const first = row - tree.root;
  if (locate) {
    root.tree.details = { locate: (at, offset) => at < added ? locate(first) : locate(at - added + first, offset) };
  }
  return root;
}

/** A form of XML in which equal content is equal text, after Canonical XML. */
import { Namespaces } from "../../src/model/names/namespaces.ts";
import { COMMENT, ELEMENT, TEXT } from "../../src/model/tree/columns.ts";
import type { XdmNode } from "../../src/model/tree/node.ts";
import { parseDocument, parseFragment } from "../../src/xml/parse.ts";

const escape = (text: string) => text.replace(/[&<"\r]/g, (character) => `&#${character.charCodeAt(0)};`);

function canonicalNode(node: XdmNode, outer: Namespaces, ignorePrefixes: boolean): string {
  if (node.kind === TEXT) return escape(node.stringValue);
  if (node.kind === COMMENT) return `<!--${node.stringValue}-->`;
  if (node.kind !== ELEMENT) return `<?${node.name.local} ${node.stringValue}?>`;
  const nameOf = ({ name }: XdmNode) => ignorePrefixes ? name.key : name.lexical;
  const declarations = ignorePrefixes ? [] : node.namespaces.declarationsSince(outer);
  const tag = [
    nameOf(node),
    ...declarations.map(([prefix, uri]) => `xmlns${prefix && ":"}${prefix}="${escape(uri)}"`).sort(),
    ...node.attributes().map((attribute) => `${nameOf(attribute)}="${escape(attribute.stringValue)}"`).sort(),
  ];
  const content = node.children().map((child) => canonicalNode(child, node.namespaces, ignorePrefixes)).join("");
  return content === "" ? `<${tag.join(" ")}/>` : `<${tag.join(" ")}>${content}</${tag[0]}>`;
}

/** The canonical form of a document, which has no whitespace outside its element, or else of a fragment. */
export function canonicalXml(xml: string, ignorePrefixes = false): string {
  let root: XdmNode;
  try {
    root = parseDocument(xml, {});
  } catch {
    root = parseFragment(xml.replace(/^<\?xml\s[^>]*>/, ""), {});
  }
  return root.children().map((child) => canonicalNode(child, Namespaces.NONE, ignorePrefixes)).join("");
}

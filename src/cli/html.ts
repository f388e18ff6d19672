/** Reads HTML as browsers do, into the tree that xsltproc gives: no namespaces, and no `head` or `tbody` that it lacks. */
import { type DefaultTreeAdapterTypes, parse } from "parse5";
import { XmlNode } from "../api/xml_node.ts";
import { XsltError } from "../model/error.ts";
import { Receiver } from "../model/events/receiver.ts";
import { isNCName } from "../model/names/name_syntax.ts";
import { XML_NAMESPACE } from "../model/names/namespace_uris.ts";
import { QName } from "../model/names/qname.ts";
import { TreeBuilder } from "../model/tree/tree_builder.ts";
import { isBooleanAttribute } from "../serialize/html_vocabulary.ts";
import { decodeText } from "../xml/decode.ts";

type HtmlNode = DefaultTreeAdapterTypes.ChildNode;
type HtmlElement = DefaultTreeAdapterTypes.Element;

/** The text of a page in the encoding that it declares; failing that UTF-8 if it is that, and otherwise windows-1252. */
export function decodeHtml(bytes: Uint8Array): string {
  const start = new TextDecoder("latin1").decode(bytes.subarray(0, 4096));
  const declared = /<(?:meta[^>]*charset|\?xml[^>]*encoding)\s*=\s*["']?([\w-]+)/i.exec(start)?.[1];
  try {
    return decodeText(bytes, /^(?:iso-8859-1|us-ascii)$/i.test(declared ?? "") ? "windows-1252" : declared);
  } catch (error) {
    if (error instanceof XsltError) return decodeText(bytes, "windows-1252");
    throw error;
  }
}

/** HTML allows names that XML does not. Each character that is in the way becomes an underscore. */
function nameOf(text: string): QName {
  if (/^xml:(?:lang|space|base)$/.test(text)) return new QName(XML_NAMESPACE, text.slice(4), "xml");
  return new QName("", isNCName(text) ? text : text.replace(/[^\w.-]/gu, "_").replace(/^(?=[\d.-])/, "_"));
}

function isImplied({ tagName, sourceCodeLocation, childNodes }: HtmlElement): boolean {
  return !sourceCodeLocation &&
    (/^(?:tbody|colgroup)$/.test(tagName) || (tagName === "head" && childNodes.length === 0));
}

function start({ tagName, attrs }: HtmlElement, out: Receiver): void {
  out.startElement(nameOf(tagName));
  for (const { prefix, name, value } of attrs) {
    const written = prefix ? `${prefix}:${name}` : name;
    if (!/^xmlns(?::|$)/.test(written)) out.attribute(nameOf(written), value || (isBooleanAttribute(name) ? name : ""));
  }
}

export function parseHtml(text: string, uri: string): XmlNode {
  const builder = new TreeBuilder(uri).startDocument(), out = new Receiver(builder);
  const { childNodes } = parse(text, { sourceCodeLocationInfo: true, scriptingEnabled: false });
  // Undefined stands for an end tag.
  const pending: (HtmlNode | undefined)[] = childNodes.toReversed();
  while (pending.length > 0) {
    const node = pending.pop();
    if (node === undefined) out.endElement();
    else if ("value" in node) out.text(node.value);
    else if ("data" in node) out.comment(node.data.replace(/-(?=-|$)/g, "- "));
    else if ("tagName" in node) {
      if (!isImplied(node)) {
        start(node, out);
        pending.push(undefined);
      }
      for (const child of ("content" in node ? node.content : node).childNodes.toReversed()) pending.push(child);
    }
  }
  const document = builder.finish();
  document.tree.documentUri = uri;
  return new XmlNode(document);
}

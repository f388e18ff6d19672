/**
 * Reads HTML as browsers do, and gives the XML that xsltproc would see: it has no namespaces, and no `head` or `tbody`
 * that the HTML does not have.
 */
import type { DefaultTreeAdapterTypes } from "parse5";
import { XsltError } from "../../../mod.ts";
import { decoded } from "./decoding.ts";

const BOOLEAN_ATTRIBUTE =
  /^(?:checked|compact|declare|defer|disabled|ismap|multiple|nohref|noresize|noshade|nowrap|readonly|selected)$/;

type HtmlNode = DefaultTreeAdapterTypes.ChildNode;
type HtmlElement = DefaultTreeAdapterTypes.Element;

/** The text of a page in the encoding that it declares; failing that UTF-8 if it is that, and otherwise windows-1252. */
export function decodeHtml(bytes: Uint8Array, uri: string): string {
  const start = new TextDecoder("latin1").decode(bytes.subarray(0, 4096));
  const declared = /<(?:meta[^>]*charset|\?xml[^>]*encoding)\s*=\s*["']?([\w-]+)/i.exec(start)?.[1];
  try {
    return decoded(bytes, uri, /^(?:iso-8859-1|us-ascii)$/i.test(declared ?? "") ? "windows-1252" : declared);
  } catch (error) {
    if (error instanceof XsltError) return decoded(bytes, uri, "windows-1252");
    throw error;
  }
}

/** Makes an XML name of an HTML one. Each character that XML does not allow becomes an underscore. */
function nameOf(text: string): string {
  if (/^xml:(?:lang|space|base)$/.test(text)) return text;
  return text.replace(/[^\w.\xC0-\xD6\xD8-\xF6\xF8-\u02FF-]/g, "_").replace(/^(?=[\d.-])/, "_");
}

/** Replaces form feeds and the other control characters that XML does not allow. */
const allowed = (text: string): string => text.replaceAll("\f", " ").replace(/[^\t\n\r -\uFFFD]/g, "\uFFFD");
const escaped = (text: string): string => allowed(text).replace(/[&<>"\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function isImplied({ tagName, sourceCodeLocation, childNodes }: HtmlElement): boolean {
  return !sourceCodeLocation &&
    (/^(?:tbody|colgroup)$/.test(tagName) || (tagName === "head" && childNodes.length === 0));
}

function startTag({ tagName, attrs }: HtmlElement): string {
  const attributes = new Map<string, string>();
  for (const { prefix, name, value } of attrs) {
    const written = prefix ? `${prefix}:${name}` : name;
    if (/^xmlns(?::|$)/.test(written)) continue;
    let free = nameOf(written);
    while (attributes.has(free)) free += "_";
    attributes.set(free, value || (BOOLEAN_ATTRIBUTE.test(name) ? name : ""));
  }
  return `<${nameOf(tagName)}${Array.from(attributes, ([name, value]) => ` ${name}="${escaped(value)}"`).join("")}>`;
}

export async function htmlToXml(html: string): Promise<string> {
  // Only parse5 is imported on demand. A dynamic import of a module of the engine would make the bundler wrap every module
  // that it imports, which slows the start.
  const { parse } = await import("./html_parser.ts");
  const { childNodes } = parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false });
  const pending: (HtmlNode | string)[] = childNodes.toReversed();
  let xml = "";
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (typeof node === "string") xml += node;
    else if ("value" in node) xml += escaped(node.value);
    else if ("data" in node) xml += `<!--${allowed(node.data).replace(/-(?=-|$)/g, "- ")}-->`;
    else if ("tagName" in node) {
      if (!isImplied(node)) {
        xml += startTag(node);
        pending.push(`</${nameOf(node.tagName)}>`);
      }
      for (const child of ("content" in node ? node.content : node).childNodes.toReversed()) pending.push(child);
    }
  }
  return xml;
}

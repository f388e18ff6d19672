/** Sources that name their own stylesheet (Associating Style Sheets with XML documents 1.0). */
import { parseXml, type XmlNode, XsltError } from "../../../mod.ts";
import { isExport } from "../exports.ts";
import { decodeStart } from "./root_element.ts";

const XSLT_NAMESPACE = "http://www.w3.org/1999/XSL/Transform";
const XSLT_TYPES = ["text/xsl", "text/xml", "application/xml", "application/xslt+xml", "text/xslt"];
const PSEUDO_ATTRIBUTE = /([\w.:-]+)\s*=\s*("[^"]*"|'[^']*')/g;

/** Whether a file is a stylesheet module. One that does not parse is judged by whether it mentions XSLT at all. */
export function isStylesheet(content: Uint8Array): boolean {
  if (isExport(content)) return true;
  try {
    const resolver = (): string => "";
    const root = parseXml(content, { resolver, externalEntities: true }).children.find(({ kind }) =>
      kind === "element"
    )!;
    return root.namespaceUri === XSLT_NAMESPACE || root.attribute(`Q{${XSLT_NAMESPACE}}version`) !== undefined;
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    const text = new TextDecoder().decode(content);
    return text.includes(XSLT_NAMESPACE) && !text.includes("<?xml-stylesheet");
  }
}

/**
 * Makes a small document with the same `xml-stylesheet` instructions as one that is too large to parse for them, from
 * its first bytes.
 */
export function prologOf(head: Uint8Array): string {
  const text = decodeStart(head);
  const instructions: string[] = [];
  for (const [markup] of text.matchAll(/<!--.*?-->|<\?.*?\?>|"[^"]*"|'[^']*'|<[^!]/gs)) {
    if (markup.length === 2 && markup[0] === "<") break;
    if (markup.startsWith("<?xml-stylesheet")) instructions.push(markup);
  }
  return `${instructions.join("")}<a/>`;
}

/** Returns a function that gives the pseudo-attributes of a processing instruction by their names. */
export function pseudoAttributesOf({ stringValue }: XmlNode): (name: string) => string | undefined {
  const values = new Map(Array.from(stringValue.matchAll(PSEUDO_ATTRIBUTE), ([, name, quoted]) => [name, quoted]));
  // A pseudo-attribute has the same character and entity references as a real one, so the XML parser decodes it.
  return (name) => values.has(name) ? parseXml(`<a a=${values.get(name)}/>`).children[0].attribute("a") : undefined;
}

/** The URI of the first XSLT stylesheet that the prolog names, other than an alternate one. */
export function associatedStylesheet(document: XmlNode): string | undefined {
  for (const child of document.children) {
    const { kind, name } = child;
    if (kind === "element") break;
    if (name !== "xml-stylesheet") continue;
    const valueOf = pseudoAttributesOf(child);
    const href = valueOf("href");
    const type = valueOf("type")?.split(";")[0].trim() ?? (/\.xslt?$/.test(href ?? "") ? "text/xsl" : "");
    if (href !== undefined && XSLT_TYPES.includes(type) && valueOf("alternate") !== "yes") {
      return URL.parse(href, document.baseUri)?.href;
    }
  }
}

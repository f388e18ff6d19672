/** Reads the start tag of a document's outermost element, without parsing the rest. */
import { parseXml, type XmlNode, XsltError } from "../../../mod.ts";

/** What may come before the outermost element, and at last, in a group, its start tag. */
const MARKUP = /<!--.*?-->|<\?.*?\?>|"[^"]*"|'[^']*'|(<[^!?](?:[^>"']|"[^"]*"|'[^']*')*)>/gs;
const ATTRIBUTE = /\s([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;
/** The attributes that say what kind of document it is. */
const ESSENTIAL = /^xmlns\b|chemaLocation$/;
const LONGEST_PROLOG = 1 << 20;

/** The namespaces that an element has in scope, by prefix. The default one has the prefix "". */
export function namespacesOf(element: XmlNode | undefined): Record<string, string> {
  return Object.fromEntries(element?.node.namespaces.bindings ?? []);
}

/** The outermost element of a document, without its content. Undefined if the document does not start as XML. */
export function rootElementOf(head: Uint8Array | string): XmlNode | undefined {
  const text = typeof head === "string" ? head : decodeStart(head);
  for (const { 1: tag, index } of text.matchAll(MARKUP)) {
    if (tag === undefined) continue;
    const prolog = text.slice(0, index);
    // An entity may be from an external DTD, which is not read here, so an attribute that uses one is left out.
    const emptyTag = tag.replace(ATTRIBUTE, (text, name) => /&[^#]/.test(text) && !ESSENTIAL.test(name) ? "" : text)
      .replace(/\/?$/, "/>");
    try {
      const document = parseXml(prolog + emptyTag, { resolver: () => "", externalEntities: true });
      return document.children.find(({ kind }) => kind === "element");
    } catch (error) {
      if (error instanceof XsltError) return undefined;
      throw error;
    }
  }
}

/** Decodes the first bytes of a document well enough to find its markup. */
export function decodeStart(head: Uint8Array): string {
  const encoding = head[0] === 0xFF ? "utf-16le" : head[0] === 0xFE ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(head.subarray(0, LONGEST_PROLOG));
}

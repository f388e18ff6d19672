/**
 * Documents parsed by `@libs/xml`, recognised by their shape so that the core need not import that package.
 *
 * Such a document holds its content twice. The enumerable properties (`@name`, `#text`, and child elements grouped by
 * name) are what a program reads and edits; the hidden `~children` alone have the order and the mixed content. So the
 * values come from the first and their arrangement from the second.
 */
import { fail, quote } from "../model/error.ts";
import { isNCName } from "../model/names/name_syntax.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { parseDocument } from "../xml/parse.ts";

interface LibsNode {
  readonly "~name"?: string;
  readonly "~children"?: readonly LibsNode[];
  readonly [key: string]: unknown;
}

const isNode = (value: unknown): value is LibsNode => typeof value === "object" && value !== null;

export function isLibsXmlDocument(value: unknown): boolean {
  return isNode(value) && value["~name"] === "~xml" && Array.isArray(value["~children"]);
}

/** The package does not resolve namespaces or check names, so the document goes through the parser, which does. */
export function treeFromLibsXml(document: unknown, baseUri: string | undefined): XdmNode {
  return parseDocument(contentOf(document as LibsNode), { baseUri, documentUri: baseUri });
}

function escape(value: unknown): string {
  return String(value ?? "").replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function checkedName(name: string): string {
  if (name.split(":").every(isNCName)) return name;
  return fail("FODC0002", `The @libs/xml document has the key ${quote(name)}, which is not an XML name`);
}

/** @param value A node, or the text that an element with nothing else was flattened to. */
function element(name: string, value: unknown): string {
  const attributes = Object.entries(isNode(value) ? value : {}).filter(([key]) => key.startsWith("@"))
    .map(([key, text]) => ` ${checkedName(key.slice(1))}="${escape(text)}"`);
  return `<${checkedName(name)}${attributes.join("")}>${isNode(value) ? contentOf(value) : escape(value)}</${name}>`;
}

function contentOf(node: LibsNode): string {
  const children = node["~children"] ?? [], hasText = Object.keys(node).includes("#text");
  const elements = new Map(
    Object.entries(node).filter(([key]) => !/^[@#]/.test(key)).map(([name, value]) => [name, [value].flat().values()]),
  );
  const isMixed = children.length > 1 || children.some((child) => child["~name"]?.startsWith("~") === false);
  let xml = hasText && !isMixed ? escape(node["#text"]) : "";
  for (const child of children) {
    const name = child["~name"]!;
    if (name === "~comment") xml += `<!--${child["#text"]}-->`;
    else if (name.startsWith("~")) xml += isMixed && node["~name"] !== "~xml" ? textOf(child) : "";
    else {
      const next = elements.get(name)?.next();
      if (next && !next.done) xml += element(name, next.value);
    }
  }
  // What is left was added after parsing.
  for (const [name, values] of elements) for (const value of values) xml += element(name, value);
  return xml;
}

/** The package leaves the references in a piece of mixed content as they were written. */
function textOf(piece: LibsNode): string {
  const text = escape(piece["#text"]);
  return piece["~name"] === "~cdata"
    ? text
    : text.replace(/&#38;(#\d+;|#x[\da-fA-F]+;|(lt|gt|amp|apos|quot);)/g, "&$1");
}

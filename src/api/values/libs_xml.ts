/**
 * Documents parsed by `@libs/xml`, recognised by their shape so that the core need not import that package.
 *
 * Such a document holds its content twice. The enumerable properties (`@name`, `#text`, and child elements grouped by
 * name) are what a program reads and edits; the hidden `~children` alone have the order and the mixed content. So the
 * values come from the first and their arrangement from the second.
 *
 * The pieces of text in `~children` are as they were written in version 6, and decoded in version 8. Both versions decode
 * them for the enumerable properties, which is once too often in version 8, and for CDATA.
 */
import { isDate, isPlainObject } from "../../model/built_in_objects.ts";
import { fail, quote } from "../../model/error.ts";
import { isNCName } from "../../model/names/name_syntax.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { parseDocument } from "../../xml/parse.ts";

interface LibsNode {
  readonly "~name"?: string;
  readonly "~children"?: readonly LibsNode[];
  readonly [key: string]: unknown;
}

/**
 * Whether a value is a node. A `revive` function may have put any other object, such as a `Date`, in the place of a
 * text.
 */
function isNode(value: unknown): value is LibsNode {
  return typeof value === "object" && value !== null && isPlainObject(value);
}

const REFERENCE = /&(?:#(\d+)|#x([\da-fA-F]+)|(lt|gt|amp|apos|quot));/g;
const PREDEFINED: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", apos: "'", quot: '"' };

function decoded(text: string): string {
  return text.replace(REFERENCE, (reference, decimal, hex, name) => {
    const code = decimal ? Number(decimal) : parseInt(hex, 16);
    return name ? PREDEFINED[name] : code <= 0x10FFFF ? String.fromCodePoint(code) : reference;
  });
}

export function isLibsXmlDocument(value: unknown): boolean {
  return isNode(value) && value["~name"] === "~xml" && Array.isArray(value["~children"]);
}

/** The package does not resolve namespaces or check names, so the document goes through the parser, which does. */
export function treeFromLibsXml(document: unknown, baseUri: string | undefined): XdmNode {
  const root = document as LibsNode;
  const node = parseDocument(new Markup(hasDecodedPieces(root)).documentOf(root), { baseUri, documentUri: baseUri });
  // The lines of that markup are not those of any file.
  node.tree.details = undefined;
  return node;
}

/**
 * Whether the pieces of text in `~children` are decoded already. A document does not say which version made it. It is
 * not from version 6 if it lacks that version's accessors, or if a piece has a "<" or "&" that XML could not hold
 * unescaped. Otherwise the pieces count as not decoded, as the package's own `#text` assumes.
 */
function hasDecodedPieces(root: LibsNode): boolean {
  if (Object.getOwnPropertyDescriptor(root, "#comments")?.get === undefined) return true;
  const nodes = [root];
  for (const node of nodes) {
    if (node["~name"] === "~text" && /<|&(?![#\w.:-]+;)/.test(String(node["#text"]))) return true;
    for (const child of node["~children"] ?? []) nodes.push(child);
  }
  return false;
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(" ");
  if (typeof value === "number") return String(value).replace("Infinity", "INF");
  if (!isDate(value)) return String(value ?? "");
  return value.toJSON() ?? fail("FODC0002", "The @libs/xml document has an invalid Date");
}

function escape(value: unknown): string {
  return textOf(value).replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function checkedName(name: string): string {
  if (name.split(":").every(isNCName)) return name;
  return fail("FODC0002", `The @libs/xml document has the key ${quote(name)}, which is not an XML name`);
}

/** The elements that a property stands for. An array that `toObject` has marked is the list value of a single one. */
function occurrencesOf(value: unknown): unknown[] {
  return Array.isArray(value) && Reflect.get(value, "~name") !== "~list" ? value : [value];
}

const attributesOf = (node: LibsNode): [name: string, value: unknown][] =>
  Object.entries(node).filter(([key]) => key.startsWith("@")).map(([key, value]) => [checkedName(key.slice(1)), value]);

/** Writes a processing instruction from its pseudo-attributes, which are all that the package keeps of it. */
function instruction(name: string, node: LibsNode): string {
  const parts = attributesOf(node).map(([key, value]) => ` ${key}="${textOf(value).replaceAll('"', "&quot;")}"`);
  return `<?${checkedName(name)}${parts.join("").replaceAll("?>", "?&gt;")}?>`;
}

/** Writes a document as XML. */
class Markup {
  constructor(private readonly hasDecodedPieces: boolean) {}

  /**
   * Writes the whole document. Processing instructions go before the root element, unless they came after its start.
   */
  documentOf(root: LibsNode): string {
    const children = root["~children"]!;
    const placed: [index: number, markup: string][] = [];
    for (const [name, nodes] of Object.entries(root["#instructions"] ?? {})) {
      for (const node of [nodes].flat()) {
        // The package flattens an instruction with no pseudo-attribute to null, so that one is found by its name.
        const index = children.findIndex((child) => node ? child === node : child["~name"] === name);
        placed.push([index, instruction(name, node ?? {})]);
      }
    }
    const others = children.filter((_, i) => !placed.some(([index]) => index === i));
    const start = children.indexOf(others.find((child) => !child["~name"]!.startsWith("~"))!);
    placed.push([start, this.contentOf(root, others)]);
    return placed.sort(([a], [b]) => a - b).map(([, markup]) => markup).join("");
  }

  /**
   * @param value A node, or the text that an element with nothing else was flattened to.
   * @param original The element as it was parsed.
   */
  private element(name: string, value: unknown, original?: LibsNode): string {
    const attributes = attributesOf(isNode(value) ? value : {}).map(([key, text]) => ` ${key}="${escape(text)}"`);
    const content = isNode(value) ? this.contentOf(value) : this.soleText(value, original);
    return `<${checkedName(name)}${attributes.join("")}>${content}</${name}>`;
  }

  private contentOf(node: LibsNode, children = node["~children"] ?? []): string {
    const hasText = Object.keys(node).includes("#text");
    const elements = new Map(
      Object.entries(node).filter(([key]) => !/^[@#]/.test(key)).map((
        [name, value],
      ) => [name, occurrencesOf(value).values()]),
    );
    const isMixed = children.length > 1 || children.some((child) => child["~name"]?.startsWith("~") === false);
    let xml = hasText && !isMixed ? this.soleText(node["#text"], node) : "";
    for (const child of children) {
      const name = child["~name"]!;
      if (name === "~comment") xml += `<!--${child["#text"]}-->`;
      else if (name.startsWith("~")) xml += isMixed && node["~name"] !== "~xml" ? this.piece(child) : "";
      else {
        const next = elements.get(name)?.next();
        if (next && !next.done) xml += this.element(name, next.value, child);
      }
    }
    // The elements that remain were added after parsing, and so have no place in `~children`.
    for (const [name, values] of elements) for (const value of values) xml += this.element(name, value);
    return xml;
  }

  /**
   * Writes the text of an element that has no other content. It comes from the pieces in `~children`, unless it has been
   * edited or revived: the package puts spaces between the pieces, where text stands beside a CDATA section.
   */
  private soleText(value: unknown, element: LibsNode | undefined): string {
    const pieces = element?.["~children"]?.filter((child) => child["~name"] !== "~comment") ?? [];
    const texts = pieces.map((piece) => textOf(piece["#text"])).filter((text) => text !== "");
    const isKept = pieces.every((piece) => piece["~name"]?.startsWith("~")) &&
      [" ", ""].some((separator) => value === decoded(texts.join(separator)));
    return isKept ? pieces.map((piece) => this.piece(piece)).join("") : escape(value);
  }

  private piece({ "~name": name, "#text": text }: LibsNode): string {
    return escape(this.hasDecodedPieces || name === "~cdata" ? text : decoded(textOf(text)));
  }
}

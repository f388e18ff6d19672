import { withinCapacity } from "../../model/error.ts";
import { ATTRIBUTE, NAMESPACE, TEXT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf, locationOf, pathOf } from "../../model/tree/node_properties.ts";
import { KIND_NAMES } from "../../model/types/node_type.ts";
import { outputParameters } from "../../serialize/parameters/parameters.ts";
import { serializeSequence } from "../../serialize/serialize.ts";
import { toObject, type ToObjectOptions } from "../objects/to_object.ts";
import { detach } from "./borrowed.ts";

/** `console.log` shows the markup of a node that has at most this many nodes in it, and at most this much of that. */
const MOST_SHOWN = 400;

/**
 * A node of an immutable tree, as `parseXml`, `evaluate` and extension functions give it. It can be passed back as a
 * source, a parameter or a result. Use `evaluate` for anything that these properties do not reach.
 */
export class XmlNode {
  /** @internal */
  constructor(/** @internal */ readonly node: XdmNode) {
    detach(node.tree);
  }

  /** "document-node", "element", "attribute", "text", "comment", "processing-instruction" or "namespace-node". */
  get kind(): string {
    return KIND_NAMES[this.node.kind];
  }

  /** The name as written, with its prefix; "" for a node without a name. */
  get name(): string {
    return this.node.name.lexical;
  }

  /** The name without its prefix. */
  get localName(): string {
    return this.node.name.local;
  }

  /** The namespace of the name, or "". */
  get namespaceUri(): string {
    return this.node.name.uri;
  }

  /** The text of the node and of all its descendants. */
  get stringValue(): string {
    return withinCapacity(() => this.node.stringValue);
  }

  /** The base URI, if it has one. */
  get baseUri(): string | undefined {
    return baseUriOf(this.node);
  }

  /**
   * The line on which the node starts in its file, counted from 1; undefined for a node that was not parsed from text.
   * The first use in a document takes about as long as parsing it did.
   */
  get line(): number | undefined {
    return locationOf(this.node).line;
  }

  /** The column at which the node starts, counted from 1, in characters; undefined where `line` is. */
  get column(): number | undefined {
    return locationOf(this.node).column;
  }

  /** @internal A path that tells a reader which node is meant, such as `/shop/order[2]/@id`. */
  get path(): string {
    return pathOf(this.node);
  }

  /** The parent, if it has one. */
  get parent(): XmlNode | undefined {
    const { parent } = this.node;
    return parent && new XmlNode(parent);
  }

  /** The children in document order. */
  get children(): XmlNode[] {
    return this.node.children().map((child) => new XmlNode(child));
  }

  /** The attributes of an element. */
  get attributes(): XmlNode[] {
    return this.node.attributes().map((attribute) => new XmlNode(attribute));
  }

  /** The value of the attribute named `local` or `Q{uri}local`. */
  attribute(name: string): string | undefined {
    return this.node.attribute(name);
  }

  /** Whether both objects stand for the same node. */
  is(other: XmlNode): boolean {
    return this.node.is(other.node);
  }

  /**
   * The node as plain data. An element with only text gives that string, and an empty one null. Any other gives an object
   * with `@name` for each attribute, its children by name, in an array where they repeat, and `#text` for its text. A
   * document gives an object that holds its element, and that can be a source again. For a validated node the schema
   * decides the arrays and the types of the values.
   *
   * @example
   * ```ts
   * import { parseXml } from "@jute/xslt";
   * import { assertEquals } from "@std/assert";
   *
   * const document = parseXml(`<order id="7"><line>tea</line><note lang="en">soon</note></order>`);
   * assertEquals(document.toObject({ arrays: ["line"] }), {
   *   order: { "@id": "7", line: ["tea"], note: { "@lang": "en", "#text": "soon" } },
   * });
   * ```
   *
   * @typeParam Shape The shape that you expect, which is not checked. By default anything can be read from the result.
   */
  // deno-lint-ignore no-explicit-any
  toObject<Shape = any>(options?: ToObjectOptions): Shape {
    return withinCapacity(() => toObject(this.node, options)) as Shape;
  }

  /** The same as `toObject()`, for `JSON.stringify`. */
  toJSON(): unknown {
    return this.toObject();
  }

  /** @internal What `console.log` shows on Deno, Node and Bun. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const { tree, row, kind } = this.node;
    const size = tree.after(row) - row;
    if (size > MOST_SHOWN) return `XmlNode ${this.kind}(${this.name}) of ${size} nodes`;
    const isMarkup = kind !== ATTRIBUTE && kind !== NAMESPACE && kind !== TEXT;
    const text = isMarkup ? this.toString() : `${this.kind}(${this.name}) ${JSON.stringify(this.stringValue)}`;
    return `XmlNode ${text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}...` : text}`;
  }

  /** The node as XML; for an attribute or a namespace node, its value. */
  toString(): string {
    const { node } = this;
    if (node.kind === ATTRIBUTE || node.kind === NAMESPACE) return this.stringValue;
    const parameters = outputParameters({ method: "xml", "omit-xml-declaration": "yes" });
    return withinCapacity(() => serializeSequence(node, parameters).output);
  }
}

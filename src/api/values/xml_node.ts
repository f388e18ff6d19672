import { withinCapacity } from "../../model/error.ts";
import { ATTRIBUTE, NAMESPACE } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf, locationOf } from "../../model/tree/node_properties.ts";
import { KIND_NAMES } from "../../model/types/node_type.ts";
import { outputParameters } from "../../serialize/parameters/parameters.ts";
import { serializeSequence } from "../../serialize/serialize.ts";
import { detach } from "./borrowed.ts";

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

  /** The node as XML; for an attribute or a namespace node, its value. */
  toString(): string {
    const { node } = this;
    if (node.kind === ATTRIBUTE || node.kind === NAMESPACE) return this.stringValue;
    const parameters = outputParameters({ method: "xml", "omit-xml-declaration": "yes" });
    return withinCapacity(() => serializeSequence(node, parameters).output);
  }
}

import { SCHEMATRON_ERROR } from "../invocation/schematron/phases.ts";
import { XsltError } from "../model/error.ts";
import { XSLT_NAMESPACE } from "../model/names/namespace_uris.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { locationOf } from "../model/tree/node_properties.ts";
import { trim } from "../model/whitespace.ts";

export const SCHEMATRON_NAMESPACE = "http://purl.oclc.org/dsdl/schematron";

/** An element or a text node of a schema. Among its children, each `include` has been replaced with what it names. */
export class SchemaNode {
  /**
   * @param prefixes For a part that was included out of another schema, what the `ns` elements of that one declare.
   * @param kind The local name of a Schematron element, and otherwise "".
   */
  constructor(
    readonly node: XdmNode,
    readonly children: readonly SchemaNode[],
    readonly prefixes: Namespaces = Namespaces.NONE,
    readonly kind: string = kindOf(node),
  ) {}

  get isXslt(): boolean {
    return this.node.name.uri === XSLT_NAMESPACE;
  }

  get isAbstract(): boolean {
    return this.token("abstract") === "true";
  }

  /** The value of an attribute, without the whitespace around it. */
  token(name: string): string | undefined {
    const value = this.node.attribute(name);
    return value === undefined ? undefined : trim(value);
  }

  /** The children that are one of these Schematron elements. */
  named(...kinds: string[]): SchemaNode[] {
    return this.children.filter(({ kind }) => kinds.includes(kind));
  }

  /** An error at this element, or at one of its attributes. */
  error(description: string, attribute?: string): XsltError {
    return errorAt(this.node, description, attribute);
  }
}

export function kindOf({ name }: XdmNode): string {
  return name.uri === SCHEMATRON_NAMESPACE ? name.local : "";
}

export function errorAt(element: XdmNode, description: string, attribute?: string): XsltError {
  const node = element.attributes().find(({ name }) => name.key === attribute) ?? element;
  return new XsltError(SCHEMATRON_ERROR, description, { location: locationOf(node) });
}

/** The bindings that some `ns` elements make. */
export function declaredPrefixes(declarations: readonly XdmNode[]): [prefix: string, uri: string][] {
  const bindings = declarations.map((ns) => [trim(ns.attribute("prefix") ?? ""), ns.attribute("uri") ?? ""]);
  return bindings.filter(([prefix, uri]) => prefix !== "" && uri !== "") as [string, string][];
}

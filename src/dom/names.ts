/** The names of DOM nodes, which need not agree with the declarations around them, nor even be XML names. */
import { fail, quote } from "../model/error.ts";
import { isNCName, splitQName } from "../model/names/name_syntax.ts";
import type { Namespaces } from "../model/names/namespaces.ts";
import { QName } from "../model/names/qname.ts";
import { type Node, NodeType } from "./shape.ts";

/** The prefix that an attribute declares, which is "" for the default namespace; undefined for an ordinary one. */
export function declaredPrefix({ nodeName }: Node): string | undefined {
  return nodeName === "xmlns" || nodeName.startsWith("xmlns:") ? nodeName.slice("xmlns:".length) : undefined;
}

/** Turns an HTML name such as `@click` into an XML name, as HTML's "Coercing an HTML DOM into an infoset" does. */
function coerced(name: string): string {
  const escape = (char: string): string => `U${char.codePointAt(0)!.toString(16).toUpperCase().padStart(6, "0")}`;
  return Array.from(name, (char, i) => isNCName(i === 0 ? char : `_${char}`) ? char : escape(char)).join("");
}

/** Reads the names of one document, and makes only one `QName` for each. */
export class NameReader {
  private readonly made = new Map<string, QName>();

  /** @param droppedUri Elements in this namespace are read as being in no namespace. */
  constructor(private readonly isHtml: boolean, private readonly droppedUri?: string) {}

  /** The name of an element or attribute, given the namespaces that are declared in its scope. */
  nameOf(node: Node, declared: Namespaces): QName {
    const { localName, prefix } = node;
    const isElement = node.nodeType === NodeType.ELEMENT;
    const reported = node.namespaceURI ?? "";
    const own = isElement && reported === this.droppedUri ? "" : reported;
    if (isNCName(localName)) {
      const isReliable = prefix !== undefined || this.isHtml || !isElement;
      return this.name(isReliable ? own : declared.defaultUri, localName, own ? prefix ?? "" : "");
    }
    // The node was made without regard to namespaces, so its prefix is resolved as a parser would resolve it.
    const parts = splitQName(localName);
    const uri = parts && declared.uriFor(parts[0]);
    if (uri) return this.name(uri, parts[1], parts[0]);
    if (this.isHtml) return this.name(own, coerced(localName), "");
    const fault = parts
      ? `whose prefix is not declared. Add an xmlns:${parts[0]} attribute`
      : "which XML does not allow";
    return fail("FODC0002", `A DOM node has the name ${quote(localName)}, ${fault}`);
  }

  name(uri: string, local: string, prefix: string): QName {
    const key = uri === "" ? local : `${prefix}:${local} ${uri}`;
    let name = this.made.get(key);
    if (!name) {
      name = new QName(uri, local, prefix);
      this.made.set(key, name);
    }
    return name;
  }
}

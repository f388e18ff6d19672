import type { QName } from "../../model/names/qname.ts";
import type { StyleElement } from "../style_element.ts";

/** The namespaces by which other processors bind functions and instructions to Java, .NET or PHP. */
const BINDINGS =
  /^(?:java:|xalan:\/\/|clitype:|http:\/\/php\.net\/xsl|(?:\w+\.)+[A-Z]\w*$)|\/(?:xalan|xslt|xt)\/java\b/;

/** Whether a top-level element such as `msxsl:script` or `xalan:component` implements the functions of a namespace. */
function isScripted(uri: string, element: StyleElement): boolean {
  while (element.parent) element = element.parent;
  return element.children.some(({ node }) => {
    const prefix = node.attribute("implements-prefix") ?? node.attribute("prefix");
    return prefix !== undefined && node.namespaces.uriFor(prefix) === uri;
  });
}

/** Whether a namespace is a standard one, or has functions already, so that an unknown name in it is rather a slip. */
function isFamiliar(uri: string, element: StyleElement): boolean {
  return uri.startsWith("http://www.w3.org/") ||
    element.package.components.names("function").some((name) => name.uri === uri);
}

/** The end of the message for an extension that is not available: the way to supply it. */
export function foreignExtensionHint({ uri, local }: QName, element: StyleElement, option = "functions"): string {
  const how = `it in JavaScript, as "Q{${uri}}${local}" in the option "${option}"`;
  if (BINDINGS.test(uri) || isScripted(uri, element)) return `. Jute runs no Java and no scripts: supply ${how}`;
  return option === "functions" && isFamiliar(uri, element) ? "" : `. Supply ${how}`;
}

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

/** The end of the message for an extension that is not available: the way out, if it is another platform's code. */
export function foreignExtensionHint({ uri, local }: QName, element: StyleElement, option = "functions"): string {
  if (!BINDINGS.test(uri) && !isScripted(uri, element)) return "";
  return `. Jute runs no Java and no scripts: supply it in JavaScript, as "Q{${uri}}${local}" in the option "${option}"`;
}

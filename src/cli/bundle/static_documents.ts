import { evaluate, type XmlNode } from "../../../mod.ts";
import { SCHEMATRON_NAMESPACE } from "../validate/schema_kind.ts";

/** A call of a function that reads a resource, with its first argument if that is a string literal. */
const READING_CALL =
  /(?<![\w.$@-])(document|doc|doc-available|json-doc|unparsed-text(?:-lines|-available)?)\s*\(\s*(?:('(?:[^']|'')*'|"(?:[^"]|"")*")\s*[,)])?/g;

/** The attributes and text of a module that may hold XPath. Outside XSLT and Schematron it stands in braces. */
const PLACES = `//(xsl:* | sch:*)/@* | (//@* | //text())[contains(., "{")]`;

const NAMESPACES = { xsl: "http://www.w3.org/1999/XSL/Transform", sch: SCHEMATRON_NAMESPACE };

/** A resource that a stylesheet reads while it runs. */
export interface ResourceReference {
  /** Undefined if the stylesheet computes it. */
  readonly uri: string | undefined;
  readonly isXml: boolean;
  /** Whether the stylesheet only asks if it is there. */
  readonly isOptional: boolean;
}

/** What a stylesheet module or a file of rules reads while it runs. */
export function referencesIn(module: XmlNode): ResourceReference[] {
  const places = evaluate(PLACES, module, { namespaces: NAMESPACES }) as XmlNode[];
  return places.flatMap(({ name, parent, stringValue, baseUri }) => {
    const resolve = (href: string | undefined) =>
      href === undefined ? undefined : URL.parse(href.split("#")[0], baseUri)?.href;
    if (name === "href" && parent?.localName === "source-document") {
      return { uri: resolve(stringValue.includes("{") ? undefined : stringValue), isXml: true, isOptional: false };
    }
    return Array.from(stringValue.matchAll(READING_CALL), ([, called, literal]) => ({
      uri: resolve(literal?.slice(1, -1).replaceAll(literal[0] + literal[0], literal[0])),
      isXml: called.startsWith("doc"),
      isOptional: called.endsWith("-available"),
    }));
  });
}

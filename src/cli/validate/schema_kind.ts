/** Tells the kinds of schema apart. */
import { kindOfExport } from "../../../mod.ts";
import { isExport } from "../exports.ts";
import { decodeStart, rootElementOf } from "../reading/root_element.ts";

export type SchemaKind = "xsd" | "dtd" | "schematron" | "relax ng";

export const SCHEMATRON_NAMESPACE = "http://purl.oclc.org/dsdl/schematron";

/** The kinds by the namespaces of their languages. Schematron 1.5 is among them, so that its compiler can refuse it. */
export const KINDS_BY_NAMESPACE: ReadonlyMap<string | undefined, SchemaKind> = new Map([
  ["http://www.w3.org/2001/XMLSchema", "xsd"],
  [SCHEMATRON_NAMESPACE, "schematron"],
  ["http://www.ascc.net/xml/schematron", "schematron"],
  ["http://relaxng.org/ns/structure/1.0", "relax ng"],
]);

const KINDS_BY_EXTENSION: ReadonlyMap<string | undefined, SchemaKind> = new Map([
  ["xsd", "xsd"],
  ["dtd", "dtd"],
  ["sch", "schematron"],
  ["rng", "relax ng"],
  ["rnc", "relax ng"],
]);

/** Comments and processing instructions, or else, in a group, the start of whatever comes first besides. */
const FIRST_MARKUP = /<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|(\S.{0,80})/gs;

/**
 * The kind of a schema, from the first bytes of its file. Where they show none, as in a damaged file, the extension
 * decides. Undefined for a file that is no schema.
 */
export function kindOf(head: Uint8Array, uri: string): SchemaKind | undefined {
  return kindInContent(head) ?? KINDS_BY_EXTENSION.get(/\.(\w+)$/.exec(uri)?.[1].toLowerCase());
}

function kindInContent(head: Uint8Array): SchemaKind | undefined {
  if (isExport(head)) return kindOfExport(head) === "schematron" ? "schematron" : "xsd";
  for (const { 1: first } of decodeStart(head).matchAll(FIRST_MARKUP)) {
    if (first === undefined) continue;
    if (/^(<!(ELEMENT|ATTLIST|ENTITY|NOTATION|\[)|%[\w.-]+;)/.test(first)) return "dtd";
    // These are the starts of the compact syntax.
    if (/^(#|(default\s+)?namespace\s|start\s*=|element\s|grammar\s*\{|datatypes\s)/.test(first)) return "relax ng";
    break;
  }
  return KINDS_BY_NAMESPACE.get(rootElementOf(head)?.namespaceUri);
}

import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { StyleElement } from "../style_element.ts";

/** The key of an attribute that is in no namespace on an XSLT element, and in the XSLT namespace on any other. */
export function xsltAttribute(element: StyleElement, local: string): string {
  return element.isXslt() ? local : `Q{${XSLT_NAMESPACE}}${local}`;
}

/** Reads `[xsl:]validation` and `[xsl:]type`, and rejects the values that need a schema (XSLT 27.2). */
export function readValidation(element: StyleElement): void {
  const validation = element.attributes.optional(xsltAttribute(element, "validation"));
  const type = element.attributes.optional(xsltAttribute(element, "type"));
  if (validation && type) {
    throw type.error("XTSE1505", `${element.name} cannot have both ${validation.name} and ${type.name} attributes`);
  }
  // Where there is no schema, the other three all leave nodes untyped.
  const demand = validation?.oneOf("strict", "lax", "preserve", "strip") === "strict" ? validation : type;
  if (!demand) return;
  throw demand.error("XTSE1660", `${demand.name}="${demand.value}" needs a schema-aware processor, which Jute is not`);
}

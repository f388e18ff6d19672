/** The schema for the results of `fn:json-to-xml` and `fn:analyze-string` (Functions and Operators, appendix C). */
import { FN_NAMESPACE, XS_NAMESPACE } from "../../../model/names/namespace_uris.ts";

const KINDS = ["map", "array", "string", "number", "boolean", "null"];
const FOREIGN = `<anyAttribute processContents="skip" namespace="##other"/>`;
const UNIQUE = `<selector xpath="*"/><field xpath="@key"/><field xpath="@escaped-key"/>`;

function anyOf(elements: readonly string[]): string {
  return `<choice minOccurs="0" maxOccurs="unbounded">${elements.join("")}</choice>`;
}

function references(names: readonly string[]): string {
  return anyOf(names.map((name) => `<element ref="f:${name}"/>`));
}

function extension(name: string, content: "simple" | "complex", base: string, attributes: string): string {
  return `<complexType name="${name}"><${content}Content><extension base="${base}">${attributes}</extension></${content}Content></complexType>`;
}

function flag(name: string): string {
  return `<attribute name="${name}" type="boolean" default="false"/>`;
}

function jsonElement(kind: string, place: "" | "WithinMap"): string {
  const constraint = kind === "map" ? `<unique name="keys${place}">${UNIQUE}</unique>` : "";
  return `<element name="${kind}" type="f:${kind}${place}Type">${constraint}</element>`;
}

export function functionsSchema(): string {
  const keyed = `<attribute name="key" type="string"/>${flag("escaped-key")}`;
  const mixed = (name: string, children: string[], attributes = ""): string =>
    `<element name="${name}" type="f:${name}-type"/>
    <complexType name="${name}-type" mixed="true">${references(children)}${attributes}</complexType>`;
  return [
    `<schema xmlns="${XS_NAMESPACE}" xmlns:f="${FN_NAMESPACE}" targetNamespace="${FN_NAMESPACE}" elementFormDefault="qualified">`,
    ...KINDS.map((kind) => jsonElement(kind, "")),
    ...KINDS.map((kind) =>
      extension(`${kind}WithinMapType`, /map|array|null/.test(kind) ? "complex" : "simple", `f:${kind}Type`, keyed)
    ),
    `<complexType name="mapType">${anyOf(KINDS.map((kind) => jsonElement(kind, "WithinMap")))}${FOREIGN}</complexType>`,
    `<complexType name="arrayType">${references(KINDS)}${FOREIGN}</complexType>`,
    `<complexType name="nullType">${FOREIGN}</complexType>`,
    `<simpleType name="finiteNumberType"><restriction base="double">`,
    `<minExclusive value="-INF"/><maxExclusive value="INF"/></restriction></simpleType>`,
    extension("stringType", "simple", "string", flag("escaped") + FOREIGN),
    extension("numberType", "simple", "f:finiteNumberType", FOREIGN),
    extension("booleanType", "simple", "boolean", FOREIGN),
    mixed("analyze-string-result", ["match", "non-match"]),
    mixed("match", ["group"]),
    mixed("group", ["group"], `<attribute name="nr" type="positiveInteger"/>`),
    `<element name="non-match" type="string"/></schema>`,
  ].join("");
}

/**
 * Whether an XPath expression may need the schema of `functionsSchema`. A false positive costs only some speed.
 * @param isTyped Whether the expression is schema-aware anyway, so that `fn:analyze-string` gives typed nodes.
 */
export function needsFunctionsSchema(text: string, isTyped: boolean): boolean {
  return (text.includes("json-to-xml") && text.includes("validate")) || (isTyped && text.includes("analyze-string"));
}

import { splitQName } from "../../model/names/name_syntax.ts";
import { XS_NAMESPACE, XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { QName } from "../../model/names/qname.ts";
import { XS_ANY_ATOMIC } from "../../model/types/atomic_type.ts";
import { trim } from "../../model/whitespace.ts";
import { Preservation, Typing } from "../../validation/xsd/typed_nodes/typing.ts";
import type { Validation } from "../../validation/xsd/typed_nodes/validation.ts";
import { anyType, simpleType } from "../../validation/xsd/components/built_ins.ts";
import type { SchemaType } from "../../validation/xsd/components/schema_type.ts";
import { SimpleType } from "../../validation/xsd/components/simple_type.ts";
import { suggestName } from "../../validation/xsd/components/wording.ts";
import type { StyleElement } from "../style_element.ts";
import type { Attribute } from "./attribute.ts";

/** The key of an attribute that is in no namespace on an XSLT element, and in the XSLT namespace on any other. */
export function xsltAttribute(element: StyleElement, local: string): string {
  return element.isXslt() ? local : `Q{${XSLT_NAMESPACE}}${local}`;
}

/** Whether an element asks for validation, which gives nodes types. Lax validation with no schema does nothing. */
export function asksForValidation(element: StyleElement): boolean {
  const uri = element.isXslt() ? "" : XSLT_NAMESPACE;
  return element.attributes.all.some(({ name, value }) =>
    name.uri === uri && (name.local === "type" || (name.local === "validation" && trim(value) === "strict"))
  );
}

/** A type that stands for `xs:untypedAtomic`, which XML Schema does not know: it takes any text. */
function untypedAtomic(name: QName): SimpleType {
  const type = new SimpleType(name);
  type.base = simpleType("anyAtomicType");
  type.variety = "atomic";
  type.atomicType = XS_ANY_ATOMIC;
  return type;
}

function readType(attribute: Attribute, element: StyleElement): SchemaType | "strip" {
  const schema = element.package.schema!;
  const text = attribute.token();
  const prefix = splitQName(text)?.[0];
  if (prefix && element.node.namespaces.uriFor(prefix) === undefined) {
    throw attribute.error("XTSE1520", `The prefix of the type ${text} is not declared`);
  }
  const name = attribute.qname(text, element.standard.xpathDefaultNamespace, "XTSE1520");
  const isBuiltIn = name.uri === XS_NAMESPACE;
  const isUntyped = isBuiltIn && name.local === "untyped";
  const type = isBuiltIn && name.local === "untypedAtomic" ? untypedAtomic(name) : schema.components.type(name);
  if (!type && !isUntyped) {
    const hint = suggestName(name, schema.names("types")) || ". Import its schema with xsl:import-schema";
    throw attribute.error("XTSE1520", `There is no type ${text}${hint}`);
  }
  if (element.isXslt("attribute") && !(type instanceof SimpleType)) {
    throw attribute.error("XTSE1530", `An attribute cannot have the complex type ${text}`);
  }
  return type ?? "strip";
}

/** Reads `[xsl:]validation` and `[xsl:]type` (XSLT 25.4). Undefined if the element has neither. */
export function readValidation(element: StyleElement): Validation | "strip" | "preserve" | undefined {
  const validation = element.attributes.optional(xsltAttribute(element, "validation"));
  const type = element.attributes.optional(xsltAttribute(element, "type"));
  if (validation && type) {
    throw type.error("XTSE1505", `${element.name} cannot have both ${validation.name} and ${type.name} attributes`);
  }
  const mode = type ? readType(type, element) : validation?.oneOf("strict", "lax", "preserve", "strip");
  if (mode === undefined || mode === "strip" || mode === "preserve") return mode;
  return element.package.schema?.validation(mode, element.location) ?? "strip";
}

/** Reads how an instruction that makes nodes is to type them. Undefined if it is to strip types, and there are none. */
export function readTyping(element: StyleElement): Typing | undefined {
  const mode = readValidation(element) ?? element.standard.defaultValidation;
  if (mode === "preserve") return new Preservation(anyType());
  return mode === "strip" ? element.package.schema && new Typing() : mode;
}

/** Drops a typing that only strips types, since a new element strips those of its content anyway. */
export function forNewElement(typing: Typing | undefined): Typing | undefined {
  return typing?.constructor === Typing ? undefined : typing;
}

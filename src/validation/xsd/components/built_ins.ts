/** The components that every schema has. They are made on first use. */
import { XS_NAMESPACE, XSI_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { QName } from "../../../model/names/qname.ts";
import { AtomicType, XS_ANY_ATOMIC, XS_NORMALIZED_STRING, XS_STRING } from "../../../model/types/atomic_type.ts";
import { ComplexType } from "./complex_type.ts";
import { ContentModel } from "../../content_models/content_model.ts";
import type { AttributeDeclaration } from "./declarations.ts";
import type { SchemaType } from "./schema_type.ts";
import { SimpleType } from "./simple_type.ts";
import { Wildcard } from "./wildcard.ts";

const LISTS: Readonly<Record<string, string>> = { NMTOKENS: "NMTOKEN", IDREFS: "IDREF", ENTITIES: "ENTITY" };
const XSI_TYPES: Readonly<Record<string, string>> = {
  type: "QName",
  nil: "boolean",
  schemaLocation: "anyURI",
  noNamespaceSchemaLocation: "anyURI",
};

const made = new Map<string, SchemaType>();

/** The local names of the built-in types. */
export function builtInNames(): string[] {
  const atomic = [...AtomicType.all()].map(({ local }) => local).filter((local) => !/^(untyped|numeric)/.test(local));
  return ["anyType", "anySimpleType", ...atomic, ...Object.keys(LISTS)];
}

/** The type with this local name in the XML Schema namespace. Those that only XPath has are not among them. */
export function builtInType(local: string): SchemaType | undefined {
  if (!made.has(local) && builtInNames().includes(local)) {
    const name = new QName(XS_NAMESPACE, local, "xs");
    made.set(local, local === "anyType" ? makeAnyType(name) : makeSimpleType(name));
  }
  return made.get(local);
}

export function anyType(): ComplexType {
  return builtInType("anyType") as ComplexType;
}

/** A built-in simple type that is known to exist. */
export function simpleType(local: string): SimpleType {
  return builtInType(local) as SimpleType;
}

/** Makes a type the list of an item type. */
export function defineList(list: SimpleType, itemType: SimpleType): SimpleType {
  list.base = simpleType("anySimpleType");
  list.variety = "list";
  list.itemType = itemType;
  list.facets = { whiteSpace: "collapse", fixed: ["whiteSpace"] };
  list.hasReferences = itemType.hasReferences;
  return list;
}

/** The declaration of one of the four `xsi:` attributes. */
export function instanceAttribute(name: QName): AttributeDeclaration | undefined {
  if (name.uri !== XSI_NAMESPACE || !Object.hasOwn(XSI_TYPES, name.local)) return undefined;
  const item = simpleType(XSI_TYPES[name.local]);
  if (name.local === "schemaLocation" && !made.has(name.key)) {
    made.set(name.key, defineList(new SimpleType(undefined), item));
  }
  return { name, type: made.get(name.key) as SimpleType ?? item, value: undefined, isInheritable: false };
}

function makeAnyType(name: QName): ComplexType {
  const type = new ComplexType(name);
  const wildcard = new Wildcard(true, [], "lax");
  type.variety = "mixed";
  type.model = new ContentModel({ min: 0, max: Infinity, term: wildcard }, undefined, new Map());
  type.attributeWildcard = wildcard;
  return type;
}

function makeSimpleType(name: QName): SimpleType {
  const type = new SimpleType(name);
  const { local } = name;
  const atomic = AtomicType.named(local);
  type.base = local === "anySimpleType" ? anyType() : simpleType("anySimpleType");
  if (local in LISTS) defineList(type, simpleType(LISTS[local])).facets.minLength = 1;
  else if (local === "error") type.variety = "union";
  else if (atomic) {
    type.variety = "atomic";
    type.atomicType = atomic;
    if (atomic === XS_ANY_ATOMIC) return type;
    type.base = simpleType(atomic.base!.local);
    type.hasReferences = /^(ID|IDREF|ENTITY|NOTATION)$/.test(local);
    type.facets.whiteSpace = atomic === XS_STRING
      ? "preserve"
      : atomic === XS_NORMALIZED_STRING
      ? "replace"
      : "collapse";
  }
  return type;
}

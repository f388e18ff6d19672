/** Simple type definitions (Structures 3.16.2 and 3.16.6). */
import type { QName } from "../../../model/names/qname.ts";
import { defineList, simpleType } from "../../../validation/xsd/components/built_ins.ts";
import { Derivation, type SchemaType } from "../../../validation/xsd/components/schema_type.ts";
import { SimpleType, UserAtomicType } from "../../../validation/xsd/components/simple_type.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import type { Builder } from "./builder.ts";
import { restrictedFacets } from "./facets.ts";

/**
 * The name of the type that an element defines. A type that has been redefined is anonymous, since the redefinition
 * takes its name.
 */
export function typeName(element: XsdElement, { definitions }: Builder): QName | undefined {
  return element.has("name") && definitions.in("type").get(element.name.key) === element ? element.name : undefined;
}

/** Reports an error if the `final` of a type forbids the derivation that an element makes from it. */
export function checkFinal(type: SchemaType, derivation: XsdElement, code: string): void {
  if (!(type.final & Derivation[derivation.kind as keyof typeof Derivation])) return;
  derivation.report(code, `The attribute final of ${type} forbids derivation by ${derivation.kind}`);
}

/** The type that an `xs:restriction` makes of a base. */
export function restrictSimpleType(
  name: QName | undefined,
  base: SimpleType,
  restriction: XsdElement,
  builder: Builder,
): SimpleType {
  const type = new SimpleType(name);
  type.base = base;
  type.variety = base.variety;
  type.itemType = base.itemType;
  type.members = base.members;
  type.hasReferences = base.hasReferences;
  type.facets = restrictedFacets(restriction, base, builder);
  type.atomicType = base.atomicType && new UserAtomicType(type, base.atomicType);
  return type;
}

/** Checks a type that is used as the base, the item type or a member of another simple type, and returns it. */
function constituentType(
  found: SchemaType | undefined,
  derivation: XsdElement,
  attribute: string,
  builder: Builder,
): SimpleType {
  const type = builder.simple(found, derivation, attribute);
  checkFinal(type, derivation, "st-props-correct.3");
  if (!type.isBuiltIn("anySimpleType") && !type.isBuiltIn("anyAtomicType")) return type;
  if (derivation.kind === "union" && type.isBuiltIn("anySimpleType") && derivation.allowsXsd10) return type;
  derivation.report("cos-st-restricts", `No type can be made from ${type}; use a type such as xs:string`, attribute);
  return simpleType("string");
}

function holdsList({ variety, members }: SimpleType): boolean {
  return variety === "list" || members.some(holdsList);
}

function listOf(name: QName | undefined, list: XsdElement, builder: Builder): SimpleType {
  const item = constituentType(
    builder.declaredType(list, "itemType", "src-simple-type.3", true),
    list,
    "itemType",
    builder,
  );
  if (holdsList(item)) list.report("cos-st-restricts.2.1", "The items of a list cannot be lists", "itemType");
  return defineList(new SimpleType(name), item);
}

function unionOf(name: QName | undefined, union: XsdElement, builder: Builder): SimpleType {
  const type = new SimpleType(name);
  type.base = simpleType("anySimpleType");
  type.variety = "union";
  type.members = [
    ...union.names("memberTypes").map((member) => builder.typeNamed(member, union, "memberTypes")),
    ...union.children().map((child) => simpleTypeOf(child, builder)),
  ].map((member) => constituentType(member, union, "memberTypes", builder));
  type.hasReferences = type.members.some(({ hasReferences }) => hasReferences);
  if (type.members.length === 0) union.report("src-simple-type.4", `${union} needs memberTypes, or types in it`);
  return type;
}

/** The type that an `xs:simpleType` defines; undefined if that is circular. */
export function simpleTypeOf(element: XsdElement, builder: Builder): SimpleType | undefined {
  return builder.once(element, "st-props-correct.2", () => {
    const name = typeName(element, builder);
    const derivation = element.child()!;
    let type;
    if (derivation.kind === "restriction") {
      const declared = builder.declaredType(derivation, "base", "src-simple-type.2", true);
      // Without the base type, every facet would be reported as a further, needless error.
      if (!declared) return undefined;
      type = restrictSimpleType(name, constituentType(declared, derivation, "base", builder), derivation, builder);
    } else type = (derivation.kind === "list" ? listOf : unionOf)(name, derivation, builder);
    type.final = element.isGlobal ? element.derivations("final", ~Derivation.substitution) : 0;
    return type;
  });
}

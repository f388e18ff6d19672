/** Attribute declarations, uses and groups (Structures 3.2.2, 3.5.2 and 3.6.2). */
import { XSI_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { instanceAttribute, simpleType } from "../../../validation/xsd/components/built_ins.ts";
import type { AttributeDeclaration, AttributeUse } from "../../../validation/xsd/components/declarations.ts";
import type { Wildcard } from "../../../validation/xsd/components/wildcard.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import type { Builder } from "./builder.ts";
import { declaredName, isNamed, isReference, lostFixedValue, valueConstraintOf } from "./declaring.ts";
import { intersection, wildcardOf } from "./wildcards.ts";

/** The attribute uses and the wildcard of an attribute group, or of the body of a complex type. */
export interface AttributeUses {
  /** The attribute uses, by the keys of their names. */
  readonly uses: Map<string, AttributeUse>;
  readonly prohibited: Set<string>;
  wildcard: Wildcard | undefined;
}

function declare(element: XsdElement, builder: Builder): AttributeDeclaration {
  const name = declaredName(element);
  const declared = builder.declaredType(element, "type", "src-attribute.4");
  const type = declared ? builder.simple(declared, element, "type") : simpleType("anySimpleType");
  if (name.local === "xmlns") element.report("no-xmlns", "An attribute cannot be named xmlns", "name");
  if (name.uri === XSI_NAMESPACE) {
    element.report("no-xsi", "The attributes of the xsi namespace are built in, and cannot be declared");
  }
  return { name, type, value: valueConstraintOf(element, type), isInheritable: element.flag("inheritable") ?? false };
}

export function globalAttribute(element: XsdElement, builder: Builder): AttributeDeclaration | undefined {
  return builder.once(element, "a-props-correct", () => declare(element, builder));
}

function referredTo(element: XsdElement, builder: Builder): AttributeDeclaration | undefined {
  const [name] = element.names("ref");
  const other = instanceAttribute(name) ?? builder.options.known?.attribute(name);
  const global = builder.reference("attribute", name, element, "ref", globalAttribute, other);
  if (!global) return undefined;
  const value = valueConstraintOf(element, global.type) ?? global.value;
  const fixed = lostFixedValue(value, global.value);
  if (fixed !== undefined) {
    element.report(
      "au-props-correct.2",
      `The attribute ${name.lexical} is declared with the fixed value "${fixed}"`,
    );
  }
  return { ...global, value, isInheritable: element.flag("inheritable") ?? global.isInheritable };
}

function useOf(element: XsdElement, builder: Builder): AttributeUse | undefined {
  return builder.once(element, "a-props-correct", () => {
    const use = element.get("use") ?? "optional";
    const clash = use === "prohibited" && element.has("fixed") && !element.allowsXsd10 ? "fixed" : "default";
    if (use !== "optional" && element.has(clash)) {
      element.report("src-attribute.2", `An attribute that is ${use} cannot have a ${clash} value`, clash);
    }
    const declaration = isReference(element, ["type", "form", "targetNamespace"], "src-attribute.3")
      ? referredTo(element, builder)
      : isNamed(element, "src-attribute.3") && declare(element, builder);
    if (!declaration) return undefined;
    const { name, type, value, isInheritable } = declaration;
    return { name, type, value, isInheritable, isRequired: use === "required" };
  });
}

export function addUse(attributeUses: AttributeUses, use: AttributeUse, at: XsdElement): void {
  const { key } = use.name;
  if ((attributeUses.uses.get(key) ?? use) !== use) {
    at.report("ct-props-correct.4", `The attribute ${use.name} is declared twice here`);
  }
  attributeUses.uses.set(key, use);
}

/**
 * Gathers the attributes declared in an element, in the groups that it refers to, and in the default group. Groups may
 * refer to each other in a circle.
 */
export function attributesOf(holder: XsdElement, builder: Builder, defaultGroup?: XsdElement): AttributeUses {
  const attributeUses: AttributeUses = { uses: new Map(), prohibited: new Set(), wildcard: undefined };
  const seen = new Set<XsdElement>();
  const visit = (element: XsdElement | undefined, via?: XsdElement): void => {
    if (!element || seen.size === seen.add(element).size) return;
    const any = element.child("anyAttribute");
    if (any) {
      attributeUses.wildcard = attributeUses.wildcard
        ? intersection(attributeUses.wildcard, wildcardOf(any))
        : wildcardOf(any);
    }
    for (const child of element.children("attribute", "attributeGroup")) {
      const use = child.kind === "attribute" ? useOf(child, builder) : undefined;
      if (child.kind === "attributeGroup") {
        visit(builder.definitions.resolve("attribute group", child, "ref"), via ?? child);
      } else if (use && child.get("use") !== "prohibited") addUse(attributeUses, use, via ?? child);
      else if (use && !via) attributeUses.prohibited.add(use.name.key);
    }
  };
  visit(holder);
  visit(defaultGroup, holder);
  return attributeUses;
}

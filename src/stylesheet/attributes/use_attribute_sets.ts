import type { Expression } from "../../expressions/expression.ts";
import { type AttributeSet, UseAttributeSet } from "../../instructions/components/attribute_set.ts";
import { didYouMean } from "../../model/suggestion.ts";
import type { Component } from "../../dynamic_context/component.ts";
import type { StyleElement } from "../style_element.ts";
import { xsltAttribute } from "./validation_attributes.ts";

/** The attribute sets that an element's `[xsl:]use-attribute-sets` names. */
export function readAttributeSets(element: StyleElement): Component<AttributeSet>[] {
  const attribute = element.attributes.optional(xsltAttribute(element, "use-attribute-sets"));
  if (!attribute) return [];
  return attribute.tokens().flatMap((token) => {
    const name = attribute.qname(token, "", "XTSE0710");
    const set = element.findComponent<AttributeSet>("attribute-set", name);
    if (set) return set;
    const names = [...element.package.components.names("attribute-set")].map(String);
    const hint = didYouMean(String(name), names);
    const error = attribute.error("XTSE0710", `There is no attribute set named ${name}${hint}`);
    if (element.toleratesUndeclared(name, error, "It adds no attributes")) return [];
    throw element.withDialectAdvice(error);
  });
}

/** The invocations of these attribute sets. */
export function attributeSetCalls(sets: readonly Component<AttributeSet>[], element: StyleElement): Expression[] {
  return sets.map((set) => new UseAttributeSet(set).at(element.location));
}

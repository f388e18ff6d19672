/** Derivation Valid (Restriction, Complex) (Structures 3.4.6.3). */
import type { ComplexType } from "../../../validation/xsd/components/complex_type.ts";
import { isEmptiable } from "../../../validation/content_models/particle.ts";
import type { Schema } from "../../../validation/xsd/components/schema.ts";
import type { AttributeUses } from "../components/attributes.ts";
import { lostFixedValue } from "../components/declaring.ts";
import { isSubset, isWeaker } from "../components/wildcards.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import { isDerived } from "./derivation.ts";
import { excessOf } from "./subsumption.ts";

type Attributes = Pick<AttributeUses, "uses" | "wildcard">;

/** Describes how some attributes allow more than those of the base type. Undefined if they do not. */
export function attributeExcess(
  { uses, wildcard }: Attributes,
  base: Attributes,
  schema: Schema,
  allowsXsd10: boolean,
): string | undefined {
  for (const [key, use] of uses) {
    const old = base.uses.get(key);
    const subject = `the attribute ${use.name}`;
    if (!old) {
      if (schema.allowsAttribute(base.wildcard, use.name)) continue;
      return `the base does not allow ${subject}`;
    }
    if (old.isRequired && !use.isRequired) return `${subject} must stay required`;
    if (!isDerived(use.type, old.type, 0, allowsXsd10)) return `the type of ${subject} must derive from ${old.type}`;
    const fixed = lostFixedValue(use.value, old.value);
    if (fixed !== undefined) return `${subject} must keep the fixed value "${fixed}"`;
    if (use.isInheritable !== old.isInheritable) return `${subject} must be as inheritable as it is in the base`;
  }
  for (const [key, { isRequired, name }] of base.uses) {
    if (isRequired && !uses.has(key)) return `the attribute ${name} must stay required`;
  }
  if (!wildcard) return undefined;
  if (!base.wildcard || !isSubset(wildcard, base.wildcard)) {
    return "its attribute wildcard allows more than the base does";
  }
  return isWeaker(wildcard, base.wildcard) ? "its attribute wildcard has a weaker processContents" : undefined;
}

function attributesOfType({ attributes, attributeWildcard }: ComplexType): Attributes {
  return { uses: new Map(attributes.map((use) => [use.name.key, use])), wildcard: attributeWildcard };
}

function contentExcess({ variety, model }: ComplexType, base: ComplexType, allowsXsd10: boolean): string | undefined {
  // Simple content was checked as it was read.
  if (variety === "simple") return undefined;
  if (!model) {
    return base.variety === "empty" || (base.model && isEmptiable(base.model.particle))
      ? undefined
      : "the base cannot be empty";
  }
  if (variety === "mixed" && base.variety !== "mixed") return "it is mixed, and the base is not";
  if (base.variety === "simple") return "the base has simple content";
  return excessOf(model, base.model, allowsXsd10);
}

export function checkRestriction(type: ComplexType, at: XsdElement, schema: Schema): void {
  const base = type.base as ComplexType;
  const excesses = [[2, contentExcess(type, base, at.allowsXsd10)], [
    3,
    attributeExcess(attributesOfType(type), attributesOfType(base), schema, at.allowsXsd10),
  ]];
  for (const [clause, excess] of excesses) {
    if (excess) at.report(`derivation-ok-restriction.${clause}`, `This is not a restriction of ${base}: ${excess}`);
  }
}

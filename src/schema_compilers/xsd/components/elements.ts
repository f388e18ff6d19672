/** Element declarations (Structures 3.3.2, 3.3.3 and 3.3.6). */
import type { QName } from "../../../model/names/qname.ts";
import { anyType } from "../../../validation/xsd/components/built_ins.ts";
import { ComplexType } from "../../../validation/xsd/components/complex_type.ts";
import { isEmptiable } from "../../../validation/content_models/particle.ts";
import { ElementDeclaration, type TypeAlternative } from "../../../validation/xsd/components/declarations.ts";
import { Derivation } from "../../../validation/xsd/components/schema_type.ts";
import type { SimpleType } from "../../../validation/xsd/components/simple_type.ts";
import { isDerived } from "../checks/derivation.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import type { Builder } from "./builder.ts";
import { declaredName, valueConstraintOf } from "./declaring.ts";
import { constraintOf, declareConstraint } from "./identity_constraints.ts";
import { testOf } from "./xpaths.ts";

const { extension, restriction, substitution } = Derivation;

/** The global declaration that a name in an attribute refers to. */
export function elementNamed(
  name: QName,
  from: XsdElement,
  attribute: string,
  builder: Builder,
): ElementDeclaration | undefined {
  return builder.reference("element", name, from, attribute, elementOf, builder.options.known?.elements.get(name.key));
}

/** The declaration that an `xs:element` with a name makes; undefined if it is in its own substitution group. */
export function elementOf(element: XsdElement, builder: Builder): ElementDeclaration | undefined {
  return builder.once(element, "e-props-correct.5", () => {
    const heads = element.names("substitutionGroup").flatMap((name) =>
      elementNamed(name, element, "substitutionGroup", builder) ?? []
    );
    const type = builder.declaredType(element, "type", "src-element.3") ?? heads[0]?.type ?? anyType();
    const declaration = new ElementDeclaration(declaredName(element), type, element.isGlobal);
    declaration.heads = heads;
    declaration.isNillable = element.flag("nillable") ?? false;
    declaration.isAbstract = element.flag("abstract") ?? false;
    declaration.block = element.derivations("block", extension | restriction | substitution);
    declaration.final = element.derivations("final", extension | restriction);
    declaration.alternatives = element.children("alternative").map((each, i, all) =>
      alternativeOf(each, i === all.length - 1, declaration, builder)
    );
    const constraints = element.children("unique", "key", "keyref");
    for (const constraint of constraints) declareConstraint(constraint, builder);
    builder.later("links", () => {
      declaration.constraints = constraints.flatMap((constraint) => constraintOf(constraint, builder) ?? []);
      setValue(declaration, element);
      checkHeads(declaration, element);
    });
    return declaration;
  });
}

function alternativeOf(
  element: XsdElement,
  isLast: boolean,
  declaration: ElementDeclaration,
  builder: Builder,
): TypeAlternative {
  if (!isLast && !element.has("test")) {
    element.report("src-element.5", `Only the last ${element} may be without a test`);
  }
  const type = builder.declaredType(element, "type", "src-type-alternative", true) ?? declaration.type;
  builder.later("links", () => {
    if (type.isBuiltIn("error") || type.derivesFrom(declaration.type, declaration.block & ~substitution)) return;
    element.report(
      "e-props-correct.7",
      `The type of an alternative must derive from that of its element, ${declaration.type}`,
      "type",
    );
  });
  return { test: element.has("test") ? testOf(element, builder) : undefined, type };
}

function setValue(declaration: ElementDeclaration, element: XsdElement): void {
  const { type } = declaration;
  const simple = type instanceof ComplexType ? type.simpleType : type as SimpleType;
  declaration.value = valueConstraintOf(element, simple);
  if (!declaration.value || simple) return;
  const { variety, model } = type as ComplexType;
  if (variety === "mixed" && isEmptiable(model!.particle)) return;
  element.report(
    "cos-valid-default.2",
    "An element with a default or fixed value must have a type that allows text alone",
  );
}

function checkHeads({ heads, type, name }: ElementDeclaration, element: XsdElement): void {
  for (const head of heads) {
    if (isDerived(type, head.type, head.final, element.allowsXsd10)) continue;
    const reason = type.derivesFrom(head.type)
      ? `its final forbids that derivation`
      : `its type does not derive from ${head.type}`;
    element.report(
      "e-props-correct.4",
      `${name.local} cannot be in the substitution group of ${head.name.local}: ${reason}`,
      "substitutionGroup",
    );
  }
}

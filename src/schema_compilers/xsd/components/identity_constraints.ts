/** `xs:key`, `xs:unique` and `xs:keyref` (Structures 3.11.2 and 3.11.3). */
import type { IdentityConstraint } from "../../../validation/xsd/components/declarations.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import type { Builder } from "./builder.ts";
import { isNamed, isReference } from "./declaring.ts";
import { identityPaths } from "./xpaths.ts";

const CODE = "src-identity-constraint";

/** Makes the name of a constraint known, so that any other can refer to it. */
export function declareConstraint(element: XsdElement, builder: Builder): void {
  if (!isReference(element, ["refer"], CODE) && isNamed(element, CODE)) builder.definitions.add(element);
}

/** The constraint that an element defines or refers to, once all are declared. */
export function constraintOf(element: XsdElement, builder: Builder): IdentityConstraint | undefined {
  if (element.has("ref")) {
    const definition = builder.definitions.resolve("identity constraint", element, "ref");
    if (!definition || definition.kind === element.kind) return definition && constraintOf(definition, builder);
    return element.report(`${CODE}.5`, `${element} cannot refer to an ${definition}`, "ref");
  }
  return builder.once(element, CODE, () => {
    const selector = element.child("selector");
    const category = element.kind as IdentityConstraint["category"];
    if (!selector || !element.has("name")) {
      return element.report(`${CODE}.2`, `${element} needs a name, a selector and a field`);
    }
    const fields = element.children("field").map((field) => ({
      text: field.required("xpath"),
      paths: identityPaths(field),
    }));
    const refer = category === "keyref" ? referredKey(element, fields.length, builder) : undefined;
    return { name: element.name, category, selector: identityPaths(selector), fields, refer };
  });
}

function referredKey(keyref: XsdElement, fieldCount: number, builder: Builder): IdentityConstraint | undefined {
  if (!keyref.has("refer")) return keyref.report(`${CODE}.3`, `${keyref} needs the attribute refer`);
  const definition = builder.definitions.resolve("identity constraint", keyref, "refer");
  if (definition?.kind === "keyref") {
    return keyref.report("c-props-correct.1", `${keyref} must refer to a key or a unique`, "refer");
  }
  const key = definition && constraintOf(definition, builder);
  if (!key || key.fields.length === fieldCount) return key;
  return keyref.report(
    "c-props-correct.2",
    `${keyref} must have as many fields as ${key.name.local}, which has ${key.fields.length}`,
  );
}

/** What the declarations of elements and of attributes have in common. */
import { quote } from "../../../model/error.ts";
import { QName } from "../../../model/names/qname.ts";
import type { ValueConstraint } from "../../../validation/xsd/components/declarations.ts";
import type { SimpleType } from "../../../validation/xsd/components/simple_type.ts";
import { Rejection } from "../../../validation/xsd/values/facets.ts";
import { keyOf } from "../../../validation/xsd/values/value_space.ts";
import type { XsdElement } from "../documents/xsd_element.ts";

/** The name that an `xs:element` or `xs:attribute` declares. */
export function declaredName(element: XsdElement): QName {
  if (element.isGlobal) return element.name;
  const { kind, document: { root, targetNamespace } } = element;
  const own = element.get("targetNamespace");
  if (own !== undefined) checkTargetNamespace(element, own);
  const isQualified = (element.get("form") ?? root.get(`${kind}FormDefault`)) === "qualified";
  return new QName(own ?? (isQualified ? targetNamespace : ""), element.required("name"));
}

function checkTargetNamespace(element: XsdElement, uri: string): void {
  const code = `src-${element.kind}.${element.kind === "element" ? 4 : 6}`;
  if (element.has("form")) element.report(code, `${element} cannot have both form and targetNamespace`, "form");
  if (uri === element.document.root.get("targetNamespace")) return;
  let inner = element;
  while (inner.parent && !/^(restriction|complexType)$/.test(inner.kind)) inner = inner.parent;
  if (inner.kind === "restriction" && inner.names("base")[0].local !== "anyType") return;
  element.report(
    code,
    `${element} can be in another namespace only within the restriction of a complex type`,
    "targetNamespace",
  );
}

/** Whether a local element has `ref`. If so, reports any attribute or child that only a declaration may have. */
export function isReference(element: XsdElement, attributes: readonly string[], code: string): boolean {
  if (!element.has("ref")) return false;
  const extra = ["name", ...attributes].find((attribute) => element.has(attribute));
  if (extra) element.report(code, `${element} cannot have both ref and ${extra}`, extra);
  element.child()?.report(code, `${element} has ref, so it cannot hold ${element.child()}`);
  return true;
}

export function isNamed(element: XsdElement, code: string): boolean {
  return element.has("name") || (element.report(code, `${element} needs either name or ref`) ?? false);
}

/** The `default` or `fixed` of a declaration. If `type` is undefined, the value is the text of mixed content. */
export function valueConstraintOf(element: XsdElement, type: SimpleType | undefined): ValueConstraint | undefined {
  const isFixed = element.has("fixed");
  const attribute = isFixed ? "fixed" : "default";
  const text = element.node.attribute(attribute);
  if (text === undefined) return undefined;
  if (isFixed && element.has("default")) {
    element.report(`src-${element.kind}.1`, `${element} cannot have both default and fixed`, "fixed");
  }
  const { namespaces } = element.node;
  const value = type?.parse(text, namespaces) ?? text;
  if (!(value instanceof Rejection)) {
    return { isFixed, text: type?.normalize(text, namespaces) ?? text, namespaces, key: keyOf(value) };
  }
  const description = `The ${attribute} value ${quote(text)} does not fit the type; expected ${value.expected}`;
  return element.report(`${element.kind[0]}-props-correct.2`, description, attribute);
}

/** The fixed value of `old`, if it has one that `value` does not keep. */
export function lostFixedValue(
  value: ValueConstraint | undefined,
  old: ValueConstraint | undefined,
): string | undefined {
  if (!old?.isFixed) return undefined;
  return value?.isFixed && value.key === old.key ? undefined : old.text;
}

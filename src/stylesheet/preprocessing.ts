/** What happens to an element's attributes before the element sees them (XSLT 3.13). */
import { XSLT_NAMESPACE } from "../model/namespace_uris.ts";
import { QName, XML_BASE } from "../model/qname.ts";
import { Attribute } from "./attribute.ts";
import { applyStandardAttribute } from "./standard_attributes.ts";
import { StaticScope } from "./static_scope.ts";
import type { StyleElement } from "./style_element.ts";

const XSL_USE_WHEN = new QName(XSLT_NAMESPACE, "use-when").key;

/** Applies `use-when`, shadow attributes and standard attributes. Returns whether the element is included. */
export function readAttributes(element: StyleElement): boolean {
  const { diagnostics } = element.module;
  let attributes = element.node.attributes().map((node) => new Attribute(element, node.name, node.stringValue, node));
  let included = true;
  if (attributes.some((attribute) => isShadow(attribute, element) || attribute.name.key === useWhenKey(element))) {
    const inherited = element.standard;
    included = false;
    diagnostics.attempt(element.location, () => [included, attributes] = evaluateStatics(element, attributes));
    element.standard = inherited;
  }
  // The attributes of an outermost element are checked even if its content is excluded.
  if (!included && element.parent) return false;
  for (const attribute of attributes) {
    element.attributes.add(attribute);
    try {
      element.standard = applyStandardAttribute(attribute, element) ?? element.standard;
    } catch (error) {
      diagnostics.reportThrown(error, attribute.location);
    }
  }
  return included;
}

function useWhenKey(element: StyleElement): string {
  return element.isXslt() ? "use-when" : XSL_USE_WHEN;
}

function isShadow({ name }: Attribute, element: StyleElement): boolean {
  return name.key[0] === "_" && element.isXslt();
}

/** The verdict of `use-when`, and the other attributes with each shadow in the place of the one that it stands for. */
function evaluateStatics(element: StyleElement, attributes: Attribute[]): [included: boolean, attributes: Attribute[]] {
  const statics = element.package.part(StaticScope), useWhen = useWhenKey(element);
  const byKey = new Map(attributes.map((attribute) => [attribute.name.key, attribute]));
  const effective = (key: string): Attribute | undefined => {
    const shadow = element.isXslt() ? byKey.get(`_${key}`) : undefined;
    return shadow ? shadow.standingFor(new QName("", key), statics.expand(shadow, element)) : byKey.get(key);
  };
  // These two are part of the static context of the element's own static expressions.
  for (const attribute of attributes) {
    if (attribute.name.local !== "xpath-default-namespace" && attribute.name.key !== XML_BASE.key) continue;
    element.standard = applyStandardAttribute(attribute, element) ?? element.standard;
  }
  const condition = effective(useWhen);
  if (condition && !statics.test(condition, element)) return [false, attributes];
  const keys = new Set(attributes.map((attribute) => attribute.name.key.slice(isShadow(attribute, element) ? 1 : 0)));
  keys.delete(useWhen);
  return [true, [...keys].map((key) => effective(key)!)];
}

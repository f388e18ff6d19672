/** What happens to an element's attributes before the element sees them (XSLT 3.13). */
import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { QName, XML_BASE } from "../../model/names/qname.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Attribute } from "../attributes/attribute.ts";
import { applyStandardAttribute } from "../attributes/standard_attributes.ts";
import { StaticScope } from "../scope/static_scope.ts";
import type { StyleElement } from "../style_element.ts";

const XSL_USE_WHEN = new QName(XSLT_NAMESPACE, "use-when").key;

type Verdict = [included: boolean, attributes: Attribute[]];

/** Applies `use-when`, shadow attributes and standard attributes. Returns whether the element is included. */
export function readAttributes(element: StyleElement): boolean {
  const { diagnostics } = element.module;
  let attributes = attributesOf(element);
  let included = true;
  if (attributes.some(mayBeStatic)) [included, attributes] = applyStatics(element, attributes);
  // The attributes of an outermost element are checked even if its content is excluded.
  if (!included && element.parent) return false;
  element.attributes.all = attributes;
  // The version comes first, as it decides what is tolerated in the others.
  if (!element.parent) attributes = attributes.toSorted((a, b) => +isVersion(b) - +isVersion(a));
  for (let i = 0; i < attributes.length; i++) {
    const attribute = attributes[i];
    try {
      element.standard = applyStandardAttribute(attribute, element) ?? element.standard;
    } catch (error) {
      diagnostics.reportThrown(error, attribute.location);
    }
  }
  return included;
}

function attributesOf(element: StyleElement): Attribute[] {
  const { tree, row } = element.node;
  const attributes = new Array<Attribute>(tree.afterAttributes(row) - row - 1);
  for (let i = 0; i < attributes.length; i++) {
    const node = new XdmNode(tree, row + 1 + i);
    attributes[i] = new Attribute(element, node.name, node.stringValue, node);
  }
  return attributes;
}

function isVersion({ name }: Attribute): boolean {
  return name.local === "version";
}

function mayBeStatic({ name }: Attribute): boolean {
  return name.local === "use-when" || name.key[0] === "_";
}

/** Does what `evaluateStatics` does, but an error is reported and excludes the element. */
function applyStatics(element: StyleElement, attributes: Attribute[]): Verdict {
  const inherited = element.standard;
  let verdict: Verdict = [false, attributes];
  element.module.diagnostics.attempt(element.location, () => verdict = evaluateStatics(element, attributes));
  element.standard = inherited;
  return verdict;
}

function useWhenKey(element: StyleElement): string {
  return element.isXslt() ? "use-when" : XSL_USE_WHEN;
}

function isShadow({ name }: Attribute, element: StyleElement): boolean {
  return name.key[0] === "_" && element.isXslt();
}

/**
 * Returns whether `use-when` includes the element, and its other attributes with each shadow attribute replaced by the
 * one that it stands for.
 */
function evaluateStatics(element: StyleElement, attributes: Attribute[]): Verdict {
  const statics = element.package.part(StaticScope);
  const useWhen = useWhenKey(element);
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

/** Wildcards, and their algebra (Structures 3.10.2 and 3.10.6). */
import { tokens } from "../../../model/whitespace.ts";
import { Wildcard } from "../../../validation/xsd/components/wildcard.ts";
import type { XsdElement } from "../documents/xsd_element.ts";

const STRICTNESS = ["skip", "lax", "strict"];

/** The wildcard of an `xs:any` or `xs:anyAttribute`. */
export function wildcardOf(element: XsdElement): Wildcard {
  const { targetNamespace } = element.document;
  const excluded = element.get("notNamespace");
  const allowed = element.get("namespace");
  if (excluded !== undefined && allowed !== undefined) {
    element.report("src-wildcard", `${element} cannot have both namespace and notNamespace`, "notNamespace");
  }
  const text = excluded ?? allowed ?? "##any";
  const isNegated = excluded !== undefined || text === "##any" || text === "##other";
  const keywords = new Map([
    ["##any", []],
    ["##other", [targetNamespace, ""]],
    ["##targetNamespace", [targetNamespace]],
    ["##local", [""]],
  ]);
  const namespaces = new Set(tokens(text).flatMap((token) => keywords.get(token) ?? token));
  const wildcard = new Wildcard(isNegated, [...namespaces], element.get("processContents") as "lax" ?? "strict");
  const names = element.names("notQName");
  const words = tokens(element.get("notQName") ?? "");
  for (const name of names.filter(({ uri }) => !wildcard.allowsNamespace(uri))) {
    element.report(
      "w-props-correct.4",
      `${name.lexical} is excluded, but is not in a namespace that the wildcard allows`,
      "notQName",
    );
  }
  wildcard.excludedNames = new Map(names.map((name) => [name.key, name]));
  wildcard.excludesDefined = words.includes("##defined");
  wildcard.excludesSiblings = words.includes("##definedSibling");
  return wildcard;
}

/**
 * Combines two wildcards. The result allows a name if `operator` is true of whether `a` and `b` allow it, and has the
 * `processContents` of `a`.
 */
function combine(a: Wildcard, b: Wildcard, operator: (a: boolean, b: boolean) => boolean): Wildcard {
  const isNegated = operator(a.isNegated, b.isNegated);
  const namespaces = [...new Set([...a.namespaces, ...b.namespaces])]
    .filter((uri) => operator(a.allowsNamespace(uri), b.allowsNamespace(uri)) !== isNegated);
  const wildcard = new Wildcard(isNegated, namespaces, a.processContents);
  wildcard.excludedNames = new Map(
    [...a.excludedNames, ...b.excludedNames].filter(([, name]) => !operator(a.allows(name), b.allows(name))),
  );
  wildcard.excludesDefined = !operator(!a.excludesDefined, !b.excludesDefined);
  wildcard.excludesSiblings = !operator(!a.excludesSiblings, !b.excludesSiblings);
  return wildcard;
}

export function union(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, (a, b) => a || b);
}

export function intersection(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, (a, b) => a && b);
}

function isEmpty({ isNegated, namespaces }: Wildcard): boolean {
  return !isNegated && namespaces.length === 0;
}

export function overlaps(a: Wildcard, b: Wildcard): boolean {
  return !isEmpty(intersection(a, b));
}

/** Whether the second allows all that the first does. */
export function isSubset(sub: Wildcard, sup: Wildcard): boolean {
  return isEmpty(combine(sub, sup, (a, b) => a && !b)) &&
    ![...sup.excludedNames.values()].some((name) => sub.allows(name)) &&
    (sub.excludesDefined || !sup.excludesDefined);
}

/** Whether the first wildcard has a weaker `processContents` than the second. */
export function isWeaker(a: Wildcard, b: Wildcard): boolean {
  return STRICTNESS.indexOf(a.processContents) < STRICTNESS.indexOf(b.processContents);
}

/** Conditional inclusion (Structures 4.2.2). */
import { Decimal } from "../../../model/atomic/decimal.ts";
import { quote } from "../../../model/error.ts";
import { XS_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { tokens, trim } from "../../../model/whitespace.ts";
import { builtInType } from "../../../validation/xsd/components/built_ins.ts";
import { FACETS } from "./grammar.ts";
import type { XsdElement } from "./xsd_element.ts";

const VERSIONING_NAMESPACE = "http://www.w3.org/2007/XMLSchema-versioning";

/** Whether the `vc:` attributes of an element let a processor of XSD 1.1 see it. */
export function isIncluded(element: XsdElement): boolean {
  return element.node.attributes().every((attribute) => {
    const { uri, local, key, lexical } = attribute.name;
    if (uri !== VERSIONING_NAMESPACE) return true;
    const value = attribute.stringValue;
    const reject = (expected: string): boolean =>
      element.report("src-cip", `The attribute ${lexical} is ${quote(value)}; expected ${expected}`, key) ?? true;
    if (local === "minVersion" || local === "maxVersion") {
      const version = Decimal.parse(trim(value));
      if (!version) return reject("a decimal number");
      return version.compare(Decimal.of(11, 1)) <= 0 === (local === "minVersion");
    }
    const [, subject, test] = /^(type|facet)(Available|Unavailable)$/.exec(local) ?? [];
    if (!subject) return true;
    const names = tokens(value).map((token) => element.resolve(token));
    if (!names.every((name) => name !== undefined)) return reject("a list of QNames");
    const areKnown = names.every((name) =>
      name.uri === XS_NAMESPACE && (subject === "type" ? builtInType(name.local) : FACETS.includes(name.local))
    );
    return areKnown === (test === "Available");
  });
}

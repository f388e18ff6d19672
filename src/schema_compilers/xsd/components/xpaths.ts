/** The XPath in a schema: tests, and the paths of identity constraints. */
import { Body } from "../../../expressions/body.ts";
import { SchemaXPath } from "../../../expressions/schema_xpath.ts";
import { Variable } from "../../../expressions/variable.ts";
import { XPATH_FUNCTIONS } from "../../../functions/library.ts";
import { quote, rethrowUncatchable } from "../../../model/error.ts";
import { isNCName } from "../../../model/names/name_syntax.ts";
import { QName } from "../../../model/names/qname.ts";
import { baseUriOf } from "../../../model/tree/node_properties.ts";
import { NameTest } from "../../../model/types/node_type.ts";
import { collapse, trim } from "../../../model/whitespace.ts";
import type { IdentityPath } from "../../../validation/xsd/components/declarations.ts";
import type { SchemaTest } from "../../../validation/xsd/components/schema_type.ts";
import { parseXPath } from "../../../xpath/parse.ts";
import { standaloneSite } from "../../../xpath/standalone.ts";
import type { XsdElement } from "../documents/xsd_element.ts";
import type { Builder } from "./builder.ts";

function defaultNamespace(element: XsdElement): string {
  const { root, targetNamespace } = element.document;
  const value = element.get("xpathDefaultNamespace") ?? root.get("xpathDefaultNamespace") ?? "##local";
  if (value === "##defaultNamespace") return element.node.namespaces.defaultUri;
  return value === "##targetNamespace" ? targetNamespace : value === "##local" ? "" : value;
}

/** The `test` of an assertion or a type alternative; undefined after an error. */
export function testOf(element: XsdElement, { options: { limits, onWarning } }: Builder): SchemaTest | undefined {
  const { node, kind } = element;
  const text = element.requiredText("test");
  const isAlternative = kind === "alternative";
  const parameters = isAlternative ? [] : [new Variable(new QName("", "value"))];
  const site = standaloneSite({
    functions: XPATH_FUNCTIONS,
    namespaces: node.namespaces,
    defaultElementNamespace: defaultNamespace(element),
    baseUri: baseUriOf(node),
  }, parameters);
  try {
    const expression = parseXPath(text, { ...site, limits }, (offset) => element.locate("test", offset));
    const body = new Body(expression, { isTyped: !isAlternative, onWarning }, { parameters }).check();
    return new SchemaXPath(collapse(text), body, limits);
  } catch (error) {
    rethrowUncatchable(error);
    return void element.document.diagnostics.add(
      error.code,
      error.description,
      error.line ? error : element.locate("test"),
    );
  }
}

/** A name test; undefined if the text is not one. */
function nameTest(text: string, element: XsdElement, unprefixed: string): NameTest | undefined {
  if (text === "*") return NameTest.ANY;
  const [, prefix, local] = /^(?:([^:]+):)?(.*)$/s.exec(text)!;
  const uri = prefix === undefined ? unprefixed : element.node.namespaces.uriFor(prefix);
  return uri === undefined || !(local === "*" || isNCName(local))
    ? undefined
    : new NameTest(uri, local === "*" ? undefined : local);
}

function pathOf(text: string, element: XsdElement): IdentityPath | undefined {
  const deep = /^ ?\. ?\/\//.exec(text)?.[0] ?? "";
  const parts = text.slice(deep.length).split("/").map(trim);
  const steps: NameTest[] = [];
  let attribute: NameTest | undefined;
  for (const part of parts) {
    if (attribute) return undefined;
    if (part === ".") continue;
    const [, axis = "", name] = /^(@|attribute ?::|child ?::)? ?(.*)$/.exec(part) ?? [];
    const isAttribute = /^[@a]/.test(axis);
    const test = nameTest(name ?? "", element, isAttribute ? "" : defaultNamespace(element));
    if (!test || (isAttribute && element.kind === "selector")) return undefined;
    if (isAttribute) attribute = test;
    else steps.push(test);
  }
  return { isDeep: deep !== "", steps, attribute };
}

/** The branches of an `xs:selector` or `xs:field` (Structures 3.11.6.2 and 3.11.6.3). */
export function identityPaths(element: XsdElement): IdentityPath[] {
  const text = element.required("xpath");
  const paths = text.split("|").map((branch) => pathOf(branch, element));
  if (paths.every((path) => path !== undefined)) return paths;
  const example = element.kind === "selector" ? "a/b | .//c" : "a/@b | .//c";
  const description = `The ${element.kind} ${
    quote(text)
  } is not allowed; expected child steps with declared prefixes, such as "${example}"`;
  return element.report(element.kind === "selector" ? "c-selector-xpath" : "c-fields-xpaths", description, "xpath") ??
    [];
}

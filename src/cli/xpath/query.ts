/** Turns an XPath expression into a stylesheet that prints its value, so that a large file is streamed as by any other. */

/** The prefixes that an expression can use without declaring them. */
const STANDARD_PREFIXES = {
  xs: "http://www.w3.org/2001/XMLSchema",
  fn: "http://www.w3.org/2005/xpath-functions",
  math: "http://www.w3.org/2005/xpath-functions/math",
  map: "http://www.w3.org/2005/xpath-functions/map",
  array: "http://www.w3.org/2005/xpath-functions/array",
  err: "http://www.w3.org/2005/xqt-errors",
};

const XS = `Q{${STANDARD_PREFIXES.xs}}`;

/** The text of a context item that is no map or array: the markup of a node that has any, and otherwise its string. */
const AS_TEXT = `if (. instance of function(*)) then serialize(., map { 'method': 'adaptive' })
  else if (. instance of attribute() or . instance of text() or . instance of namespace-node()) then string(.)
  else if (. instance of node()) then serialize(.)
  else string(.)`;

/** The same in JSON, where all but a boolean or a finite number is a string. */
const AS_JSON = `if (. instance of ${XS}boolean) then string(.)
  else if (if (. instance of ${XS}numeric) then not(contains(string(.), 'N')) else false()) then string(.)
  else serialize(${AS_TEXT}, map { 'method': 'json' })`;

/** Prints the context item. A map or array that JSON cannot hold is shown as XPath would write it, unless JSON is asked for. */
function printer(asJson: boolean): string {
  const serialized = (method: string): string => `<value-of select="serialize(., map { 'method': '${method}' })"/>`;
  const data = asJson ? serialized("json") : `<try>${serialized("json")}<catch>${serialized("adaptive")}</catch></try>`;
  return `<choose><when test=". instance of map(*) or . instance of array(*)">${data}</when>
    <otherwise><value-of select=${quoted(asJson ? AS_JSON : AS_TEXT)}/></otherwise></choose>`;
}

/** What is asked of each file. */
export interface Query {
  readonly xpath: string;
  /** URIs by prefix, where "" stands for the default namespace. */
  readonly namespaces: Readonly<Record<string, string>>;
  readonly variables: readonly string[];
  readonly baseUri: string;
  readonly isSourceJson: boolean;
  readonly asJson: boolean;
}

function quoted(text: string): string {
  return `"${text.replace(/[&<"\t\r\n]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
}

/** The stylesheet for a query. It puts the parameter `Q{urn:jute}before` in front of each item. */
export function stylesheetFor({ xpath, namespaces, variables, baseUri, isSourceJson, asJson }: Query): string {
  const { "": defaultUri = "", ...prefixes } = { ...STANDARD_PREFIXES, ...namespaces } as Record<string, string>;
  // The source may bind xsl to anything, so the instructions are in the default namespace, which XPath does not see.
  const declarations = Object.entries(prefixes).map(([prefix, uri]) => `xmlns:${prefix}=${quoted(uri)}`);
  const parameters = [...variables, "Q{urn:jute}before"].map((name) => `<param name=${quoted(name)}/>`);
  const loop = `<for-each select=${quoted(xpath)}>
    <value-of select="$Q{urn:jute}before"/>${printer(asJson)}
    ${asJson ? "" : "<text>&#10;</text>"}</for-each>`;
  return `<stylesheet version="3.0" xmlns="http://www.w3.org/1999/XSL/Transform" ${declarations.join(" ")}
      xpath-default-namespace=${quoted(defaultUri)} xml:base=${quoted(baseUri)}>
    <output method="text"/>${parameters.join("")}
    <template match="${
    isSourceJson ? "." : "/"
  }" name="Q{http://www.w3.org/1999/XSL/Transform}initial-template">${loop}</template>
  </stylesheet>`;
}

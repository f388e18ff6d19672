// deno-fmt-ignore-file
// deno-lint-ignore-file
// Written by "jute bundle". Change the sources, not this file.
import { compile, evaluateValue, XdmValue, compileSchema, compileSchematron } from "@jute/xslt";

const utf8 = (text) => new TextEncoder().encode(text);
const base64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
const files = new Map([
  ["bundle:/examples/invoice/invoice.xsd", utf8("<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">\n  <xs:element name=\"invoice\">\n    <xs:complexType>\n      <xs:sequence>\n        <xs:element name=\"line\" type=\"line\" maxOccurs=\"unbounded\"/>\n      </xs:sequence>\n      <xs:attribute name=\"number\" type=\"xs:token\" use=\"required\"/>\n    </xs:complexType>\n    <xs:unique name=\"products\"><xs:selector xpath=\"line\"/><xs:field xpath=\"@product\"/></xs:unique>\n  </xs:element>\n  <xs:complexType name=\"line\">\n    <xs:attribute name=\"product\" type=\"xs:string\" use=\"required\"/>\n    <xs:attribute name=\"group\" type=\"xs:token\" default=\"Other\"/>\n    <xs:attribute name=\"quantity\" type=\"xs:positiveInteger\" use=\"required\"/>\n    <xs:attribute name=\"price\" type=\"xs:decimal\" use=\"required\"/>\n  </xs:complexType>\n</xs:schema>\n")],
  ["bundle:/examples/invoice/invoice.sch", utf8("<schema xmlns=\"http://purl.oclc.org/dsdl/schematron\" queryBinding=\"xslt3\">\n  <ns prefix=\"xs\" uri=\"http://www.w3.org/2001/XMLSchema\"/>\n  <let name=\"limit\" value=\"15\"/>\n  <pattern>\n    <rule context=\"line[@price castable as xs:decimal]\">\n      <let name=\"total\" value=\"xs:decimal(@quantity) * xs:decimal(@price)\"/>\n      <assert id=\"over-limit\" test=\"$total &lt;= $limit\">The line comes to <value-of select=\"$total\"/>.</assert>\n      <report id=\"small-order\" role=\"warning\" test=\"@quantity &lt; 3\">Packing costs more than this.</report>\n    </rule>\n  </pattern>\n</schema>\n")],
  ["bundle:/examples/edge/verdict.xsl", utf8("\u003C!-- A page for the verdict on an invoice. The source is a map with \"valid\" and an array of \"problems\". -->\n<xsl:stylesheet version=\"3.0\" expand-text=\"yes\" xmlns:xsl=\"http://www.w3.org/1999/XSL/Transform\">\n  <xsl:output method=\"html\" html-version=\"5\" indent=\"no\"/>\n\n  <xsl:template match=\".\">\n    <xsl:variable name=\"title\" select=\"if (?valid) then 'The invoice is valid' else 'The invoice is not valid'\"/>\n    <html lang=\"en\">\n      <head><title>{$title}</title></head>\n      <body>\n        <h1>{$title}</h1>\n        <xsl:where-populated>\n          <ul>\n            <xsl:for-each select=\"?problems?*\">\n              <li class=\"{?severity}\">Line {?line}: {?description} <code>{?code}</code></li>\n            </xsl:for-each>\n          </ul>\n        </xsl:where-populated>\n      </body>\n    </html>\n  </xsl:template>\n</xsl:stylesheet>\n")],
]);
const redirects = new Map([
]);
const documents = new Map([
]);

/** Supplies the bundled files. A resolver passed to a run replaces it, and can fall back on it. */
export function resolver(asked, kind) {
  const normal = URL.canParse(asked) ? new URL(asked).href : asked, uri = redirects.get(normal) ?? normal;
  const content = (kind === "document" && documents.get(uri)) || files.get(uri);
  return content && { uri, content };
}

const member0 = compileSchema(["bundle:/examples/invoice/invoice.xsd"], { ...{"limits":{}}, resolver });
const member1 = compileSchematron(files.get("bundle:/examples/invoice/invoice.sch"), { baseUri: "bundle:/examples/invoice/invoice.sch", ...{"limits":{}}, resolver });
const member2 = compile(files.get("bundle:/examples/edge/verdict.xsl"), {
  baseUri: "bundle:/examples/edge/verdict.xsl",
  resolver,
  packages: [],
  staticParams: {},
  limits: {},
  assertions: false,
  xslt40: false,
});

export const stylesheet = member2;
export const stylesheets = { ["verdict"]: member2 };
export const schema = member0;
export const schemas = { ["invoice"]: member0 };
export const rules = member1;
export const ruleSets = { ["invoice"]: member1 };
export default member0;

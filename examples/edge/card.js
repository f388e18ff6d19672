// deno-fmt-ignore-file
// deno-lint-ignore-file
// Written by "jute bundle". Change the sources, not this file.
import { compile, evaluateValue, XdmValue, compileSchema } from "@jute/xslt";

const utf8 = (text) => new TextEncoder().encode(text);
const base64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
const files = new Map([
  ["bundle:/edge/card.xsl", utf8("<xsl:stylesheet version=\"3.0\" xmlns:xsl=\"http://www.w3.org/1999/XSL/Transform\" expand-text=\"yes\">\n  <xsl:output method=\"html\" html-version=\"5\" indent=\"no\"/>\n  <xsl:param name=\"language\" select=\"'en'\"/>\n  <xsl:variable name=\"labels\" select=\"doc('labels.xml')/labels ! (*[@language = $language], *)[1]\"/>\n\n  <xsl:template match=\"/order\">\n    <html lang=\"{$labels/@language}\">\n      <head><title>{$labels/order} {@id}</title></head>\n      <body>\n        <ul>\n          <xsl:for-each select=\"line\"><li>{@quantity} × {.}</li></xsl:for-each>\n        </ul>\n        <p>{$labels/total}: {format-number(sum(line/(@quantity * @price)), '0.00')}</p>\n      </body>\n    </html>\n  </xsl:template>\n\n  <xsl:template match=\"/*\" priority=\"-1\">\n    <xsl:message terminate=\"yes\">Expected an order, but found {name()}</xsl:message>\n  </xsl:template>\n</xsl:stylesheet>\n")],
  ["bundle:/edge/order.xsd", utf8("<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">\n  <xs:element name=\"order\">\n    <xs:complexType>\n      <xs:sequence>\n        <xs:element name=\"line\" type=\"line\" maxOccurs=\"unbounded\"/>\n      </xs:sequence>\n      <xs:attribute name=\"id\" type=\"xs:positiveInteger\" use=\"required\"/>\n    </xs:complexType>\n  </xs:element>\n\n  <xs:complexType name=\"line\">\n    <xs:simpleContent>\n      <xs:extension base=\"xs:string\">\n        <xs:attribute name=\"quantity\" type=\"xs:positiveInteger\" default=\"1\"/>\n        <xs:attribute name=\"price\" type=\"xs:decimal\" use=\"required\"/>\n      </xs:extension>\n    </xs:simpleContent>\n  </xs:complexType>\n</xs:schema>\n")],
  ["bundle:/edge/labels.xml", utf8("<labels>\n  <set language=\"en\"><order>Order</order><total>Total</total></set>\n  <set language=\"de\"><order>Bestellung</order><total>Summe</total></set>\n</labels>\n")],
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

const givenSchema = compileSchema(["bundle:/edge/order.xsd"], { resolver });
const member0 = compile(files.get("bundle:/edge/card.xsl"), {
  baseUri: "bundle:/edge/card.xsl",
  resolver,
  schemas: [givenSchema],
  packages: [],
  staticParams: {},
  limits: {},
  assertions: false,
  xslt40: false,
});

export const stylesheet = member0;
export const schema = givenSchema;
export default member0;

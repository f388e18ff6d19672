import { assertEquals } from "@std/assert";
import { compile, compileSchema, evaluate, parseXml } from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

const places = (nodes) => nodes.map((node) => `${node.line}:${node.column}`).join(" ");
const XML = `<?pi?>\r\n<a>\r\n  <b x="1"\n y="é&amp;"/>text<!--c-->\n  <c/></a>`;

Deno.test("every kind of node knows its line and column, whoever parsed it", () => {
  const path = "/, /processing-instruction(), //b, //@*, //text()[. = 'text'], //comment(), //c, //c/namespace::*";
  for (const source of [XML, new TextEncoder().encode(XML), parseXml(XML)]) {
    assertEquals(places(evaluate(path, source)), "1:1 1:1 3:3 3:6 4:2 4:14 4:18 5:3 5:3");
  }
  const loaded = evaluate("doc('urn:a')//c, parse-xml-fragment('t <f/>')/f", null, { resolver: () => XML });
  assertEquals(places(loaded), "5:3 1:3");
});

Deno.test("a constructed node has no line", () => {
  const [node] = evaluate("json-to-xml('1')/*");
  assertEquals([node.line, node.column], [undefined, undefined]);
});

Deno.test("lines hold when whitespace is stripped and the caller's bytes are used again", () => {
  for (const [doctype, externalEntities] of [["", false], ["<!DOCTYPE a>", true]]) {
    const kept = [];
    const functions = { "Q{urn:f}keep": { signature: "function(node()) as item()*", call: (n) => void kept.push(n) } };
    const body = `<xsl:strip-space elements="*"/>
      <xsl:template match="/"><xsl:sequence select="//c ! Q{urn:f}keep(.)"/></xsl:template>`;
    const bytes = new TextEncoder().encode(`${doctype}<a>\n <b/>\n <c/>\n</a>`);
    compile(stylesheet(body), { functions }).transform(bytes, { externalEntities });
    bytes.fill(10);
    assertEquals(places(kept), "3:2");
  }
});

Deno.test("asking for a line reads no file again", () => {
  let reads = 0;
  const resolver = () => ++reads && "\n\n<e/>";
  const xml = `<!--c--><!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>&e;<b/></a>`;
  const nodes = evaluate("//e, //b", xml, { resolver, externalEntities: true });
  assertEquals([places(nodes), reads], ["3:1 1:56", 1]);
});

Deno.test("an included node has the line that it has in its own file", () => {
  const xml = `<a xmlns:xi="http://www.w3.org/2001/XInclude">\n<xi:include href="sub/e.xml"/>\n<b/></a>`;
  const document = parseXml(xml, { baseUri: "file:///a.xml", xinclude: true, resolver: () => `\n\n\n <e k="1"/>` });
  assertEquals(places(evaluate("/a, //e, //@xml:base, //@k, //b", document)), "1:1 4:2 4:2 4:5 3:1");
});

Deno.test("a validated node has the line of the node that it was made from, and a default that of its element", () => {
  const schema = compileSchema(`<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:element name="a"><xs:complexType><xs:sequence><xs:element name="b" maxOccurs="9" default="d"/></xs:sequence>
      <xs:attribute name="d" default="1"/><xs:attribute name="k"/></xs:complexType></xs:element></xs:schema>`);
  const { document } = schema.validate(`\n<a k="2">\n <b/>\n <b>t</b></a>`);
  assertEquals(places(evaluate("//@k, //@d, //b, //b/text()", document)), "2:4 2:1 3:2 4:2 3:2 4:5");
});

import { assertEquals } from "@std/assert";
import { instructions, runXslt, stylesheet, xslt } from "../../xslt_support.ts";

const main = (body) => `<xsl:template name="xsl:initial-template">${body}</xsl:template>`;
const map = (name, character, string, more = "") =>
  `<xsl:character-map name="${name}" ${more}>
    <xsl:output-character character="${character}" string="${string}"/>
  </xsl:character-map>`;
const documents = (result) => Object.fromEntries([...result.documents].map(([uri, { output }]) => [uri, output]));

Deno.test("xsl:output declarations merge by precedence", () => {
  const files = { "a.xsl": stylesheet('<xsl:output method="text" cdata-section-elements="a"/>') };
  const importing = '<xsl:import href="a.xsl"/><xsl:output method="xml" cdata-section-elements="b"/>';
  assertEquals(
    xslt(importing + main("<a>1<b>2</b></a>"), undefined, { files }),
    "<a><![CDATA[1]]><b><![CDATA[2]]></b></a>",
  );
  assertEquals(xslt('<xsl:output indent="yes"/><xsl:output indent="no"/>' + main("")), "XTSE1560");
  assertEquals(xslt('<xsl:output indent="no"/><xsl:output indent="false"/>' + main("x")), "x");
  assertEquals(xslt('<xsl:output method="pdf"/>' + main("")), "XTSE1570");
  assertEquals(xslt('<xsl:output indent="maybe"/>' + main("")), "XTSE0020");
});

Deno.test("the output method decides whether a tree is built", () => {
  const items = main(`<xsl:sequence select="1, 2"/><a/>`);
  assertEquals(xslt('<xsl:output item-separator="|"/>' + items), "1|2|<a/>");
  assertEquals(xslt(main('<xsl:sequence select="map{}"/>')), "SENR0001");
  assertEquals(xslt('<xsl:output method="adaptive"/>' + items), "1\n2\n<a/>");
  assertEquals(xslt('<xsl:output method="json" build-tree="yes"/>' + items), String.raw`"1 2<a\/>"`);
});

Deno.test("an XSLT 1.0 stylesheet never defaults to the xhtml method", () => {
  const html = (br) => `<html xmlns="http://www.w3.org/1999/xhtml">${br}</html>`;
  assertEquals(["1.0", "2.0"].map((version) => instructions(html("<br/>"), "<a/>", { version })), [
    html("<br/>"),
    html("<br />") + "\n",
  ]);
});

Deno.test("a parameter document overrides the attributes, and is ignored if absent", () => {
  const files = {
    "p.xml": `<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization">
      <method value="text"/></serialization-parameters>`,
  };
  const using = (href) => `<xsl:output method="xml" parameter-document="${href}"/>${main("<a>x</a>")}`;
  assertEquals(["p.xml", "q.xml"].map((href) => xslt(using(href), undefined, { files })), ["x", "<a>x</a>"]);
});

Deno.test("character maps include one another, and the last mapping wins", () => {
  const using = '<xsl:output use-character-maps="m"/>' + main("ab");
  assertEquals(
    xslt(using + map("m", "a", "&lt;", 'use-character-maps="n o"') + map("n", "b", "1") + map("o", "b", "2")),
    "<2",
  );
  assertEquals(xslt(using), "XTSE1590");
  assertEquals(xslt(using + map("m", "a", "") + map("m", "b", "")), "XTSE1580");
  assertEquals(xslt(using + map("m", "a", "", 'use-character-maps="m"')), "XTSE1600");
  assertEquals(xslt(using + map("m", "ab", "")), "XTSE0020");
});

Deno.test("xsl:result-document makes results at URIs relative to the base output URI", () => {
  const result = runXslt(
    '<xsl:output name="t" method="text"/>' + main(`
      <xsl:for-each select="'xml', 'html'">
        <xsl:result-document href="{.}/a" method="{.}" omit-xml-declaration="yes"><br/></xsl:result-document>
      </xsl:for-each>
      <xsl:result-document href="../u" format="t"><a><xsl:value-of select="current-output-uri()"/></a></xsl:result-document>
      <xsl:value-of select="current-output-uri()"/>`),
  );
  assertEquals(result.output, "file:///test/out/main.xml");
  assertEquals(documents(result), {
    "file:///test/out/xml/a": "<br/>",
    "file:///test/out/html/a": "<br>",
    "file:///test/u": "file:///test/u",
  });
});

Deno.test("xsl:result-document is refused where results would collide or be temporary", () => {
  const at = (href, more = "") => `<xsl:result-document href="${href}" ${more}>x</xsl:result-document>`;
  assertEquals(instructions(at("")), "x");
  assertEquals(instructions(at("") + "<a/>"), "XTDE1490");
  assertEquals(instructions(at("a") + at("./a")), "XTDE1490");
  assertEquals(instructions(at("../source.xml")), "XTDE1500");
  assertEquals(instructions(`<xsl:variable name="v">${at("a")}</xsl:variable><xsl:copy-of select="$v"/>`), "XTDE1480");
  assertEquals(instructions(at("a", 'format="none"')), "XTDE1460");
  assertEquals(instructions(at("a", 'indent="{name(*)}"')), "XTDE0030");
});

Deno.test("a serialization error is caught around its xsl:result-document, but not inside", () => {
  const attempt = (body) => `<xsl:try>${body}<xsl:catch>caught</xsl:catch></xsl:try>`;
  const html = (body) => `<xsl:result-document href="a" method="html">${body}</xsl:result-document>`;
  const fault = '<xsl:processing-instruction name="p">></xsl:processing-instruction>';
  const result = runXslt(main(attempt(html(fault))));
  assertEquals([result.output, documents(result)], ["caught", {}]);
  assertEquals(instructions(html(attempt(fault))), "SERE0015");
});

Deno.test("the limit on output counts all results together", () => {
  const body = '<xsl:result-document href="a" method="text">123</xsl:result-document>456';
  assertEquals([6, 5].map((outputBytes) => instructions(body, "<a/>", { limits: { outputBytes } })), [
    "456",
    "Q{urn:jute:errors}limit",
  ]);
});

Deno.test("exsl:document may write from a variable, and write again", () => {
  const write = (text) =>
    `<exsl:document xmlns:exsl="http://exslt.org/common" xsl:extension-element-prefixes="exsl"
      href="a" method="text" encoding="{''}">${text}</exsl:document>`;
  const result = runXslt(
    main(`${write("1")}<xsl:variable name="v">${write("2")}</xsl:variable><xsl:copy-of select="$v"/>`),
  );
  assertEquals(documents(result), { "file:///test/out/a": "2" });
});

Deno.test("Saxon 6's saxon:output is available, and writes a document", () => {
  const result = runXslt(main(
    `<saxon:output xmlns:saxon="http://icl.com/saxon" xsl:extension-element-prefixes="saxon" href="a" method="text"
      saxon:character-representation="entity"><xsl:value-of select="element-available('saxon:output')"/></saxon:output>`,
  ));
  assertEquals(documents(result), { "file:///test/out/a": "true" });
});

Deno.test("a run cannot read a document that it has written", () => {
  assertEquals(
    instructions(`<xsl:result-document href="a.xml"/><xsl:copy-of select="doc('out/a.xml')"/>`, "<doc/>", {
      files: { "out/a.xml": "<old/>" },
    }),
    "XTDE1500",
  );
});

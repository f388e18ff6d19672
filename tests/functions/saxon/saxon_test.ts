import { assertEquals } from "@std/assert";
import { compile, loadStylesheet } from "../../../mod.ts";
import { stylesheet, xslt } from "../../xslt_support.ts";

const SAXON = `xmlns:saxon="http://saxon.sf.net/"`;
const template = (select: string) =>
  `<xsl:template match="/" ${SAXON}><xsl:value-of select="${select}" disable-output-escaping="yes"/></xsl:template>`;
const value = (select: string, declarations = "", options = {}) =>
  xslt(declarations + template(select), "<a>\n  <b>7</b></a>", options);

Deno.test("saxon:evaluate sees the focus, and its further arguments as $p1 and on", () => {
  assertEquals(value("saxon:evaluate('a/b + 1')"), "8");
  assertEquals(value("saxon:evaluate('$p2 - $p1 - a/b', 1, 10)"), "2");
  assertEquals(value("saxon:evaluate#3('$p2 - $p1', 1, 10)"), "9");
  assertEquals(value("saxon:evaluate('1 +')"), "XPST0003");
});

Deno.test("saxon:line-number and saxon:column-number give a node's place, or -1", () => {
  assertEquals(value("//b ! (saxon:line-number(), saxon:column-number(.))"), "2 3");
  assertEquals(value("saxon:line-number($v/*)", `<xsl:variable name="v"><c/></xsl:variable>`), "-1");
});

Deno.test("saxon:parse reads text, and saxon:serialize takes an output definition or an xsl:output element", () => {
  const declarations = `<xsl:output name="f:page" method="html" html-version="4"/>
    <xsl:variable name="o"><xsl:element name="xsl:output"><xsl:attribute name="method">text</xsl:attribute></xsl:element></xsl:variable>`;
  const asPage = "saxon:serialize(saxon:parse('&lt;br/>'), 'f:page')";
  assertEquals(value(asPage, declarations), "<br>");
  assertEquals(value("saxon:serialize(//b, $o/*)", declarations), "7");
  assertEquals(value("saxon:serialize(//b, 'none')"), "XTDE1460");
  const exported = compile(stylesheet(`<xsl:output method="text"/>${declarations}${template(asPage)}`)).export();
  assertEquals(loadStylesheet(exported).transform("<a/>").output, "<br>");
});

Deno.test("saxon:discard-document lets a document be read again", () => {
  let reads = 0;
  const resolver = () => `<n>${++reads}</n>`;
  assertEquals(value("saxon:discard-document(doc('n.xml')), doc('n.xml'), doc('n.xml')", "", { resolver }), "1 2 2");
});

Deno.test("saxon:memo-function computes a function once for each list of arguments", () => {
  const text = `<xsl:function name="f:new" ${SAXON} saxon:memo-function="yes"><e/></xsl:function>`;
  assertEquals(value("f:new() is f:new()", text), "true");
  assertEquals(value("f:new() is f:new()", text.replace("yes", "no")), "false");
});

Deno.test("in the saxon dialect, doc() follows a fragment to its element", () => {
  const options = { dialect: "saxon", files: { "p.xml": `<p><q xml:id="x">1</q>2</p>` } };
  assertEquals(value("doc('p.xml#x') ! (name(), . instance of element()), doc('p.xml')", "", options), "q true 12");
  assertEquals(value("doc('p.xml#y')", "", options), "FODC0002");
  assertEquals(value("doc('p.xml#x')", "", { ...options, dialect: undefined }), "12");
});

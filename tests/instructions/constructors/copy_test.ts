import { assertEquals } from "@std/assert";
import { instructions, xslt } from "../../xslt_support.ts";

const SOURCE = `<a xmlns:p="urn:p" xmlns:q="urn:q" x="1"><p:b q:y="2">t</p:b><!--c--></a>`;

Deno.test("xsl:copy copies a node with its namespaces, but not its content", () => {
  assertEquals(
    instructions(`<xsl:copy select="a"><xsl:value-of select="name(), last()"/></xsl:copy>`, SOURCE),
    `<a xmlns:p="urn:p" xmlns:q="urn:q">a 1</a>`,
  );
  assertEquals(
    instructions(`<xsl:copy select="a" copy-namespaces="no"><xsl:copy select="@x"/></xsl:copy>`, SOURCE),
    `<a x="1"/>`,
  );
  assertEquals(instructions(`<xsl:copy select="1">never</xsl:copy><xsl:copy select="()">never</xsl:copy>`), "1");
});

Deno.test("xsl:copy needs one item", () => {
  assertEquals(instructions(`<xsl:copy select="1, 2"/>`), "XTTE3180");
  assertEquals(
    xslt(
      `<xsl:function name="f:f"><xsl:copy/></xsl:function><xsl:template match="/"><xsl:sequence select="f:f()"/></xsl:template>`,
      "<doc/>",
    ),
    "XTTE0945",
  );
});

Deno.test("xsl:copy-of copies deeply", () => {
  assertEquals(instructions(`<xsl:copy-of select="/"/>`, SOURCE), `${SOURCE}`);
  assertEquals(
    instructions(`<xsl:copy-of select="a" copy-namespaces="no"/>`, SOURCE),
    `<a x="1"><p:b xmlns:p="urn:p" xmlns:q="urn:q" q:y="2">t</p:b><!--c--></a>`,
  );
});

Deno.test("without its namespaces, a copied element does not inherit those that its parent's name needs", () => {
  assertEquals(
    instructions(
      `<xsl:variable name="c"><xsl:copy-of select="*" copy-namespaces="no"/></xsl:variable>
      <xsl:value-of select="in-scope-prefixes($c//b)"/>`,
      `<p:a xmlns:p="urn:p"><b/></p:a>`,
    ),
    "xml",
  );
  assertEquals(
    instructions(
      `<out xmlns="urn:d"><xsl:copy-of select="*" copy-namespaces="no"/></out>`,
      `<a xmlns:p="urn:p"><p:b><c><p:d/></c></p:b></a>`,
    ),
    `<out xmlns="urn:d"><a xmlns=""><p:b xmlns:p="urn:p"><c><p:d/></c></p:b></a></out>`,
  );
});

Deno.test("a copy is a new, parentless node with the base URI of its original", () => {
  assertEquals(
    instructions(
      `<xsl:variable name="c" as="node()"><xsl:copy-of select="doc"/></xsl:variable><xsl:value-of select="$c is doc, exists($c/..), base-uri($c)"/>`,
    ),
    "false false file:///test/source.xml",
  );
});

Deno.test("a default namespace is not inherited through an element that is in none", () => {
  assertEquals(
    instructions(`<out xmlns="urn:d"><xsl:copy-of select="*"/></out>`, `<a><p:b xmlns:p="urn:p"/></a>`),
    `<out xmlns="urn:d"><a xmlns=""><p:b xmlns:p="urn:p"/></a></out>`,
  );
});

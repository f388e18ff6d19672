import { assertEquals } from "@std/assert";
import { instructions, xslt } from "../../xslt_support.ts";

const RAW = `<xsl:text disable-output-escaping="yes">&lt;</xsl:text>`;
const MIXED = `<e>&amp;${RAW}&amp;${RAW}${RAW}</e>`;
const EXPECTED = "<e>&amp;<&amp;<<</e>";

Deno.test("escaping stays disabled in conditional content", () => {
  assertEquals(instructions(`<xsl:where-populated>${RAW}${MIXED}</xsl:where-populated>`), `<${EXPECTED}`);
  assertEquals(instructions(`${RAW}${MIXED}<xsl:on-empty>none</xsl:on-empty>`), `<${EXPECTED}`);
});

Deno.test("escaping stays disabled in a result that is checked or joined before it is written", () => {
  const typed = (type, content) => xslt(`<xsl:template match="/" as="${type}">${content}</xsl:template>`, "<doc/>");
  assertEquals(typed("element(e)+", `<xsl:if test="*">${MIXED}</xsl:if>`), EXPECTED);
  assertEquals(typed("text()", `<xsl:if test="*">${RAW}</xsl:if>`), "<");
  assertEquals(
    instructions(`<xsl:result-document item-separator="|">${MIXED}${RAW}</xsl:result-document>`, "<doc/>"),
    `${EXPECTED}|<`,
  );
});

Deno.test("text that xsl:try takes back leaves no trace of its escaping", () => {
  const attempt = `<xsl:try>${RAW}<xsl:sequence select="error()"/><xsl:catch>&lt;</xsl:catch></xsl:try>`;
  assertEquals(instructions(`<xsl:where-populated><e>a${attempt}</e></xsl:where-populated>`), "<e>a&lt;</e>");
});

Deno.test("escaping cannot be disabled in a variable or an attribute", () => {
  for (const as of ["", `as="node()*"`]) {
    assertEquals(
      instructions(`<xsl:variable name="v" ${as}>${RAW}<e>${RAW}</e></xsl:variable><xsl:copy-of select="$v"/>`),
      "&lt;<e>&lt;</e>",
    );
  }
  assertEquals(instructions(`<e><xsl:attribute name="a">${RAW}</xsl:attribute></e>`), `<e a="&lt;"/>`);
});

Deno.test("the copy of a text node that is escaped only in part is one node", () => {
  const copied = (type) =>
    xslt(
      `<xsl:template match="/"><xsl:variable name="v">${MIXED}</xsl:variable><xsl:apply-templates select="$v/e"/></xsl:template>
       <xsl:template match="text()" as="${type}"><xsl:copy/></xsl:template>`,
      "<doc/>",
      { version: "1.0" },
    );
  assertEquals([copied("text()"), copied("xs:string")], ["&amp;<&amp;<<", "&amp;&lt;&amp;&lt;&lt;"]);
});

import { assertEquals } from "@std/assert";
import { xslt } from "../../xslt_support.ts";

const CALL = `<xsl:call-template name="t"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>`;

function recursion(body: string): string {
  return xslt(`<xsl:template match="/" name="t"><xsl:param name="n" select="1000"/>${body}</xsl:template>`, "<doc/>");
}

const NESTED = `${"<e>".repeat(999)}<e/>${"</e>".repeat(999)}`;

Deno.test("a recursion inside an element goes a thousand deep", () => {
  assertEquals(recursion(`<xsl:if test="$n > 0"><e>${CALL}</e></xsl:if>`), NESTED);
});

Deno.test("a recursion inside xsl:try goes a thousand deep", () => {
  assertEquals(recursion(`<xsl:if test="$n > 0"><xsl:try><e>${CALL}</e><xsl:catch/></xsl:try></xsl:if>`), NESTED);
});

Deno.test("a recursion inside a variable goes a thousand deep", () => {
  const sum = `<xsl:variable name="a" select="$n * 2"/><xsl:variable name="rest">${CALL}</xsl:variable>
    <xsl:value-of select="xs:integer($rest) + $a"/>`;
  const body = `<xsl:choose><xsl:when test="$n > 0">${sum}</xsl:when><xsl:otherwise>0</xsl:otherwise></xsl:choose>`;
  assertEquals(recursion(body), "1001000");
});

Deno.test("the identity rule copies a document that is a thousand deep", () => {
  const identity = `<xsl:template match="@*|node()">
    <xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy>
  </xsl:template>`;
  assertEquals(xslt(identity, NESTED), NESTED);
});

import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

Deno.test("xsl:if and xsl:choose take the first branch whose test holds", () => {
  assertEquals(instructions(`<xsl:if test="doc">a</xsl:if><xsl:if test="nothing">b</xsl:if>`), "a");
  assertEquals(
    instructions(
      `<xsl:for-each select="1 to 3"><xsl:choose><xsl:when test=". = 1">a</xsl:when><xsl:when test=". le 2">b</xsl:when><xsl:otherwise>c</xsl:otherwise></xsl:choose></xsl:for-each>`,
    ),
    "abc",
  );
  assertEquals(instructions("<xsl:choose><xsl:otherwise/></xsl:choose>"), "XTSE0010");
});

Deno.test("xsl:sequence returns existing items", () => {
  assertEquals(
    instructions(
      `<xsl:variable name="v" as="node()"><xsl:sequence select="doc"/></xsl:variable><xsl:sequence><xsl:sequence select="$v is doc"/></xsl:sequence>`,
    ),
    "true",
  );
  assertEquals(instructions(`<xsl:sequence select="1">2</xsl:sequence>`), "XTSE3185");
});

Deno.test("xsl:for-each sets the focus, accepts saxon:threads, and has a separator in 4.0", () => {
  assertEquals(
    instructions(
      `<xsl:for-each select="'a', 'b'" xmlns:saxon="http://saxon.sf.net/" saxon:threads="4"><xsl:value-of select="., position(), last()" separator=""/></xsl:for-each>`,
    ),
    "a12b22",
  );
  assertEquals(
    instructions(`<xsl:for-each select="1 to 3" separator=", "><xsl:value-of select="."/></xsl:for-each>`, "<doc/>", {
      version: "4.0",
    }),
    "1, 2, 3",
  );
  assertEquals(instructions(`<xsl:for-each select="1 to 3" separator=", "/>`), "XTSE0090");
});

Deno.test("xsl:fork gives the results of its branches in order", () => {
  assertEquals(
    instructions(`<xsl:fork><xsl:sequence select="1"/><xsl:sequence><a/></xsl:sequence></xsl:fork>`),
    "1<a/>",
  );
  assertEquals(instructions("<xsl:fork><a/></xsl:fork>"), "XTSE0010");
});

Deno.test("xsl:map unites entries that have different keys", () => {
  assertEquals(
    instructions(
      `<xsl:variable name="m" as="map(*)"><xsl:map><xsl:map-entry key="'a'" select="1"/><xsl:map-entry key="2"><b>x</b></xsl:map-entry></xsl:map></xsl:variable><xsl:value-of select="$m?a, $m?2"/>`,
    ),
    "1 x",
  );
  assertEquals(instructions(`<xsl:map><xsl:map-entry key="1"/><xsl:map-entry key="1.0"/></xsl:map>`), "XTDE3365");
  assertEquals(instructions("<xsl:map><a/></xsl:map>"), "XTTE3375");
});

Deno.test("an untyped key of xsl:map-entry becomes a string", () => {
  assertEquals(
    instructions(
      `<xsl:variable name="m" as="map(*)"><xsl:map-entry key="doc"/></xsl:variable><xsl:value-of select="map:keys($m) instance of xs:string"/>`,
    ),
    "true",
  );
});

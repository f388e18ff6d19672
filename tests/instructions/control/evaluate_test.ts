import { assertEquals } from "@std/assert";
import { instructions, xslt } from "../../xslt_support.ts";

Deno.test("the target expression has the focus and the variables that it is given", () => {
  assertEquals(
    instructions(
      `<xsl:evaluate xpath="'name(.), $a, $b'" context-item="doc" with-params="map{xs:QName('b'): 3}"><xsl:with-param name="a" select="1"/><xsl:with-param name="b" select="2"/></xsl:evaluate>`,
    ),
    "doc 1 3",
  );
  assertEquals(instructions(`<xsl:evaluate xpath="'.'"/>`), "XPDY0002");
});

Deno.test("each evaluation has the namespaces and base URI that it is given", () => {
  assertEquals(
    instructions(
      `<xsl:for-each select="r/*"><xsl:evaluate xpath="'namespace-uri-from-QName(xs:QName(&quot;p:a&quot;))'" namespace-context="."/></xsl:for-each>`,
      `<r xmlns:xs="http://www.w3.org/2001/XMLSchema"><a xmlns:p="urn:1"/><a xmlns:p="urn:2"/></r>`,
    ),
    "urn:1 urn:2",
  );
  assertEquals(instructions(`<xsl:evaluate xpath="'static-base-uri()'" base-uri="urn:base"/>`), "urn:base");
});

Deno.test("the result is converted to the declared type", () => {
  assertEquals(instructions(`<xsl:evaluate xpath="'1'" as="xs:string"/>`), "XPTY0004");
});

Deno.test("only public functions, and none that XSLT adds, can be called", () => {
  const call = (visibility: string) =>
    xslt(
      `<xsl:function name="f:f" visibility="${visibility}">ok</xsl:function>
    <xsl:template match="/"><xsl:evaluate xpath="'f:f()'"/></xsl:template>`,
      "<doc/>",
    );
  assertEquals(call("public"), "ok");
  assertEquals(call("private"), "XTDE3160");
  assertEquals(instructions(`<xsl:evaluate xpath="'current-group()'"/>`), "XTDE3160");
  assertEquals(instructions(`<xsl:evaluate xpath="'1 +'"/>`), "XTDE3160");
});

Deno.test("dyn:evaluate sees the focus and the variables of its call, and gives nothing for bad syntax", () => {
  assertEquals(
    xslt(
      `<xsl:variable name="g" select="1"/><xsl:template match="doc" xmlns:dyn="http://exslt.org/dynamic"><xsl:variable name="v" select="2"/><xsl:value-of select="dyn:evaluate(.), dyn:evaluate('1 +')"/></xsl:template>`,
      "<doc>$g + $v, name()</doc>",
    ),
    "3 doc",
  );
});

Deno.test("current() in dyn:evaluate is the current item of the call, which need not have one", () => {
  const DYN = `xmlns:dyn="http://exslt.org/dynamic"`;
  assertEquals(
    instructions(
      `<xsl:for-each select="//b" ${DYN}><xsl:value-of select="count(../*[dyn:evaluate('. = current()')])"/></xsl:for-each>`,
      "<doc><b>1</b><b>2</b><b>1</b></doc>",
    ),
    "212",
  );
  const withoutFocus = (text) =>
    xslt(
      `<xsl:function name="f:f" ${DYN}><xsl:sequence select="dyn:evaluate('${text}')"/></xsl:function>
       <xsl:template match="/"><xsl:value-of select="f:f()"/></xsl:template>`,
      "<doc/>",
    );
  assertEquals(withoutFocus("1 + 1"), "2");
  assertEquals(withoutFocus("current()"), "XTDE1360");
});

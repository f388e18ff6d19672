import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

Deno.test("xsl:attribute separates selected items, but not those of its content", () => {
  assertEquals(instructions(`<a><xsl:attribute name="b" select="1 to 3"/></a>`), `<a b="1 2 3"/>`);
  assertEquals(
    instructions(`<a><xsl:attribute name="b"><xsl:sequence select="1 to 3"/></xsl:attribute></a>`),
    `<a b="123"/>`,
  );
  assertEquals(instructions(`<a><xsl:attribute name="b" select="1 to 3" separator="-"/></a>`), `<a b="1-2-3"/>`);
});

Deno.test("fix-up gives an attribute in a namespace a prefix that is free", () => {
  assertEquals(instructions(`<a><xsl:attribute name="b" namespace="urn:b"/></a>`), `<a xmlns:ns0="urn:b" ns0:b=""/>`);
  assertEquals(
    instructions(`<p:a xmlns:p="urn:a"><xsl:attribute name="p:b" namespace="urn:b"/></p:a>`),
    `<p:a xmlns:p="urn:a" xmlns:p_0="urn:b" p_0:b=""/>`,
  );
  assertEquals(
    instructions(
      `<a><xsl:attribute name="lang" namespace="http://www.w3.org/XML/1998/namespace">en</xsl:attribute></a>`,
    ),
    `<a xml:lang="en"/>`,
  );
});

Deno.test("the value of xml:id is normalised", () => {
  assertEquals(instructions(`<a xml:id=" {'x'} "/>`), `<a xml:id="x"/>`);
});

Deno.test("an attribute may follow empty text and empty documents, but no child", () => {
  assertEquals(instructions(`<a><xsl:value-of select="''"/><xsl:document/><xsl:attribute name="b"/></a>`), `<a b=""/>`);
  assertEquals(instructions(`<a>text<xsl:attribute name="b"/></a>`), "XTDE0410");
  assertEquals(instructions(`<a><xsl:document><xsl:attribute name="b"/></xsl:document></a>`), "XTDE0420");
});

Deno.test("bad attribute names are errors", () => {
  assertEquals(instructions(`<a><xsl:attribute name="a b"/></a>`), "XTDE0850");
  assertEquals(instructions(`<a><xsl:attribute name="xmlns"/></a>`), "XTDE0855");
  assertEquals(instructions(`<a><xsl:attribute name="p:b"/></a>`), "XTDE0860");
  assertEquals(instructions(`<a><xsl:attribute name="b" select="1">2</xsl:attribute></a>`), "XTSE0840");
});

Deno.test("fix-up reuses a prefix for its namespace, and invents a different one for each other", () => {
  assertEquals(
    instructions(
      `<a xmlns:ns1="urn:x"><xsl:for-each select="'x', 'y', 'z', 'y'"><xsl:attribute name="b{position()}" namespace="urn:{.}"/></xsl:for-each></a>`,
    ),
    `<a xmlns:ns1="urn:x" xmlns:ns0="urn:y" xmlns:ns2="urn:z" ns1:b1="" ns0:b2="" ns2:b3="" ns0:b4=""/>`,
  );
});

Deno.test("not even xsl:fallback may stand beside the select attribute of simple content", () => {
  const withFallback = (name, more = "") =>
    instructions(`<a><xsl:${name} ${more} select="1"><xsl:fallback/></xsl:${name}></a>`);
  assertEquals(withFallback("attribute", `name="b"`), "XTSE0840");
  assertEquals(withFallback("value-of"), "XTSE0870");
  assertEquals(withFallback("processing-instruction", `name="b"`), "XTSE0880");
  assertEquals(withFallback("comment"), "XTSE0940");
  assertEquals(withFallback("sequence"), "<a>1</a>");
});

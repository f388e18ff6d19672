import { assertEquals } from "@std/assert";
import { instructions, xslt } from "../../xslt_support.ts";

Deno.test("a literal result element has its attributes, then those of its content", () => {
  assertEquals(
    instructions(`<a x="1" y="{1 to 3}"><xsl:attribute name="x">2</xsl:attribute>t</a>`),
    `<a x="2" y="1 2 3">t</a>`,
  );
  assertEquals(instructions(`<a xsl:nonsense="1"/>`), "XTSE0805");
});

Deno.test("a literal result element copies the namespaces that are not excluded", () => {
  assertEquals(
    instructions(`<a xmlns:p="urn:p" xmlns:q="urn:q" xsl:exclude-result-prefixes="q"><b/></a>`),
    `<a xmlns:p="urn:p"><b/></a>`,
  );
  assertEquals(instructions(`<f:a f:b="1"/>`), `<f:a xmlns:f="urn:f" f:b="1"/>`);
  assertEquals(instructions(`<a xmlns="urn:d"><b xmlns=""/></a>`), `<a xmlns="urn:d"><b xmlns=""/></a>`);
});

Deno.test("xsl:element computes its name and namespace", () => {
  assertEquals(
    instructions(`<xsl:for-each select="'a', 'f:b', 'a'"><xsl:element name="{.}"/></xsl:for-each>`),
    `<a/><f:b xmlns:f="urn:f"/><a/>`,
  );
  assertEquals(
    instructions(`<xsl:for-each select="1, 2"><xsl:element name="p:a" namespace="urn:{.}"/></xsl:for-each>`),
    `<p:a xmlns:p="urn:1"/><p:a xmlns:p="urn:2"/>`,
  );
  assertEquals(instructions(`<xsl:element name="p:a" namespace=""/>`), "<a/>");
});

Deno.test("a bad element name is an error only if the instruction is evaluated", () => {
  assertEquals(instructions(`<xsl:element name="1"/>`), "XTDE0820");
  assertEquals(instructions(`<xsl:element name="p:a"/>`), "XTDE0830");
  assertEquals(instructions(`<xsl:element name="a" namespace="http://www.w3.org/2000/xmlns/"/>`), "XTDE0835");
  assertEquals(instructions(`<xsl:if test="nothing"><xsl:element name="1"/></xsl:if>`), "");
});

Deno.test("inherit-namespaces decides what the children inherit", () => {
  const child = (inherit: string) =>
    instructions(
      `<xsl:variable name="v"><xsl:element name="f:a" inherit-namespaces="${inherit}"><b/></xsl:element></xsl:variable>
    <xsl:value-of select="sort(in-scope-prefixes($v//b))"/>`,
    );
  assertEquals(child("yes"), "f xml");
  assertEquals(child("no"), "xml");
});

Deno.test("without a schema, only built-in types and lax validation succeed", () => {
  assertEquals(instructions(`<a xsl:validation="strict"/>`), "XTTE1512");
  assertEquals(instructions(`<xsl:element name="a" type="xs:string"/>`), "<a/>");
  assertEquals(instructions(`<xsl:element name="a" type="xs:string" validation="lax"/>`), "XTSE1505");
  assertEquals(instructions(`<xsl:element name="a" validation="lax"/>`), "<a/>");
});

Deno.test("a namespace alias renames literal result elements and their attributes", () => {
  assertEquals(
    xslt(
      `<xsl:namespace-alias xmlns:r="urn:r" stylesheet-prefix="f" result-prefix="r"/><xsl:template match="/"><f:a f:b="1" c="2"/></xsl:template>`,
      "<doc/>",
    ),
    `<r:a xmlns:r="urn:r" r:b="1" c="2"/>`,
  );
  assertEquals(
    xslt(
      `<xsl:namespace-alias stylesheet-prefix="f" result-prefix="#default"/><xsl:template match="/"><f:a/></xsl:template>`,
      "<doc/>",
    ),
    "<a/>",
  );
  assertEquals(xslt(`<xsl:namespace-alias stylesheet-prefix="none" result-prefix="f"/>`, "<doc/>"), "XTSE0812");
  assertEquals(
    xslt(
      `<xsl:namespace-alias stylesheet-prefix="f" result-prefix="xs"/><xsl:namespace-alias stylesheet-prefix="f" result-prefix="map"/>`,
      "<doc/>",
    ),
    "XTSE0810",
  );
});

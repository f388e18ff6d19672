import { assertEquals } from "@std/assert";
import { xslt } from "../../xslt_support.ts";

const DOC = `<r><g id="g"><i id="1" k="a" n="1"/><i id="2" k="B" n="2.0"/></g><i id="3" k="a b" n="2"/></r>`;

function found(keys: string, call: string, options = {}) {
  const sheet = `${keys}<xsl:template match="/"><xsl:value-of select="string-join(${call}/@id, ' ')"/></xsl:template>`;
  return xslt(sheet, DOC, options);
}

Deno.test("key() finds nodes by any of their values, in document order without duplicates", () => {
  const key = `<xsl:key name="k" match="i" use="tokenize(@k)"/><xsl:key name="k" match="g | i[1]" use="'a'"/>`;
  assertEquals(found(key, "key('k', 'a')"), "g 1 3");
  assertEquals(found(key, "key('k', ('b', 'B', 'b'))"), "2 3");
  assertEquals(found(key, "key('k', ())"), "");
  assertEquals(found(key, "key('k', 'a', //g)"), "g 1");
});

Deno.test("Key values compare by type, except with XSLT 1.0 behaviour", () => {
  assertEquals(found(`<xsl:key name="k" match="i" use="number(@n)"/>`, "key('k', 2)"), "2 3");
  assertEquals(found(`<xsl:key name="k" match="i" use="number(@k)"/>`, "key('k', number('x'))"), "");
  assertEquals(found(`<xsl:key name="k" match="i" use="@n"/>`, "key('k', 2)"), "");
  assertEquals(found(`<xsl:key name="k" match="i" use="@n"/>`, "key('k', 2)", { version: "1.0" }), "3");
});

Deno.test("A key can have a collation, content, or composite values", () => {
  const collation = "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive";
  assertEquals(found(`<xsl:key name="k" match="i" use="@k" collation="${collation}"/>`, "key('k', 'b')"), "2");
  assertEquals(found(`<xsl:key name="k" match="i"><xsl:sequence select="@n"/></xsl:key>`, "key('k', '1')"), "1");
  const composite = `<xsl:key name="k" match="*" use="tokenize(@k)" composite="yes"/>`;
  assertEquals(found(composite, "key('k', ('a', 'b'))"), "3");
  assertEquals(found(composite, "key('k', 'a')"), "1");
  assertEquals(found(composite, "key('k', ())"), "g");
});

Deno.test("Mistakes with keys have their own codes", () => {
  const key = `<xsl:key name="k" match="i" use="@k"/>`;
  assertEquals(found(key, "key('other', 1)"), "XTDE1260");
  assertEquals(found(key, "copy-of(r)/key('k', 1)"), "XTDE1270");
  assertEquals(found(`<xsl:key name="k" match="i[key('k', 1)]" use="@k"/>`, "key('k', 1)"), "XTDE0640");
  assertEquals(found(`<xsl:key name="k" match="i"/>`, "."), "XTSE1205");
  assertEquals(found(`${key}<xsl:key name="k" match="i" use="1" composite="yes"/>`, "."), "XTSE1222");
});

import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

const BOTH =
  `<xsl:matching-substring expand-text="yes">[{position()}/{last()}:{regex-group(1)}]</xsl:matching-substring>
  <xsl:non-matching-substring expand-text="yes">{.}{regex-group(0)}</xsl:non-matching-substring>`;

const analyze = (attributes, content = BOTH) =>
  instructions(`<xsl:analyze-string ${attributes}>${content}</xsl:analyze-string>`);

Deno.test("xsl:analyze-string visits matches and what is between them, in order", () => {
  assertEquals(analyze(`select="'xA1ya2'" regex="a(\\d)" flags="{'i'}"`), "x[2/4:1]y[4/4:2]");
  assertEquals(analyze(`select="()" regex="a*"`), "");
});

Deno.test("xsl:analyze-string allows empty matches", () => {
  assertEquals(analyze(`select="'𝒳a'" regex="(a*)"`), "[1/4:]𝒳[3/4:a][4/4:]");
});

Deno.test("the captured groups come back after a nested xsl:analyze-string", () => {
  const content = `<xsl:matching-substring><xsl:analyze-string select="." regex="(b)">${BOTH}</xsl:analyze-string>
    <xsl:value-of select="regex-group(1)"/></xsl:matching-substring>`;
  assertEquals(analyze(`select="'ab'" regex="(a)b"`, content), "a[2/2:b]a");
});

Deno.test("xsl:analyze-string has its own error codes", () => {
  assertEquals(analyze(`select="'a'" regex="("`), "XTDE1140");
  assertEquals(analyze(`select="'a'" regex="a" flags="z"`), "XTDE1145");
  assertEquals(analyze(`select="'a'" regex="a"`, ""), "XTSE1130");
  assertEquals(analyze(`select="1" regex="a"`), "XPTY0004");
});

import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

Deno.test("xsl:where-populated drops what is deemed empty", () => {
  assertEquals(
    instructions(
      `<xsl:where-populated><a b="c"/><d><e/></d><xsl:comment/><xsl:sequence select="'', 0, [''], map{}"/></xsl:where-populated>`,
    ),
    "<d><e/></d>0",
  );
});

Deno.test("xsl:on-empty replaces content that is all vacuous", () => {
  assertEquals(
    instructions(
      `<a><xsl:sequence select="'', ''"/><xsl:value-of select="nothing"/><xsl:on-empty>none</xsl:on-empty></a>`,
    ),
    "<a>none</a>",
  );
  assertEquals(instructions(`<a><xsl:attribute name="b"/><xsl:on-empty>none</xsl:on-empty></a>`), `<a b=""/>`);
  assertEquals(instructions("<a><xsl:on-empty/>text</a>"), "XTSE0010");
});

Deno.test("xsl:on-non-empty counts siblings on both sides of a variable", () => {
  const list = (select: string) =>
    instructions(
      `<xsl:on-non-empty>(</xsl:on-non-empty><xsl:variable name="v" select="${select}"/><xsl:sequence select="$v"/>
    <xsl:on-non-empty select="count($v)"/><xsl:on-empty>none</xsl:on-empty>`,
    );
  assertEquals(list("'a', 'b'"), "(a b 2");
  assertEquals(list("()"), "none");
});

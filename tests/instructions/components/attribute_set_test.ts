import { assertEquals } from "@std/assert";
import { xslt } from "../../xslt_support.ts";

const set = (name: string, value: string, attributes = "") =>
  `<xsl:attribute-set name="${name}" ${attributes}><xsl:attribute name="${name}" select="${value}"/></xsl:attribute-set>`;
const USE = `<xsl:template match="/*"><out xsl:use-attribute-sets="a"/></xsl:template>`;

Deno.test("an attribute set has the focus of its user, and the attributes of the sets that it uses first", () => {
  assertEquals(
    xslt(`${set("a", "name()", 'use-attribute-sets="b"')}${set("b", "2")}${USE}`, "<doc/>"),
    `<out b="2" a="doc"/>`,
  );
});

Deno.test("declarations of one name merge, and the higher precedence wins", () => {
  const files = {
    "low.xsl": `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:attribute-set name="a"><xsl:attribute name="a">low</xsl:attribute><xsl:attribute name="b"/></xsl:attribute-set>
</xsl:stylesheet>`,
  };
  assertEquals(
    xslt(`${set("a", "'high'")}<xsl:import href="low.xsl"/>${USE}`, "<doc/>", { files }),
    `<out a="high" b=""/>`,
  );
});

Deno.test("xsl:copy uses attribute sets for an element only", () => {
  assertEquals(
    xslt(
      `${
        set("a", "1")
      }<xsl:template match="/|*"><xsl:copy use-attribute-sets="a"><xsl:apply-templates/></xsl:copy></xsl:template>`,
      "<doc/>",
    ),
    `<doc a="1"/>`,
  );
});

Deno.test("an unknown or circular attribute set is an error", () => {
  assertEquals(xslt(`${USE}`, "<doc/>"), "XTSE0710");
  assertEquals(
    xslt(`${set("a", "1", 'use-attribute-sets="b"')}${set("b", "2", 'use-attribute-sets="a"')}${USE}`, "<doc/>"),
    "XTSE0720",
  );
});

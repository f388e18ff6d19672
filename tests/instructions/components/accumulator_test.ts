import { assertEquals } from "@std/assert";
import { xslt } from "../../xslt_support.ts";

const DOC = `<r><s n="1"><i/><i/></s><s n="2"><i/></s></r>`;
const COUNT = `<xsl:accumulator name="count" as="xs:integer" initial-value="0">
  <xsl:accumulator-rule match="i" select="$value + 1"/>
</xsl:accumulator>`;

function valueOf(select: string, accumulators = COUNT, used = "#all") {
  const template = `<xsl:template match="/"><xsl:value-of select="${select}"/></xsl:template>`;
  return xslt(`<xsl:mode use-accumulators="${used}"/>${accumulators}${template}`, DOC);
}

Deno.test("An accumulator has a value before and after each node's descendants", () => {
  assertEquals(valueOf("//s ! (accumulator-before('count'), accumulator-after('count'))"), "0 2 2 3");
});

Deno.test("The last rule that matches wins, in each phase, and may read other accumulators", () => {
  const log = `<xsl:accumulator name="log" initial-value="name(*)">
    <xsl:accumulator-rule match="s" select="$value, 'unused'"/>
    <xsl:accumulator-rule match="s"><xsl:sequence select="$value, string(@n)"/></xsl:accumulator-rule>
    <xsl:accumulator-rule match="s" phase="end" select="$value, accumulator-after('count')"/>
  </xsl:accumulator>`;
  assertEquals(valueOf("accumulator-after('log')", COUNT + log), "r 1 2 2 3");
});

Deno.test("An error spoils only the values that depend on it", () => {
  const failing = `<xsl:accumulator name="a" initial-value="1">
    <xsl:accumulator-rule match="s" select="1 idiv (2 - xs:integer(@n))"/>
  </xsl:accumulator>`;
  assertEquals(valueOf("//s[1]/accumulator-after('a')", failing), "1");
  assertEquals(valueOf("//s[2]/accumulator-after('a')", failing), "FOAR0001");
});

Deno.test("copy-of() and snapshot() keep accumulator values", () => {
  assertEquals(valueOf("copy-of(//s[2])/i/accumulator-before('count')"), "3");
  assertEquals(valueOf("snapshot(//s[2]/i)/ancestor-or-self::*/accumulator-before('count')"), "0 2 3");
});

Deno.test("Mistakes with accumulators have their own codes", () => {
  const circular = `<xsl:accumulator name="a" initial-value="0">
    <xsl:accumulator-rule match="s" select="accumulator-after('a')"/>
  </xsl:accumulator>`;
  assertEquals(valueOf("accumulator-before('other')"), "XTDE3340");
  assertEquals(valueOf("//@n/accumulator-before('count')"), "XTTE3360");
  assertEquals(valueOf("accumulator-before('count')", COUNT, ""), "XTDE3362");
  assertEquals(valueOf("accumulator-after('a')", circular), "XTDE3400");
  assertEquals(valueOf("1", COUNT, "other"), "XTSE3300");
  assertEquals(valueOf("1", COUNT + COUNT), "XTSE3350");
});

Deno.test("xsl:source-document focuses on a document, with the accumulators that it lists", () => {
  const read = (attributes: string) =>
    xslt(
      `${COUNT}<xsl:template name="xsl:initial-template">
        <xsl:source-document ${attributes}><xsl:value-of select="accumulator-after('count')"/></xsl:source-document>
        <xsl:value-of select="doc('a.xml')/accumulator-after('count')"/>
      </xsl:template>`,
      undefined,
      { files: { "a.xml": DOC } },
    );
  assertEquals(read(`href="{'a'}.xml" use-accumulators="count" streamable="yes"`), "33");
  assertEquals(read(`href="a.xml"`), "XTDE3362");
  assertEquals(read(`href="b.xml"`), "FODC0002");
  assertEquals(read(`href="%zz"`), "FODC0005");
});

import { assertEquals } from "@std/assert";
import { stylesheet, xslt } from "../../xslt_support.ts";

const DOC = `<r a="1">x<e b="2">y</e><!--c--><?p d?></r>`;

Deno.test("Rules are chosen by precedence, then priority, then declaration order", () => {
  const files = { "low.xsl": stylesheet(`<xsl:template match="f:a" priority="9">imported</xsl:template>`) };
  const rule = (match: string) => `<xsl:template match="${match}">${match};<xsl:next-match/></xsl:template>`;
  const rules = ["f:a[1]", "f:a", "f:*", "*:a", "node()", "*", "."].map(rule).join("");
  const sheet = `<xsl:import href="low.xsl"/>${rules}<xsl:template match="/"><xsl:apply-templates/></xsl:template>`;
  assertEquals(xslt(sheet, `<a xmlns="urn:f"/>`, { files }), "f:a[1];f:a;*:a;f:*;*;node();.;imported");
});

Deno.test("A union is split into rules unless it has an explicit priority", () => {
  const sheet = (priority: string) => `<xsl:template match="a | *" ${priority}>x<xsl:next-match/></xsl:template>`;
  assertEquals(xslt(sheet(""), "<a/>"), "xx");
  assertEquals(xslt(sheet(`priority="1"`), "<a/>"), "x");
});

Deno.test("xsl:apply-imports sees only what the rule's own module imports", () => {
  const rule = (text: string) => `<xsl:template match="a">${text}<xsl:apply-imports/></xsl:template>`;
  const files = { "first.xsl": stylesheet(rule("1")), "second.xsl": stylesheet(rule("2")) };
  const sheet = `<xsl:import href="first.xsl"/><xsl:import href="second.xsl"/>${rule("0")}`;
  assertEquals(xslt(sheet, "<a>t</a>", { files }), "02t");
});

Deno.test("xsl:next-match needs a current template rule", () => {
  const sheet = `<xsl:template match="/"><xsl:for-each select="*"><xsl:next-match/></xsl:for-each></xsl:template>`;
  assertEquals(xslt(sheet, DOC), "XTDE0560");
});

Deno.test("Each value of on-no-match has its built-in rules", () => {
  const expected = {
    "text-only-copy": "xy",
    "shallow-copy": `<r a="1">x<e b="new">y</e><!--c--><?p d?></r>`,
    "deep-copy": DOC,
    "deep-skip": "",
    "fail": "XTDE0555",
  };
  for (const [onNoMatch, result] of Object.entries(expected)) {
    const rule = `<xsl:template match="@b"><xsl:attribute name="b">new</xsl:attribute></xsl:template>`;
    assertEquals(xslt(`<xsl:mode on-no-match="${onNoMatch}"/>${rule}`, DOC), result, onNoMatch);
  }
  assertEquals(xslt(`<xsl:mode on-no-match="shallow-skip"/><xsl:template match="@b">B</xsl:template>`, DOC), "B");
});

Deno.test("Built-in rules pass on parameters and positions, and open arrays", () => {
  const sheet = `<xsl:template match="/">
      <xsl:apply-templates select="[*, 5]"><xsl:with-param name="p" select="'P'"/></xsl:apply-templates>
    </xsl:template>
    <xsl:template match="i" expand-text="yes"><xsl:param name="p"/>{$p}{position()}/{last()};</xsl:template>`;
  assertEquals(xslt(sheet, "<r><g><i/><i/></g><i/><g/></r>"), "P1/2;P2/2;P2/3;5");
});

Deno.test("Built-in rules do not recurse on the depth of a document", () => {
  const depth = 50_000;
  const source = `${"<a>".repeat(depth)}x${"</a>".repeat(depth)}`;
  assertEquals(xslt(`<xsl:mode on-no-match="shallow-copy"/>`, source, { limits: { depth } }), source);
});

Deno.test("Selections of attributes and children give positions among the selected nodes", () => {
  const positions = (select: string) =>
    xslt(
      `<xsl:template match="r" priority="1"><xsl:apply-templates select="${select}"/></xsl:template>
      <xsl:template match="@* | node()" expand-text="yes">{name()}:{position()}/{last()};</xsl:template>`,
      DOC,
    );
  assertEquals(positions("node() | @*"), "a:1/5;:2/5;e:3/5;:4/5;p:5/5;");
  assertEquals(positions("@*"), "a:1/1;");
  assertEquals(positions("text() | *"), ":1/2;e:2/2;");
  assertEquals(positions("e | @a"), "a:1/2;e:2/2;");
});

Deno.test("xsl:apply-templates sorts, and in XSLT 4.0 separates", () => {
  const sheet = `<xsl:template match="/">
    <xsl:apply-templates select="3, 1, 2" separator="{'-'}"><xsl:sort select="."/></xsl:apply-templates>
  </xsl:template>`;
  assertEquals(xslt(sheet, DOC, { version: "4.0" }), "1-2-3");
  assertEquals(xslt(sheet, DOC), "XTSE0090");
});

Deno.test("Without select, the context item must be a node", () => {
  const sheet = `<xsl:template match="/"><xsl:for-each select="1"><xsl:apply-templates/></xsl:for-each></xsl:template>`;
  assertEquals(xslt(sheet, DOC), "XTTE0510");
});

Deno.test("Sibling recursion runs in constant stack", () => {
  const sheet = `<xsl:template match="r"><xsl:apply-templates select="*[1]"/></xsl:template>
    <xsl:template match="a"><xsl:apply-templates select="following-sibling::*[1]"/></xsl:template>`;
  assertEquals(xslt(sheet, `<r>${"<a/>".repeat(100_000)}<z>end</z></r>`), "end");
});

Deno.test("The identity rule copies a document that is a thousand deep", () => {
  const source = `${"<a>".repeat(1000)}x${"</a>".repeat(1000)}`;
  const sheet =
    `<xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>`;
  assertEquals(xslt(sheet, source), source);
});

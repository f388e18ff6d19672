import { assertEquals } from "@std/assert";
import { instructions, xslt } from "../../xslt_support.ts";

const groups = (select: string, how: string, sort = "") =>
  instructions(
    `<xsl:for-each-group select="${select}" ${how} expand-text="yes">${sort}[{current-group()}]</xsl:for-each-group>`,
  );

Deno.test("group-by puts an item once in the group of each of its keys", () => {
  assertEquals(groups("1 to 5", `group-by=". mod 2"`), "[1 3 5][2 4]");
  assertEquals(groups("1 to 3", `group-by="., 2, ()"`), "[1][1 2 3][3]");
  assertEquals(groups("1, 1.0, 1e0, '1', number('x'), number('y')", `group-by="."`), "[1 1 1][1][NaN NaN]");
});

Deno.test("a composite key is the whole sequence", () => {
  assertEquals(groups("1 to 7", `group-by=". mod 2, . mod 3" composite="yes"`), "[1 7][2][3][4][5][6]");
  assertEquals(groups("1 to 4", `group-adjacent="(1, 2)[current() gt 2]" composite="yes"`), "[1 2][3 4]");
});

Deno.test("group-adjacent needs one key, and compares by the collation", () => {
  const caseBlind = "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive";
  assertEquals(groups("'a', 'A', 'b', 'a'", `group-adjacent="." collation="${caseBlind}"`), "[a A][b][a]");
  assertEquals(groups("1", `group-adjacent="()"`), "XTTE1100");
});

Deno.test("a pattern starts or ends groups", () => {
  assertEquals(groups("1 to 5", `group-starting-with=".[. mod 2 = 0]"`), "[1][2 3][4 5]");
  assertEquals(groups("1 to 5", `group-ending-with=".[. mod 2 = 0]"`), "[1 2][3 4][5]");
});

Deno.test("a sort key sees the group and its key", () => {
  assertEquals(groups("1 to 5", `group-by=". mod 2"`, `<xsl:sort select="count(current-group())"/>`), "[2 4][1 3 5]");
  assertEquals(groups("1 to 3", `group-by="-."`, `<xsl:sort select="current-grouping-key()"/>`), "[3][2][1]");
});

Deno.test("there is no group outside the instruction, and no key with a pattern", () => {
  assertEquals(instructions(`<xsl:sequence select="current-group()"/>`), "XTDE1061");
  assertEquals(
    instructions(
      `<xsl:for-each-group select="*" group-starting-with="*"><xsl:sequence select="current-grouping-key()"/></xsl:for-each-group>`,
    ),
    "XTDE1071",
  );
  assertEquals(groups("1", ""), "XTSE1080");
  assertEquals(groups("1", `group-starting-with="*" composite="yes"`), "XTSE1090");
});

Deno.test("a called template sees the group, unless the call is in a streamable construct", () => {
  const call = (streamable: string) =>
    xslt(
      `<xsl:template name="t"><xsl:sequence select="current-group()"/></xsl:template>
      <xsl:template match="/"><xsl:source-document href="a.xml" streamable="${streamable}">
        <xsl:for-each-group select="1, 1" group-by="."><xsl:call-template name="t"/></xsl:for-each-group>
      </xsl:source-document></xsl:template>`,
      "<doc/>",
      { files: { "a.xml": "<a/>" } },
    );
  assertEquals(call("no"), "1 1");
  assertEquals(call("yes"), "XTDE1061");
});

Deno.test("a template that is called from a streamable rule has no current group", () => {
  const calling = (streamable, body) =>
    xslt(
      `<xsl:template match="/"><xsl:for-each-group select="*" group-by="1"><xsl:call-template name="t"/></xsl:for-each-group></xsl:template>
       <xsl:template name="t">${body}</xsl:template><xsl:mode streamable="${streamable}"/>`,
      "<doc/>",
    );
  const key = `<xsl:value-of select="current-grouping-key()"/>`;
  assertEquals(calling("no", key), "1");
  assertEquals(calling("yes", key), "XTDE1071");
  assertEquals(calling("yes", `<xsl:for-each-group select="current-group()" group-by="2"/>`), "XTDE1061");
  assertEquals(calling("yes", `<xsl:for-each-group select="." group-by="2">${key}</xsl:for-each-group>`), "2");
});

Deno.test("with no dialect, an untyped key is a string that also converts where a string would not", () => {
  const body = `<xsl:variable name="keys" as="item()*">
      <xsl:for-each-group select="//a" group-by="@k"><xsl:sequence select="current-grouping-key()"/></xsl:for-each-group>
    </xsl:variable>
    <xsl:value-of select="max($keys), $keys instance of xs:string+, $keys[1] + 1"/>`;
  const source = `<r><a k="9"/><a k="10"/></r>`;
  assertEquals(instructions(body, source), "9 true 10");
  assertEquals(instructions(body, source, { dialect: "saxon" }), "10 false 10");
  assertEquals(instructions(body, source, { dialect: "standard" }), "XPTY0004");
});

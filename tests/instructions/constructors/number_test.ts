import { assertEquals } from "@std/assert";
import { instructions, xslt } from "../../xslt_support.ts";

const BOOK = `<b><c><s k="1"><n/><s k="2"><n/></s></s><s k="1"><n/></s></c><t/><c><n/><s k="2"><n/></s></c></b>`;

/** What an `xsl:number` with these attributes gives for each selected node. */
const numbered = (select: string, attributes: string, source = BOOK) =>
  instructions(`<xsl:for-each select="${select}"><xsl:number ${attributes}/>;</xsl:for-each>`, source);

Deno.test("xsl:number counts at each level", () => {
  assertEquals(numbered("b/*", ""), "1;1;2;");
  assertEquals(numbered("//n", `count="s"`), "1;1;2;;1;");
  assertEquals(numbered("//n", `level="multiple" count="c|s"`), "1.1;1.1.1;1.2;2;2.1;");
  assertEquals(numbered("//n", `level="multiple" count="c|s" from="s"`), "1;1;2;2;1;");
  assertEquals(numbered("//n", `level="any"`), "1;2;3;4;5;");
  assertEquals(numbered("//n", `level="any" from="c"`), "1;2;3;1;2;");
  assertEquals(numbered("//@k", `level="any" count="s|@k"`), "2;3;4;5;");
  assertEquals(numbered("//n", `select="ancestor::c"`), "1;1;1;2;2;");
});

Deno.test("xsl:number gives the same numbers in any order", () => {
  const source = `<b>${"<n/><x/>".repeat(70)}</b>`;
  const positions = Array.from({ length: 70 }, (_, i) => i * 29 % 70 + 1);
  const select = `for $i in (${positions}) return b/x[$i]`;
  const expected = positions.map((i) => `${i};`).join("");
  assertEquals(numbered(select, "", source), expected);
  assertEquals(numbered(select, `level="any" count="n"`, source), expected);
});

Deno.test("xsl:number sees the present values of the variables in its patterns", () => {
  const body = `<xsl:variable name="k" select="string(@k)"/><xsl:number level="any" count="s[@k = $k]"/>;`;
  assertEquals(instructions(`<xsl:for-each select="//s">${body}</xsl:for-each>`, BOOK), "1;1;2;2;");
});

Deno.test("xsl:number formats a list of values", () => {
  assertEquals(numbered(".", `value="5, 13, 7, 2" format="A-001(i)"`), "E-013(vii(ii);");
  assertEquals(numbered(".", `value="1, 1, 1.5" start-at="3 0"`), "3.0.1;");
  assertEquals(numbered(".", `value="1234567" grouping-separator="." grouping-size="{1 + 2}"`), "1.234.567;");
  assertEquals(numbered(".", `value="3" format="Ww" ordinal="yes" lang="de"`), "Dritte;");
  assertEquals(numbered(".", `value="'x', 2" version="1.0"`), "NaN;");
});

Deno.test("xsl:number rejects what it cannot number", () => {
  assertEquals(numbered(".", `value="-1"`), "XTDE0980");
  assertEquals(numbered(".", `value="1" level="any"`), "XTSE0975");
  assertEquals(numbered("1", ""), "XTTE0990");
  assertEquals(numbered(".", `select="//n"`), "XTTE1000");
  assertEquals(numbered(".", `letter-value="x"`), "XTSE0020");
  assertEquals(numbered(".", `letter-value="{name(*)}"`), "XTDE0030");
});

const withFormats = (declarations: string, args: string) =>
  xslt(`<xsl:template match="/"><xsl:value-of select="format-number(${args})"/></xsl:template>${declarations}`, "<a/>");

Deno.test("declarations of one decimal format are merged", () => {
  const declarations = `<xsl:decimal-format name="f:eu" decimal-separator=","/>
    <xsl:decimal-format name="f:eu" grouping-separator="."/><xsl:decimal-format zero-digit="٠" minus-sign="~"/>`;
  assertEquals(withFormats(declarations, "1234.5, '#.##0,00', 'f:eu'"), "1.234,50");
  assertEquals(withFormats(declarations, "-12, '٠٠٠'"), "~٠١٢");
});

Deno.test("a decimal format must be consistent", () => {
  assertEquals(withFormats(`<xsl:decimal-format NaN="a"/><xsl:decimal-format NaN="b"/>`, "1, '0'"), "XTSE1290");
  assertEquals(withFormats(`<xsl:decimal-format zero-digit="1"/>`, "1, '0'"), "XTSE1295");
  assertEquals(withFormats(`<xsl:decimal-format percent="5"/>`, "1, '0'"), "XTSE1300");
  assertEquals(withFormats(`<xsl:decimal-format digit="ab"/>`, "1, '0'"), "XTSE0020");
});

Deno.test("a number that start-at takes below zero is written in digits", () => {
  assertEquals(instructions(`<xsl:number value="1, 1, 5" start-at="-3" format="a i a"/>`), "-3 -3 a");
});

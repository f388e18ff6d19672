import { assertEquals } from "@std/assert";
import { compile } from "../../mod.ts";
import { instructions, stylesheet, xslt } from "../xslt_support.ts";

/** Content is recorded when it is written for the second time, and replayed from the third on. */
const fourTimes = (content: string) => `<xsl:for-each select="1 to 4">${content}</xsl:for-each>`;

Deno.test("literal attributes and text are escaped alike each time", () => {
  const long = "é &amp; &lt;".repeat(40);
  const element = `<a b="&lt;é" c="${long}">x &amp; 😀</a><b>${long}</b>`;
  assertEquals(instructions(fourTimes(element)), element.repeat(4));
});

Deno.test("a later attribute replaces a literal one, and xsl:try gives it back", () => {
  const replace = '<xsl:attribute name="b">new</xsl:attribute>';
  assertEquals(
    instructions(fourTimes(`<a b="old" c="1"><xsl:if test=". mod 2">${replace}</xsl:if></a>`)),
    '<a b="new" c="1"/><a b="old" c="1"/>'.repeat(2),
  );
  assertEquals(
    instructions(fourTimes(`<a b="old"><xsl:try>${replace}<xsl:sequence select="error()"/><xsl:catch/></xsl:try></a>`)),
    '<a b="old"/>'.repeat(4),
  );
});

Deno.test("the same literal follows the rules of each place that it is written to", () => {
  const call = '<xsl:call-template name="t"/>';
  const output = xslt(
    `<xsl:output method="html" indent="no"/>
    <xsl:template name="t">&lt;<i title="&amp;"/></xsl:template>
    <xsl:template match="/"><p>${fourTimes(call)}<script>${call}</script>${call}</p></xsl:template>`,
    "<doc/>",
  );
  const escaped = '&lt;<i title="&amp;"></i>';
  assertEquals(output, `<p>${escaped.repeat(4)}<script><<i title="&"></i></script>${escaped}</p>`);
});

Deno.test("one stylesheet writes its literals in the encoding of each run", () => {
  const sheet = compile(stylesheet(`<xsl:template match="/"><r>${fourTimes('<a b="é">é</a>')}</r></xsl:template>`));
  const run = (encoding: string) =>
    sheet.transform("<doc/>", { output: { encoding, "omit-xml-declaration": true } }).output;
  assertEquals(run("UTF-8"), `<r>${'<a b="é">é</a>'.repeat(4)}</r>`);
  assertEquals(run("US-ASCII"), `<r>${'<a b="&#xE9;">&#xE9;</a>'.repeat(4)}</r>`);
});

import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

const iterate = (select: string, content: string) =>
  instructions(`<xsl:iterate select="${select}">${content}</xsl:iterate>`);
const next = (values: Record<string, string>) =>
  `<xsl:next-iteration>${
    Object.entries(values).map(([name, value]) => `<xsl:with-param name="${name}" select="${value}"/>`).join("")
  }</xsl:next-iteration>`;

Deno.test("the next values are all computed from the old ones", () => {
  const parameters =
    `<xsl:param name="a" select="0"/><xsl:param name="b" select="$a + 1"/><xsl:on-completion select="$a"/>`;
  assertEquals(iterate("1 to 10", parameters + next({ a: "$b", b: "$a + $b" })), "55");
  assertEquals(iterate("1 to 10", parameters + next({ b: "7" })), "0");
  assertEquals(iterate("()", parameters), "0");
});

Deno.test("xsl:break ends the loop early, without xsl:on-completion", () => {
  const content = `<xsl:on-completion>never</xsl:on-completion><xsl:sequence select="."/>
  <xsl:if test="position() = 3"><xsl:break select="last()"/></xsl:if>`;
  assertEquals(iterate("1 to 1000000000", content), "1 2 3 1000000000");
});

Deno.test("a break ends only the innermost loop", () => {
  assertEquals(iterate("1 to 2", `<xsl:iterate select="7 to 9"><xsl:break select="."/></xsl:iterate>`), "7 7");
});

Deno.test("a next value is converted to the type of its parameter", () => {
  const typed = `<xsl:param name="a" as="xs:double" select="0"/><xsl:on-completion select="$a instance of xs:double"/>`;
  assertEquals(iterate("1", typed + next({ a: "1" })), "true");
  assertEquals(iterate("1", typed + next({ a: "'x'" })), "XTTE0590");
});

Deno.test("misuse is an error", () => {
  assertEquals(iterate("1", "<xsl:break/>text"), "XTSE3120");
  assertEquals(iterate("1", "<a><xsl:break/></a>"), "XTSE3120");
  assertEquals(iterate("1", next({ unknown: "1" })), "XTSE3130");
  assertEquals(iterate("1", `<xsl:param name="a" as="xs:integer"/>`), "XTSE3520");
  assertEquals(iterate("1", `<xsl:on-completion select="."/>`), "XPDY0002");
});

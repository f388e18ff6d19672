import { assertEquals } from "@std/assert";
import { xslt } from "../../xslt_support.ts";

/** Calls a template with this content, and these children of xsl:call-template. */
function call(template: string, withParams = "", options = {}) {
  return xslt(
    `<xsl:template match="/"><xsl:call-template name="t">${withParams}</xsl:call-template></xsl:template>
    <xsl:template name="t" expand-text="yes">${template}</xsl:template>`,
    "<doc>7</doc>",
    options,
  );
}

Deno.test("Parameters take the supplied value, converted, or else their default", () => {
  const template =
    `<xsl:param name="a" as="xs:integer" select="1"/><xsl:param name="b" select="$a + 1"/>{$a idiv 1},{$b}`;
  assertEquals(call(template), "1,2");
  assertEquals(call(template, `<xsl:with-param name="a" select="doc"/>`), "7,8");
  assertEquals(call(template, `<xsl:with-param name="a" select="'x'"/>`), "XTTE0590");
});

Deno.test("A default that does not fit its type fails only if it is used", () => {
  const template = `<xsl:param name="a" as="xs:integer" select="'x'"/>{$a}`;
  assertEquals(call(template, `<xsl:with-param name="a" select="1"/>`), "1");
  assertEquals(call(template), "XTTE0600");
});

Deno.test("Mistakes with parameters have their own codes", () => {
  const a = `<xsl:with-param name="a"/>`;
  assertEquals(call(`<xsl:param name="a" required="yes"/>`), "XTSE0690");
  assertEquals(call(`<xsl:param name="a" as="xs:integer"/>`), "XTDE0700");
  assertEquals(call(`<xsl:param name="a"/><xsl:param name="a"/>`), "XTSE0580");
  assertEquals(call(`<xsl:param name="a"/>`, a + a), "XTSE0670");
  assertEquals(call("ok", a), "XTSE0680");
  assertEquals(call("ok", a, { version: "1.0" }), "ok");
  assertEquals(xslt(`<xsl:template match="/"><xsl:call-template name="none"/></xsl:template>`, "<a/>"), "XTSE0650");
});

Deno.test("Tunnel parameters pass through templates that do not declare them", () => {
  const sheet = `<xsl:template match="/">
      <xsl:apply-templates><xsl:with-param name="p" select="1" tunnel="yes"/></xsl:apply-templates>
    </xsl:template>
    <xsl:template match="b">
      <xsl:call-template name="t"><xsl:with-param name="p" select="2" tunnel="yes"/></xsl:call-template>
      <xsl:call-template name="t"/>
    </xsl:template>
    <xsl:template name="t"><xsl:param name="p" tunnel="yes"/><xsl:value-of select="$p"/></xsl:template>`;
  assertEquals(xslt(sheet, "<a><b/></a>"), "21");
});

Deno.test("xsl:context-item constrains or removes the focus", () => {
  assertEquals(call(`<xsl:context-item as="document-node()" use="required"/>{.}`), "7");
  assertEquals(call(`<xsl:context-item as="element()"/>`), "XTTE0590");
  assertEquals(call(`<xsl:context-item use="absent"/>{.}`), "XPDY0002");
  assertEquals(
    xslt(`<xsl:template name="xsl:initial-template"><xsl:context-item use="required"/></xsl:template>`),
    "XTTE3090",
  );
});

Deno.test("The result of a template is converted to its declared type", () => {
  assertEquals(xslt(`<xsl:template match="/" as="xs:integer">007</xsl:template>`, "<a/>"), "7");
  assertEquals(xslt(`<xsl:template match="/" as="element()"><a/><b/></xsl:template>`, "<a/>"), "XTTE0505");
});

/** Counts down from `n`, with `after` following the recursive call. */
function countDown(n: number, after = "", attributes = "") {
  return xslt(`<xsl:template name="xsl:initial-template" ${attributes}>
    <xsl:param name="n" as="xs:integer" select="${n}"/>
    <xsl:choose>
      <xsl:when test="$n = 0"><xsl:sequence select="'done'"/></xsl:when>
      <xsl:otherwise>
        <xsl:call-template name="xsl:initial-template"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>
        ${after}
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>`);
}

Deno.test("Tail calls run a million deep, and other calls a thousand", () => {
  assertEquals(countDown(1_000_000), "done");
  assertEquals(countDown(1_000_000, "", `as="xs:string"`), "done");
  assertEquals(countDown(1000, "."), `done${"\n        .\n      ".repeat(1000)}`);
  assertEquals(countDown(1_000_000, "."), "Q{urn:jute:errors}recursion");
});

Deno.test("The initial template must exist and be visible", () => {
  const sheet = `<xsl:template name="a">A</xsl:template><xsl:template name="b" visibility="private"/>`;
  assertEquals(xslt(sheet, undefined, { initialTemplate: "a" }), "A");
  assertEquals(xslt(sheet, undefined, { initialTemplate: "b" }), "XTDE0040");
  assertEquals(xslt(sheet, undefined, { initialTemplate: "c" }), "XTDE0040");
});

Deno.test("With the lazy option, a fault in a template counts only once the template is used", () => {
  const sheet =
    `<xsl:template match="a">ok</xsl:template><xsl:template match="b"><xsl:value-of select="1 +"/></xsl:template>`;
  assertEquals(xslt(sheet, "<a/>", { lazy: true }), "ok");
  assertEquals(xslt(sheet, "<b/>", { lazy: true }), "XPST0003");
});

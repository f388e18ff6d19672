import { assertEquals } from "@std/assert";
import { compile } from "../../../mod.ts";
import { orErrorCode } from "../../error_code.ts";
import { instructions, stylesheet, xslt } from "../../xslt_support.ts";

const show = (xpath: string) => `<xsl:template match="/"><xsl:value-of select="${xpath}"/></xsl:template>`;

Deno.test("a local variable is in scope for its following siblings, and may shadow", () => {
  const body =
    `<xsl:variable name="v" select="1"/><a><xsl:variable name="v" select="$v + 1"/><xsl:value-of select="$v"/></a>`;
  assertEquals(instructions(`${body}<xsl:value-of select="$v"/>`), "<a>2</a>1");
  assertEquals(instructions(`<a><xsl:variable name="v"/></a><xsl:value-of select="$v"/>`), "XPST0008");
});

Deno.test("content makes a temporary tree, unless a type is declared", () => {
  const kind = (as: string) =>
    instructions(`<xsl:variable name="v" ${as}><e/></xsl:variable><xsl:value-of select="$v instance of element()"/>`);
  assertEquals([kind(""), kind(`as="node()"`), kind(`as="text()"`)], ["false", "true", "XTTE0570"]);
});

Deno.test("a variable that is not read on the branch taken does not fail", () => {
  const body =
    `<xsl:variable name="v" select="1 idiv count(none)"/><xsl:if test="a"><xsl:value-of select="$v"/></xsl:if>`;
  assertEquals([instructions(body, "<b/>"), instructions(body, "<a/>")], ["", "FOAR0001"]);
});

Deno.test("global variables may refer forwards but not in a circle", () => {
  assertEquals(
    xslt(`<xsl:variable name="a" select="$b + 1"/><xsl:variable name="b" select="count(*)"/>${show("$a")}`, "<x/>"),
    "2",
  );
  assertEquals(
    xslt(`<xsl:variable name="a" select="$b"/><xsl:variable name="b" select="$a"/>${show("$a")}`, "<x/>"),
    "XTDE0640",
  );
});

Deno.test("a required parameter must be supplied even if nothing reads it", () => {
  assertEquals(xslt(`<xsl:param name="p" required="yes"/>${show("1")}`, "<x/>"), "XTDE0050");
});

Deno.test("a default that does not fit its type fails only if no value is supplied", () => {
  const main = `<xsl:param name="p" as="xs:integer" select="'x'"/>${show("$p")}`;
  assertEquals([xslt(main, "<x/>", { params: { p: 3 } }), xslt(main, "<x/>")], ["3", "XTTE0590"]);
});

Deno.test("current() is the context item of the outermost expression", () => {
  const body = `<xsl:for-each select="//b"><xsl:value-of select="//a[@id = current()/@to]"/></xsl:for-each>`;
  assertEquals(instructions(body, `<r><a id="1">x</a><a id="2">y</a><b to="2"/><b to="1"/></r>`), "yx");
});

Deno.test("the global context item is checked against its declaration", () => {
  const main = (attributes: string) =>
    `<xsl:global-context-item ${attributes}/><xsl:template name="xsl:initial-template"/>`;
  assertEquals(xslt(main(`use="required"`)), "XTDE3086");
  assertEquals(xslt(main(`as="document-node(element(b))"`), "<a/>"), "XTTE0590");
});

Deno.test("a parameter's value of the wrong type has the error of a parameter, not of a variable", () => {
  const wrong = `name="p" as="xs:integer" select="'a'"`;
  assertEquals(xslt(`<xsl:param ${wrong}/>${show("$p")}`, "<a/>"), "XTTE0590");
  assertEquals(xslt(`<xsl:param ${wrong} static="yes"/>${show("$p")}`, "<a/>"), "XTTE0590");
  const next = `<xsl:next-iteration><xsl:with-param ${wrong}/></xsl:next-iteration>`;
  assertEquals(instructions(`<xsl:iterate select="1"><xsl:param name="p"/>${next}</xsl:iterate>`), "XTTE0590");
  assertEquals(instructions(`<xsl:iterate select="1"><xsl:param ${wrong}/></xsl:iterate>`), "XTTE0600");
});

Deno.test("only templates take tunnel parameters", () => {
  assertEquals(
    instructions(`<xsl:evaluate xpath="'1'"><xsl:with-param name="p" tunnel="yes"/></xsl:evaluate>`),
    "XTSE0020",
  );
});

Deno.test("a circularity cannot be caught, and is one even if the recursion would end", () => {
  const guarded = `<xsl:function name="f:f"><xsl:try select="$v"><xsl:catch/></xsl:try></xsl:function>`;
  assertEquals(xslt(`<xsl:variable name="v" select="f:f()"/>${guarded}${show("$v")}`, "<a/>"), "XTDE0640");
  const user = `<o xsl:use-attribute-sets="s"/>`;
  const set = `<xsl:attribute-set name="s">
    <xsl:attribute name="a"><xsl:for-each select="*">${user}</xsl:for-each></xsl:attribute></xsl:attribute-set>`;
  const sheet = `${set}<xsl:template match="a">${user}${user}</xsl:template>`;
  assertEquals([xslt(sheet, "<a/>"), xslt(sheet, "<a><b/></a>")], [`<o a=""/><o a=""/>`, "XTDE0640"]);
});

Deno.test("a template with parameters and a result type recurses in constant stack", () => {
  const call = (n: string) =>
    `<xsl:call-template name="t"><xsl:with-param name="n" select="${n}"/></xsl:call-template>`;
  const sheet = `<xsl:template name="t" as="xs:integer"><xsl:param name="n"/><xsl:choose>
      <xsl:when test="$n = 0"><xsl:sequence select="$n"/></xsl:when><xsl:otherwise>${call("$n - 1")}</xsl:otherwise>
    </xsl:choose></xsl:template><xsl:template match="/">${call("100000")}</xsl:template>`;
  assertEquals(xslt(sheet, "<a/>"), "0");
});

Deno.test("with the lazy option, a parameter's bad type fails every run that needs its template", () => {
  const sheet = compile(
    stylesheet(`<xsl:template name="t"><xsl:param name="p" as="1"/></xsl:template>
    <xsl:template match="/"><xsl:call-template name="t"/></xsl:template>`),
    { lazy: true },
  );
  assertEquals([1, 2].map(() => orErrorCode(() => sheet.transform("<a/>").output)), ["XPST0003", "XPST0003"]);
});

Deno.test("beside a select attribute, xsl:catch and xsl:break may not have even xsl:fallback", () => {
  assertEquals(instructions(`<xsl:try><xsl:catch select="1"><xsl:fallback/></xsl:catch></xsl:try>`), "XTSE3150");
  const stop = `<xsl:break select="1"><xsl:fallback/></xsl:break>`;
  assertEquals(instructions(`<xsl:iterate select="1">${stop}</xsl:iterate>`), "XTSE3125");
});

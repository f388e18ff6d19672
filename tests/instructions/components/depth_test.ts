import { assertEquals } from "@std/assert";
import { xslt } from "../../xslt_support.ts";

const CALL = `<xsl:call-template name="t"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>`;

function recursion(body: string): string {
  return xslt(`<xsl:template match="/" name="t"><xsl:param name="n" select="5000"/>${body}</xsl:template>`, "<doc/>");
}

const NESTED = `${"<e>".repeat(4999)}<e/>${"</e>".repeat(4999)}`;

Deno.test("a recursion inside an element goes five thousand deep", () => {
  assertEquals(recursion(`<xsl:if test="$n > 0"><e>${CALL}</e></xsl:if>`), NESTED);
});

Deno.test("a recursion inside xsl:try goes five thousand deep", () => {
  assertEquals(recursion(`<xsl:if test="$n > 0"><xsl:try><e>${CALL}</e><xsl:catch/></xsl:try></xsl:if>`), NESTED);
});

Deno.test("a recursion inside a variable goes five thousand deep", () => {
  const sum = `<xsl:variable name="a" select="$n * 2"/><xsl:variable name="rest">${CALL}</xsl:variable>
    <xsl:value-of select="xs:integer($rest) + $a"/>`;
  const body = `<xsl:choose><xsl:when test="$n > 0">${sum}</xsl:when><xsl:otherwise>0</xsl:otherwise></xsl:choose>`;
  assertEquals(recursion(body), "25005000");
});

Deno.test("the identity rule copies a document that is five thousand deep", () => {
  const identity = `<xsl:template match="@*|node()">
    <xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy>
  </xsl:template>`;
  assertEquals(xslt(identity, NESTED), NESTED);
});

function called(body: string, depth: number, options = {}): string {
  return xslt(
    `<xsl:function name="f:f"><xsl:param name="n"/>${body}</xsl:function>
    <xsl:template match="/"><xsl:value-of select="f:f(${depth})"/></xsl:template>`,
    "<doc/>",
    options,
  );
}

const counting = (step: string) => `<xsl:sequence select="if ($n = 0) then 0 else ${step}"/>`;

Deno.test("a function that is not tail-recursive goes a hundred thousand deep", () => {
  assertEquals(called(counting("1 + f:f($n - 1)"), 100_000), "100000");
});

Deno.test("a recursion goes deep through a predicate, a condition, a sort key or a function item", () => {
  for (
    const step of [
      "$n[f:f(. - 1) = . - 1]",
      "$n * xs:integer($n > 0 and f:f($n - 1) = $n - 1)",
      "sort($n, (), function($i) { f:f($i - 1) })",
      "fold-left($n - 1, 1, function($sum, $i) { $sum + f:f($i) })",
    ]
  ) assertEquals(called(counting(step), 5000), "5000", step);
  const inline = "let $f := function($f, $n) { if ($n = 0) then 0 else 1 + $f($f, $n - 1) } return $f($f, $n)";
  assertEquals(called(`<xsl:sequence select="${inline}"/>`, 5000), "5000");
});

Deno.test("deep in a recursion, a variable is still computed only if it is read", () => {
  assertEquals(called(`<xsl:variable name="rest" select="f:f($n - 1)"/>${counting("$rest + 1")}`, 5000), "5000");
});

Deno.test("an error at the bottom of a deep recursion is caught at its top", () => {
  const failing = `<xsl:sequence select="if ($n = 0) then 1 idiv $n else 1 + f:f($n - 1)"/>`;
  const body = `<xsl:choose>
    <xsl:when test="$n = 3000"><xsl:try>${failing}<xsl:catch select="local-name-from-QName($err:code)"/></xsl:try></xsl:when>
    <xsl:otherwise>${failing}</xsl:otherwise>
  </xsl:choose>`;
  assertEquals(called(body, 3000), "FOAR0001");
});

Deno.test("limits.recursion bounds the open calls, and xsl:try does not catch that", () => {
  const body = `<xsl:try>${counting("1 + f:f($n - 1)")}<xsl:catch select="0"/></xsl:try>`;
  const limits = { recursion: 1000 };
  assertEquals(called(body, 900, { limits }), "900");
  assertEquals(called(body, 1100, { limits }), "Q{urn:jute:errors}recursion");
});

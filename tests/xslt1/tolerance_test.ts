import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { compile } from "../../mod.ts";
import { diagnostics, module, outcome, rule, valueOf } from "./support.ts";

const named = (body: string) => `<xsl:template name="n">${body}</xsl:template>`;
const unreached = (body: string) => rule(`ok<xsl:if test="doc/@never">${body}</xsl:if>`);

/** Declarations, with their output and their one warning. */
const MISTAKES = [
  [rule(`<xsl:value-of select="1" size="2"/>`), "1", "XTSE0090"],
  [rule(`<xsl:value-of select="1">2</xsl:value-of>`), "1", "XTSE0870"],
  [rule(`<xsl:copy-of select="1"><b/></xsl:copy-of>`), "1", "XTSE0260"],
  [rule(`<xsl:value-of select="1" disable-output-escaping="maybe"/>`), "1", "XTSE0020"],
  [rule(`x<xsl:param name="p" select="1"/><xsl:value-of select="$p"/>`), "1", "XTSE0010"],
  [rule(`<e xsl:exclude-result-prefixes="p"/>`), "<e/>", "XTSE0808"],
  [rule(`<e xsl:use-attribute-sets="none"/>`), "<e/>", "XTSE0710"],
  [rule(`<xsl:call-template name="n"/>`) + named("1") + named("2"), "2", "XTSE0660"],
  [
    `<xsl:param name="p" select="1"/><xsl:param name="p" select="2"/>${rule(`<xsl:value-of select="$p"/>`)}`,
    "1",
    "XTSE0630",
  ],
  [
    rule(
      `<xsl:call-template name="n"><xsl:with-param name="p" select="1"/><xsl:with-param name="p" select="2"/></xsl:call-template>`,
    ) +
    named(`<xsl:param name="p"/><xsl:value-of select="$p"/>`),
    "2",
    "XTSE0670",
  ],
  [`<xsl:output method="xml" version="4.0"/>${rule("<e/>")}`, "<e/>", "SESU0013"],
  [`<xsl:output encoding="none"/>${rule("<e/>")}`, "<e/>", "SESU0007"],
  [unreached(`<xsl:value-of select="nothing()"/>`), "ok", "XPST0017"],
  [unreached(`<xsl:value-of select="p:a"/>`), "ok", "XPST0081"],
  [`<xsl:template match="/" priority="high">ok</xsl:template>`, "ok", "XTSE0530"],
  [`<xsl:strip-space elements="a,b"/>${rule("ok")}`, "ok", "XTSE0020"],
  [rule(`<xsl:variable name="v" select="1">2</xsl:variable><xsl:value-of select="$v"/>`), "1", "XTSE0620"],
  [named(`<xsl:param name="p"/><xsl:param name="p"/>`) + rule("ok"), "ok", "XTSE0580"],
  [unreached(`<xsl:choose/>`), "ok", "XTSE0010"],
  [unreached(`<xsl:nothing/>`), "ok", "XTSE0010"],
  [rule(`<e>x<xsl:attribute name="a"/></e>`), "<e>x</e>", "XTDE0410"],
  [rule(`<e><xsl:attribute name="{1}"/></e>`), "<e/>", "XTDE0850"],
  [rule(`<e><xsl:element name="{1}">x</xsl:element></e>`), "<e>x</e>", "XTDE0820"],
  [rule(`<e><xsl:processing-instruction name="xml"/></e>`), "<e/>", "XTDE0890"],
  [rule(`<xsl:value-of select="count(key('none', 1))"/>`), "0", "XTDE1260"],
];

Deno.test("a mistake in 1.0 is a warning, and an error in the standard dialect and in 3.0", () => {
  for (const [declarations, output, code] of MISTAKES) {
    assertEquals(outcome(declarations), [output, code], declarations);
    assertEquals(outcome(declarations, { dialect: "standard" }), [code], declarations);
    assertEquals(outcome(declarations, { version: "3.0" }), [code], declarations);
  }
});

Deno.test("a name that is not there fails where it is reached", () => {
  assertEquals([valueOf("$v"), valueOf("$v", { params: { v: "given" } }), valueOf("nothing()")], [
    "XPST0008",
    "given",
    "XPST0017",
  ]);
  assertEquals(outcome(rule(`<xsl:call-template name="n"/>`)), ["XTSE0650", "XTSE0650"]);
});

Deno.test("a child whose loss would change the result is not ignored", () => {
  assertEquals(outcome(rule(`<xsl:for-each select="*">x<xsl:sort/></xsl:for-each>`)), ["XTSE0010", "XTSE0010"]);
  assertEquals(outcome(rule(`<e/><xsl:param name="p"/>`)), ["XTSE0010", "XTSE0010"]);
});

Deno.test("xsl:try still sees an error that the run could recover from", () => {
  assertEquals(outcome(rule(`<xsl:try><xsl:element name="{1}"/><xsl:catch>caught</xsl:catch></xsl:try>`)), ["caught"]);
});

Deno.test("a flood of mistakes is summed up", () => {
  const warnings = diagnostics(module(rule(`<xsl:text a=""/>`.repeat(30))));
  assertEquals(warnings.length, 6);
  assertStringIncludes(warnings[5], "25 more of this kind");
  assertEquals(outcome(rule(`<e>x${`<xsl:attribute name="a"/>`.repeat(30)}</e>`)).slice(10), [
    "XTDE0410",
    "Q{urn:jute:errors}warnings",
  ]);
});

Deno.test("an error that a dialect would lift says so", () => {
  assertEquals(diagnostics(module(rule(`<xsl:text a=""/>`)), { dialect: "standard" }), [
    `xsl:text cannot have the attribute a. The dialect "libxslt" allows this`,
  ]);
  const sheet = compile(module(rule(`<xsl:copy-of select="document('file:///none')"/>`), "2.0"), {
    resolver: () => undefined,
  });
  assertThrows(() => sheet.transform("<doc/>"), Error, `The dialect "saxon"`);
});

Deno.test("a refused declaration causes no errors where it is used", () => {
  const refused = `<xsl:param name="p" required="yes" select="1"/><xsl:template name="n" visibility="odd"/>
    <xsl:function name="exsl:f" cache="odd"/>`;
  const uses = rule(`<xsl:call-template name="n"/><xsl:value-of select="$p, exsl:f()"/>`);
  assertEquals(diagnostics(module(refused + uses, "3.0")).length, 3);
});

Deno.test("the grammar of XPath 1.0 is accepted", () => {
  assertEquals(["1 = 2 < 3", "3 > 2 > 1", "6 div2", "-doc | none"].map((text) => valueOf(text, {}, "<doc>4</doc>")), [
    "true",
    "false",
    "3",
    "-4",
  ]);
  assertEquals(valueOf("3 > 2 > 1", { dialect: "standard" }), "XPST0003");
});

Deno.test("a rule that misses the source's default namespace gets a warning", () => {
  const source = `<r xmlns="urn:r"><a>1</a></r>`;
  const warning = "Q{urn:jute:errors}namespace";
  assertEquals(outcome(`<xsl:template match="a">a</xsl:template>`, {}, source), ["1", warning]);
  assertEquals(outcome(`<xsl:template match="a" xmlns:r="urn:r">a</xsl:template>`, {}, source), ["1"]);
  assertEquals(outcome(`<xsl:template match="b">b</xsl:template>`, {}, source), ["1"]);
});

Deno.test("XSLT 1.0 reserves no names, and libxslt needs no version", () => {
  assertEquals(outcome(`<xsl:variable name="xml:v" select="1"/>${rule(`<xsl:value-of select="$xml:v"/>`)}`), ["1"]);
  const unversioned = module(rule("ran")).replace(`version="1.0"`, "");
  assertEquals(diagnostics(unversioned, { dialect: "libxslt" }), [
    "xsl:stylesheet needs the attribute version. It counts as 1.0",
  ]);
  assertThrows(() => compile(unversioned), Error, "needs the attribute version");
});

Deno.test("a run recovers in the same way however deep its recursion", () => {
  const recursion = `<xsl:template name="n"><xsl:param name="n" select="5000"/><xsl:if test="$n > 0">
    <xsl:element name="{$n}"><xsl:attribute name="a"/><xsl:call-template name="n">
      <xsl:with-param name="n" select="$n - 1"/></xsl:call-template>x</xsl:element></xsl:if></xsl:template>`;
  assertEquals(outcome(recursion + rule(`<xsl:call-template name="n"/>`)), ["x".repeat(5000), "XTDE0820", "XTDE0420"]);
});

import { assertEquals } from "@std/assert";
import { stylesheet, xslt } from "../../xslt_support.ts";

function xslPackage(content: string, attributes = "") {
  return `<xsl:package version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" ${attributes}>${content}</xsl:package>`;
}

Deno.test("A rule can be in several modes or all, and #current keeps the mode", () => {
  const sheet = `<xsl:template match="/"><xsl:apply-templates mode="x"/><xsl:apply-templates mode="y"/></xsl:template>
    <xsl:template match="a" mode="#all"><xsl:apply-templates mode="#current"/></xsl:template>
    <xsl:template match="b" mode="x #default">X</xsl:template>`;
  assertEquals(xslt(sheet, "<a><b>t</b></a>"), "Xt");
});

Deno.test("A bad list of modes is a static error", () => {
  for (const modes of ["", "a a", "#all a", "#current"]) {
    assertEquals(xslt(`<xsl:template match="a" mode="${modes}"/>`, "<a/>"), "XTSE0550", modes);
  }
});

Deno.test("Each attribute of a mode comes from the highest precedence that has it", () => {
  const conflicting = `<xsl:mode on-no-match="fail"/><xsl:mode on-no-match="deep-skip"/>`;
  const files = { "low.xsl": stylesheet(conflicting) };
  assertEquals(xslt(conflicting, "<a/>"), "XTSE0545");
  assertEquals(xslt(`<xsl:import href="low.xsl"/><xsl:mode on-no-match="deep-copy"/>`, "<a/>", { files }), "<a/>");
});

Deno.test("A mode can make a conflict an error or a warning", () => {
  const rules = `<xsl:template match="a">1</xsl:template><xsl:template match="a">2</xsl:template>`;
  const warnings: string[] = [];
  const onWarning = (warning: { code: string }) => warnings.push(warning.code);
  assertEquals(xslt(`<xsl:mode on-multiple-match="fail"/>${rules}`, "<a/>"), "XTDE0540");
  assertEquals(xslt(`<xsl:mode warning-on-multiple-match="yes"/>${rules}`, "<a/>", { onWarning }), "2");
  assertEquals(warnings, ["XTDE0540"]);
});

Deno.test("A typed mode rejects untyped elements", () => {
  assertEquals(xslt(`<xsl:mode typed="yes"/>`, "<a/>"), "XTTE3100");
});

Deno.test("A package must declare its modes unless it says otherwise", () => {
  const rule = `<xsl:template match="a">ok</xsl:template>`;
  assertEquals(xslt(xslPackage(rule), "<a/>"), "XTSE3085");
  assertEquals(xslt(xslPackage(`<xsl:mode/>${rule}`), "<a/>"), "ok");
  assertEquals(xslt(xslPackage(rule, `declared-modes="no"`), "<a/>"), "ok");
});

Deno.test("The initial mode must be known and not private", () => {
  const sheet = `<xsl:template match="a" mode="m p">ok</xsl:template><xsl:mode name="p" visibility="private"/>`;
  assertEquals(xslt(sheet, "<a/>", { initialMode: "m" }), "ok");
  assertEquals(xslt(sheet, "<a/>", { initialMode: "p" }), "XTDE0045");
  assertEquals(xslt(sheet, "<a/>", { initialMode: "q" }), "XTDE0045");
});

Deno.test("Rules in xsl:override come before those of the used package, also for its own instructions", () => {
  const library = (visibility: string) =>
    xslPackage(
      `<xsl:mode name="m" visibility="${visibility}"/><xsl:variable name="name" select="'b'"/>
      <xsl:template match="a" mode="m">(<xsl:apply-templates mode="m"/>)</xsl:template>
      <xsl:template match="*[name() = $name]" mode="m" priority="9">library</xsl:template>`,
      `name="urn:library"`,
    );
  const sheet = `<xsl:template match="/"><xsl:apply-templates mode="m"/></xsl:template>
    <xsl:use-package name="urn:library"><xsl:override>
      <xsl:template match="b" mode="m">override+<xsl:next-match/></xsl:template>
    </xsl:override></xsl:use-package>`;
  const run = (visibility: string) =>
    xslt(sheet, "<a><b/></a>", {
      packages: ["file:///test/library.xsl"],
      files: { "library.xsl": library(visibility) },
    });
  assertEquals(run("public"), "(override+library)");
  assertEquals(run("final"), "XTSE3060");
});

Deno.test("Every default-mode must name a mode that is declared and not reserved", () => {
  const sheet = (mode: string) =>
    xslPackage(`<xsl:mode/><xsl:template match="/"><o xsl:default-mode="${mode}"/></xsl:template><xsl:mode name="m"/>`);
  assertEquals(["m", "n", "xsl:m"].map((mode) => xslt(sheet(mode), "<a/>")), ["<o/>", "XTSE3085", "XTSE0080"]);
});

Deno.test("In the content of xsl:sort the unnamed mode is current", () => {
  const sheet = `<xsl:template match="/"><xsl:apply-templates mode="m"/></xsl:template>
    <xsl:template match="a" mode="m"><xsl:perform-sort select="2, 1">
      <xsl:sort><xsl:apply-templates select="." mode="#current"/></xsl:sort></xsl:perform-sort></xsl:template>
    <xsl:template match=".[. = 1]" mode="m">9</xsl:template>`;
  assertEquals(xslt(sheet, "<a/>"), "1 2");
});

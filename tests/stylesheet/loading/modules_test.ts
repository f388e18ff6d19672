import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { XsltError } from "../../../mod.ts";
import { instructions, runXslt, stylesheet, xslt } from "../../xslt_support.ts";

const XSL = `xmlns:xsl="http://www.w3.org/1999/XSL/Transform"`;
const root = (body: string) => `<xsl:template match="/">${body}</xsl:template>`;
const show = (xpath: string) => root(`<xsl:value-of select="${xpath}"/>`);

Deno.test("a later import beats an earlier one, and the importer beats both", () => {
  const variables = (names: string[], value: string) =>
    names.map((name) => `<xsl:variable name="${name}" select="'${value}'"/>`).join("");
  const files = {
    "a.xsl": stylesheet(variables(["x", "y", "z"], "a")),
    "b.xsl": stylesheet(variables(["y", "z"], "b")),
  };
  const main = `${variables(["z"], "m")}<xsl:import href="a.xsl"/><xsl:import href="b.xsl"/>${show("$x, $y, $z")}`;
  assertEquals(xslt(main, "<a/>", { files }), "a b m");
});

Deno.test("an included module has its includer's precedence", () => {
  const files = { "a.xsl": stylesheet(`<xsl:variable name="x"/>`) };
  assertEquals(xslt(`<xsl:include href="a.xsl"/><xsl:variable name="x"/>`, "<a/>", { files }), "XTSE0630");
});

Deno.test("a cycle of modules is reported with its path", () => {
  const files = { "a.xsl": stylesheet(`<xsl:include href="main.xsl"/>`) };
  const error = assertThrows(() => runXslt(`<xsl:include href="a.xsl"/>`, "<a/>", { files }), XsltError);
  assertEquals(error.code, "XTSE0180");
  assertStringIncludes(error.description, "file:///test/main.xsl -> file:///test/a.xsl -> file:///test/main.xsl");
  assertEquals(xslt(`<xsl:import href="a.xsl"/>`, "<a/>", { files }), "XTSE0210");
});

Deno.test("a missing module is an error", () => {
  assertEquals(xslt(`<xsl:include href="none.xsl"/>`, "<a/>"), "XTSE0165");
});

Deno.test("simplified and embedded modules can be imported", () => {
  const files = {
    "simple.xsl": `<p ${XSL} xsl:version="3.0"><xsl:value-of select="name(*)"/></p>`,
    "host.xml": `<host>${stylesheet(root("embedded")).replace(" version", ' id="s" version')}</host>`,
  };
  assertEquals(xslt(`<xsl:import href="simple.xsl"/>`, "<a/>", { files }), "<p>a</p>");
  assertEquals(xslt(`<xsl:import href="host.xml#s"/>`, "<a/>", { files }), "embedded");
});

Deno.test("use-when and shadow attributes see static parameters", () => {
  const main = `<xsl:param name="n" static="yes" as="xs:integer" select="1"/>` +
    root(`<big xsl:use-when="$n gt 1"/><xsl:value-of _select="{$n} * 2"/><xsl:nonsense use-when="false()"/>`);
  assertEquals(xslt(main, "<a/>"), "2");
  assertEquals(xslt(main, "<a/>", { staticParams: { n: "4" } }), "<big/>8");
});

Deno.test("a static variable may not contradict an imported one that came before it", () => {
  const variable = (value: number) => `<xsl:variable name="v" static="yes" select="${value}"/>`;
  const files = { "a.xsl": stylesheet(variable(1)) };
  assertEquals(xslt(`<xsl:import href="a.xsl"/>${variable(2)}`, "<a/>", { files }), "XTSE3450");
  assertEquals(xslt(`${variable(2)}<xsl:import href="a.xsl"/>${show("$v")}`, "<a/>", { files }), "2");
});

Deno.test("a later version's constructs fall back or are ignored", () => {
  const main = `<xsl:future/>` +
    root(`<xsl:soon x="1"><xsl:fallback>old</xsl:fallback></xsl:soon><xsl:text new="">!</xsl:text>`);
  assertEquals(xslt(main, "<a/>", { version: "9.0" }), "old!");
  assertEquals(xslt(main, "<a/>"), "XTSE0010");
});

Deno.test("an unknown extension instruction or 1.0 extension function fails only when reached", () => {
  const guarded = (body: string) => `<xsl:if test="a" extension-element-prefixes="f">${body}</xsl:if>`;
  assertEquals(instructions(guarded("<f:x/>"), "<b/>"), "");
  assertEquals(instructions(guarded("<f:x/>"), "<a/>"), "XTDE1450");
  assertEquals(instructions(guarded(`<xsl:value-of select="f:x()"/>`), "<b/>", { version: "1.0" }), "");
  assertEquals(instructions(guarded(`<xsl:value-of select="f:x()"/>`), "<a/>", { version: "1.0" }), "XTDE1425");
});

Deno.test("stylesheet whitespace is stripped after comments are removed, unless xml:space keeps it", () => {
  assertEquals(
    instructions(`<a> <!-- c --> </a><b> <!-- c -->x</b><c xml:space="preserve"> </c>`),
    `<a/><b> x</b><c xml:space="preserve"> </c>`,
  );
});

Deno.test("under the lazy option a template's errors wait for its first use, and do not go away", () => {
  const main =
    `<xsl:template match="a">ok</xsl:template><xsl:template match="b"><xsl:value-of select="$none"/></xsl:template>`;
  assertEquals(xslt(main, "<a/>"), "XPST0008");
  assertEquals(xslt(main, "<a/>", { lazy: true }), "ok");
  assertEquals(xslt(main, "<b/>", { lazy: true }), "XPST0008");
});

Deno.test("whitespace is stripped before use-when removes an element", () => {
  assertEquals(instructions(`<o>a<x xsl:use-when="false()"/> <y/> <x xsl:use-when="false()"/>b</o>`), "<o>a<y/>b</o>");
  assertEquals(xslt(`<data xsl:use-when="false()"/>${root("ok")}`, "<a/>"), "ok");
});

Deno.test("xml:space does not keep the whitespace around xsl:on-completion", () => {
  const body = `<xsl:iterate select="1" xml:space="preserve"> <xsl:on-completion/> <a/> </xsl:iterate>`;
  assertEquals(instructions(body), "<a/> ");
});

Deno.test("with forwards compatibility, a misplaced part of an instruction falls back", () => {
  const body = `<xsl:when test="1"><xsl:fallback>later</xsl:fallback></xsl:when>`;
  assertEquals(["5.0", "3.0"].map((version) => instructions(body, "<a/>", { version })), ["later", "XTSE0010"]);
});

Deno.test("type-available puts an unprefixed name in the default namespace", () => {
  const body = `<xsl:value-of xmlns="http://www.w3.org/2001/XMLSchema" select="type-available('date')"/>`;
  assertEquals(instructions(body), "true");
});

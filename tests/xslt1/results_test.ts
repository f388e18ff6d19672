import { assertEquals, assertThrows } from "@std/assert";
import { compile, evaluate, loadStylesheet } from "../../mod.ts";
import { module, outcome, rule, valueOf } from "./support.ts";

const inEach = (expression: string, source?: string) =>
  ["standard", "saxon", undefined, "libxslt"].map((dialect) => valueOf(expression, { dialect }, source));
const output = (...args: Parameters<typeof outcome>) => outcome(...args)[0];

Deno.test("a number is written as each dialect writes it", () => {
  assertEquals(inEach("1750000 * 1"), ["1.75E6", "1.75E6", "1750000", "1750000"]);
  assertEquals(inEach("concat(1 div 0, -0)"), ["INF-0", "INF-0", "Infinity0", "Infinity0"]);
  assertEquals(inEach("3000000000 * 1"), ["3.0E9", "3.0E9", "3000000000", "3e+09"]);
  assertEquals(inEach("0.1 + 0.2").slice(2), ["0.30000000000000004", "0.3"]);
  assertEquals(inEach("1 div 100000000").slice(2), ["0.00000001", "1e-08"]);
  assertEquals(inEach("1000000000000 * 1000000000000")[2], `1${"0".repeat(24)}`);
  assertEquals(inEach("3000000000000005 * 1")[3], "3e+15");
});

Deno.test("text is read as a number by the rules of XPath 1.0, with or without an index", () => {
  assertEquals(inEach("concat(number('+1'), number('INF'), number('1e3'))"), [
    "1INF1000",
    "1INF1000",
    "NaNNaN1000",
    "NaNNaN1000",
  ]);
  assertEquals(inEach("number('-')").slice(2), ["NaN", "0"]);
  const source = `<r>${"<a n='+1'/><a n='1'/>".repeat(40)}</r>`;
  const join = rule(
    `<xsl:for-each select="r/a"><xsl:value-of select="count(/r/a[@n = position() div position() * string-length(name(current()))])"/></xsl:for-each>`,
  );
  assertEquals(output(join, {}, source), "40".repeat(80));
  assertEquals(valueOf("name(id(1))", {}, "<a xml:id='1'/>"), "a");
  assertEquals(inEach("true() > 0.5"), ["false", "false", "true", "true"]);
});

Deno.test("a picture is read as XSLT 1.0 reads it", () => {
  assertEquals(inEach("format-number(80, '#.##')"), ["80.0", "80.0", "80", "80"]);
  assertEquals(inEach("format-number(2.5, '0')"), ["2", "2", "2", "3"]);
  assertEquals(valueOf("format-number(-5.55, '0.0;(0.000)')", { dialect: "libxslt" }), "(5.6)");
  assertEquals(valueOf("format-number(5, &quot;'#'0 o''clock&quot;)"), "#5 o'clock");
  assertEquals(valueOf("format-number(1234, '0.0e0')"), "1.2e3");
  assertEquals(outcome(rule(`<xsl:value-of select="format-number(5.25, '#.#0')"/>`)), ["5.25", "FODF1310"]);
});

Deno.test("one later module leaves the results as they were, unless the dialect is libxslt", () => {
  const main = `<xsl:import href="b.xsl"/>${rule(`<xsl:value-of select="1750000 * 1"/>`)}`;
  const files = { "b.xsl": module("", "2.0") };
  assertEquals([undefined, "libxslt"].map((dialect) => output(main, { files, dialect })), ["1.75E6", "1750000"]);
  assertEquals(
    valueOf("concat(1 + '2', system-property('xsl:version'))", { version: "3.0", dialect: "libxslt" }),
    "31.0",
  );
  assertThrows(() => compile(module(""), { dialect: "xalan" }), Error, "standard, saxon or libxslt");
});

Deno.test("a 1.0 stylesheet keeps the later features", () => {
  assertEquals(inEach("function-available('tokenize') or element-available('xsl:try')").slice(2), ["true", "false"]);
  assertEquals(valueOf("string-join(for $i in 1 to 3 return upper-case('a'), '-')"), "A-A-A");
  assertEquals(valueOf("year-from-date(current-date() + (current-date() - current-date())) > 2000"), "true");
  assertEquals(output(rule(`<xsl:copy-of select="1, 2"/>`)), "1 2");
});

Deno.test("instructions have the results of XSLT 1.0", () => {
  const sorted = rule(
    `<xsl:for-each select="r/*"><xsl:sort select=". * 1"/><xsl:value-of select="."/>;</xsl:for-each>`,
  );
  assertEquals(output(sorted, {}, "<r><a>9</a><a>10</a></r>"), "10;9;");
  assertEquals(output(rule("<xsl:comment>1<b>2</b>3</xsl:comment>")), "<!--123-->");
  const number = rule(`<xsl:for-each select="//c"><xsl:number level="multiple" count="*" from="b"/></xsl:for-each>`);
  assertEquals([undefined, "standard"].map((dialect) => output(number, { dialect }, "<a><b><d/><c/></b></a>")), [
    "2",
    "1.2",
  ]);
  assertEquals(inEach("count(a/node())", "<!DOCTYPE a [<!ELEMENT a (b)>]><a> <b/></a>"), ["1", "1", "2", "2"]);
});

Deno.test("namespaces are copied as XSLT 1.0 and libxslt copy them", () => {
  const alias = `<xsl:namespace-alias xmlns:a="urn:a" xmlns:b="urn:b" stylesheet-prefix="a" result-prefix="b"/>`;
  assertEquals(output(alias + rule(`<a:e xmlns:a="urn:a"/>`)), `<a:e xmlns:a="urn:b"/>`);
  const nested = rule(`<xsl:if xmlns:p="urn:p" test="1"><e/></xsl:if>`);
  assertEquals([undefined, "libxslt"].map((dialect) => output(nested, { dialect })), [`<e xmlns:p="urn:p"/>`, "<e/>"]);
});

Deno.test("an array of nodes is a node-set", () => {
  const items = evaluate("//item", "<r><item/><item/><item/></r>");
  const declarations = `<xsl:param name="items"/>${rule(`<xsl:value-of select="count($items)"/>`)}`;
  assertEquals(["1.0", "3.0"].map((version) => output(declarations, { version, params: { items } })), ["3", "1"]);
});

Deno.test("an export keeps its dialect", () => {
  const text = module(
    `<xsl:output method="text"/>${rule(`<xsl:copy-of select="doc + 0.2"/><xsl:value-of select="$p"/>`)}`,
  );
  const again = loadStylesheet(compile(text, { dialect: "libxslt" }).export());
  assertEquals(again.transform("<doc>0.1</doc>", { params: { p: 2e6 } }).output, "0.32000000");
});

Deno.test("HTML has a doctype only if one is asked for, and then only one", () => {
  const page = (attributes: string, before = "", options = {}) =>
    output(`<xsl:output method="html" indent="no" ${attributes}/>${rule(`${before}<html/>`)}`, options);
  const byHand = `<xsl:text disable-output-escaping="yes">&lt;!doctype html></xsl:text>`;
  assertEquals([page(""), page(`version="5"`)], ["<html></html>", "<!DOCTYPE html><html></html>"]);
  assertEquals(page("", "", { dialect: "standard" }), "<!DOCTYPE html><html></html>");
  assertEquals(
    page(`doctype-system="about:legacy-compat"`, byHand, { version: "3.0" }),
    "<!doctype html><html></html>",
  );
});

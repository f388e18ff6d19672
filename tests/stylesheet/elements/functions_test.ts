import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { XsltError } from "../../../mod.ts";
import { runXslt, xslt } from "../../xslt_support.ts";

const show = (xpath: string) => `<xsl:template match="/"><xsl:value-of select="${xpath}"/></xsl:template>`;
const fn = (attributes: string, body: string) =>
  `<xsl:function name="f:f" ${attributes}><xsl:param name="n" as="xs:integer"/>${body}</xsl:function>`;
const returning = (xpath: string, attributes = "") => fn(attributes, `<xsl:sequence select="${xpath}"/>`);

Deno.test("a function converts its arguments and its result", () => {
  assertEquals(
    xslt(returning("$n * 2", `as="xs:double"`) + show("f:f(a), f:f(1) instance of xs:double"), "<a>4</a>"),
    "8 true",
  );
  assertEquals(xslt(returning("$n", `as="xs:string"`) + show("f:f(1)"), "<a/>"), "XTTE0780");
  assertEquals(xslt(returning("$n") + show("f:f('1')"), "<a/>"), "XPTY0004");
});

Deno.test("a function has no focus", () => {
  assertEquals(xslt(returning(".") + show("f:f(1)"), "<a/>"), "XPDY0002");
});

Deno.test("tail calls run a million deep, with a declared type and from a loop over one item", () => {
  const direct = returning("if ($n = 0) then 'done' else f:f($n - 1)", `as="xs:string"`);
  assertEquals(xslt(direct + show("f:f(1000000)"), "<a/>"), "done");
  const looped = fn("", `<xsl:for-each select="$n[. > 0]"><xsl:sequence select="f:f(. - 1)"/></xsl:for-each>`);
  assertEquals(xslt(looped + show("count(f:f(1000000))"), "<a/>"), "0");
});

Deno.test("what comes before a tail call stays in order", () => {
  assertEquals(xslt(returning("if ($n = 0) then () else ($n, f:f($n - 1))") + show("f:f(3), 0"), "<a/>"), "3 2 1 0");
});

Deno.test("other recursion runs 1,000 deep, and endless recursion names the function", () => {
  const sum = returning("if ($n = 0) then 0 else $n + f:f($n - 1)", `as="xs:integer"`);
  assertEquals(xslt(sum + show("f:f(1000)"), "<a/>"), "500500");
  const error = assertThrows(() => runXslt(sum + show("f:f(-1)"), "<a/>"), XsltError);
  assertStringIncludes(error.description, "function f:f#1");
});

Deno.test("a cached function is computed once for each argument", () => {
  const fibonacci = returning("if ($n lt 2) then $n else f:f($n - 1) + f:f($n - 2)", `cache="yes"`);
  assertEquals(xslt(fibonacci + show("f:f(90)"), "<a/>"), "2880067194370816120");
  assertEquals(
    xslt(fn(`new-each-time="no"`, "<e/>") + show("f:f(1) is f:f(1), f:f(1) is f:f(2)"), "<a/>"),
    "true false",
  );
  assertEquals(xslt(fn("", "<e/>") + show("f:f(1) is f:f(1)"), "<a/>"), "false");
});

Deno.test("an EXSLT function sees its caller's focus and has optional parameters", () => {
  const declaration =
    `<func:function name="f:f" xmlns:func="http://exslt.org/functions" xsl:extension-element-prefixes="func">
    <xsl:param name="a"/><xsl:param name="b" select="concat($a, '!')"/>
    <func:result select="concat(name(*), $a, $b)"/></func:function>`;
  assertEquals(xslt(declaration + show("concat(f:f(1), ' ', f:f(1, 2))"), "<x/>", { version: "1.0" }), "x11! x12");
});

Deno.test("xsl:function wins over a func:function of the same name, in either order", () => {
  const old = `<func:function name="f:f" xmlns:func="http://exslt.org/functions" xsl:extension-element-prefixes="func">
    <func:result select="1"/></func:function>`;
  const standard = `<xsl:function name="f:f"><xsl:sequence select="2"/></xsl:function>`;
  assertEquals(xslt(old + standard + show("f:f()"), "<a/>"), "2");
  assertEquals(xslt(standard + old + show("f:f()"), "<a/>"), "2");
  assertEquals(xslt(standard + old + standard + show("f:f()"), "<a/>"), "XTSE0770");
});

Deno.test("named item types may refer forwards but not in a circle, and need 4.0", () => {
  const types = (real: string) =>
    `<xsl:item-type name="complex" as="record(r as real, i? as type(real))"/><xsl:item-type name="real" as="${real}"/>`;
  const main = show("map{'r': 1e0} instance of complex, map{'r': 1} instance of type(complex)");
  assertEquals(xslt(types("xs:double") + main, "<a/>", { version: "4.0" }), "true false");
  assertEquals(xslt(types("xs:double") + main, "<a/>", { xslt40: true }), "true false");
  assertEquals(xslt(types("complex") + main, "<a/>", { version: "4.0" }), "SXTA0001");
  assertEquals(xslt(types("xs:double") + main, "<a/>"), "XTSE0010");
});

Deno.test("a JavaScript object supplies a record", () => {
  const main = `<xsl:param name="p" as="record(n as xs:integer, tags as xs:string*)"/>` +
    show("$p?n idiv 2, count($p?tags)");
  assertEquals(xslt(main, "<a/>", { version: "4.0", params: { p: { n: 8, tags: ["a", "b"] } } }), "4 2");
});

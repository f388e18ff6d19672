import { assertEquals, assertThrows } from "@std/assert";
import { compile } from "../../mod.ts";
import { instructions, stylesheet } from "../xslt_support.ts";

const files = {
  "inner.xsl": stylesheet(`
    <xsl:param name="s" static="yes" select="0"/>
    <xsl:param name="p" select="0"/>
    <xsl:template match="/"><out root="{name(*)}" s="{$s}" p="{$p}"/></xsl:template>
    <xsl:template name="two"><xsl:param name="t" tunnel="yes"/>
      <xsl:sequence select="$t"/><xsl:result-document href="b.xml"><b/></xsl:result-document>
    </xsl:template>
    <xsl:function name="Q{urn:f}twice" visibility="public"><xsl:param name="n"/><xsl:sequence select="$n, $n"/></xsl:function>`),
};

/** The string value of `then` applied to the result of transforming with these options. */
const transformed = (options, then = "?output") =>
  instructions(
    `<xsl:value-of select="transform(map { 'stylesheet-location': 'inner.xsl', ${options} }) ! (${then})"/>`,
    "<doc/>",
    { files },
  );

Deno.test("fn:transform applies templates to a node, with static and stylesheet parameters", () => {
  const options =
    "'source-node': /, 'static-params': map { xs:QName('s'): 1 }, 'stylesheet-params': map { xs:QName('p'): 2 }";
  assertEquals(transformed(options, "?output/out/@*"), "doc 1 2");
});

Deno.test("fn:transform returns each result under its URI", () => {
  const options = `'initial-template': xs:QName('two'), 'tunnel-params': map { xs:QName('t'): 'x' },
    'base-output-uri': 'mem:/a.xml', 'post-process': function($uri, $result) { $uri || '=' || name($result/*) || $result }`;
  assertEquals(transformed(options, "sort(?*)"), "mem:/a.xml=x mem:/b.xml=b");
});

Deno.test("fn:transform delivers raw items or serialized text", () => {
  const call = "'initial-function': QName('urn:f', 'twice'), 'function-params': [7]";
  assertEquals(transformed(`${call}, 'delivery-format': 'raw'`, "sum(?output)"), "14");
  const text =
    "'delivery-format': 'serialized', 'serialization-params': map { 'method': 'text', 'item-separator': '+' }";
  assertEquals(transformed(`${call}, ${text}`), "7+7");
});

Deno.test("fn:transform rejects options that conflict or cannot be met", () => {
  assertEquals(transformed("'stylesheet-text': ''"), "FOXT0002");
  assertEquals(transformed("'source-node': /, 'delivery-format': 'paper'"), "FOXT0002");
  assertEquals(transformed("'source-node': /, 'xslt-version': 9.0"), "FOXT0001");
  const streaming = "'requested-properties': map { xs:QName('xsl:supports-streaming'): false() }";
  assertEquals(transformed(`'source-node': /, ${streaming}`), "FOXT0001");
  assertEquals(transformed("'source-node': 1"), "XPTY0004");
  assertEquals(transformed("'initial-template': xs:QName('none')"), "XTDE0040");
});

/** A stylesheet that runs `step.xsl`, and the function that runs it on some modules. */
function pipeline() {
  let compilations = 0;
  const functions = {
    "Q{urn:f}count": { signature: "function() as xs:boolean", pure: true, call: () => ++compilations > 0 },
  };
  const call = "transform(map { 'stylesheet-location': 'step.xsl', 'initial-template': xs:QName('t') })?output";
  const sheet = compile(stylesheet(`<xsl:template match="/"><xsl:value-of select="${call}"/></xsl:template>`), {
    baseUri: "file:///main.xsl",
    functions,
  });
  const warnings = [];
  const run = (modules) => {
    const resolver = (uri) => modules[uri.slice("file:///".length)];
    const onWarning = ({ code }) => warnings.push(code);
    return sheet.transform("<a/>", { resolver, onWarning, output: { method: "text" } }).output;
  };
  return { run, warnings, compilations: () => compilations };
}

const step = (body, rest = "") =>
  stylesheet(`${rest}<xsl:template name="t" use-when="Q{urn:f}count()">${body}</xsl:template>`);

Deno.test("a later run compiles the stylesheet of fn:transform again only if something that it read has changed", () => {
  const { run, compilations } = pipeline();
  const part = (text) => new TextEncoder().encode(stylesheet(`<xsl:variable name="v">${text}</xsl:variable>`));
  const main = step(
    `<xsl:value-of select="$v, $found"/>`,
    `<xsl:include href="part.xsl"/><xsl:variable name="found" static="yes" select="doc-available('extra.xml')"/>`,
  );
  const runWith = (text, more = {}) => [run({ "step.xsl": main, "part.xsl": part(text), ...more }), compilations()];
  assertEquals(runWith("a"), ["a false", 1]);
  assertEquals(runWith("a"), ["a false", 1]);
  assertEquals(runWith("b"), ["b false", 2]);
  assertEquals(runWith("b", { "extra.xml": "<x/>" }), ["b true", 3]);
  assertThrows(() => run({ "step.xsl": main }), Error, "part.xsl");
});

Deno.test("each run hears the warnings about the stylesheet of fn:transform", () => {
  const { run, warnings, compilations } = pipeline();
  const modules = {
    "step.xsl": step(`<xsl:if test="$no"><xsl:value-of select="upper-case(1)"/></xsl:if>x`, `<xsl:param name="no"/>`),
  };
  assertEquals([run(modules), run(modules), compilations(), warnings], ["x", "x", 1, ["XPTY0004", "XPTY0004"]]);
});

Deno.test("a stylesheet of fn:transform that reads the time as it is compiled is compiled for each run", () => {
  const { run, compilations } = pipeline();
  const modules = { "step.xsl": step("x", `<xsl:variable name="now" static="yes" select="current-dateTime()"/>`) };
  assertEquals([run(modules), run(modules), compilations()], ["x", "x", 2]);
});

Deno.test("what fn:transform has compiled without a resolver is not used by a run that has one", () => {
  const inner = stylesheet(`<xsl:variable name="found" static="yes" select="doc-available('file:///extra.xml')"/>
    <xsl:template match="/"><xsl:value-of select="$found"/></xsl:template>`);
  const call = "transform(map { 'stylesheet-text': $inner, 'source-node': / })?output";
  const sheet = compile(
    stylesheet(`<xsl:param name="inner"/><xsl:template match="/"><xsl:value-of select="${call}"/></xsl:template>`),
  );
  const run = (resolver) => sheet.transform("<a/>", { resolver, params: { inner }, output: { method: "text" } }).output;
  assertEquals([run(undefined), run(() => "<x/>"), run(undefined)], ["false", "true", "false"]);
});

import { assertEquals } from "@std/assert";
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

import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { pathToFileURL } from "node:url";
import { compile } from "../../mod.ts";
import { link } from "../../src/cli/standalone/link.ts";
import { Program } from "../../src/cli/standalone/program.ts";
import { Shaker } from "../../src/cli/standalone/shaker.ts";
import { stylesheet } from "../xslt_support.ts";
import { Folder, sheet, template } from "./support.ts";

async function standalone(xslt: string, kept: string[] = []) {
  const { code } = await link(compile(xslt).export(), "{}", kept);
  return new Function(code)();
}

const root = (body: string) => `<xsl:template match="/" expand-text="yes">${body}</xsl:template>`;
const SOURCE = `<!DOCTYPE html [<!ENTITY e "é">]><html><p>b&e;</p> <p>A</p><br/></html>`;

/** Each needs a part of the engine that a module is without unless its stylesheet calls for it. */
const SHEETS = {
  "HTML by its first element": `<xsl:template match="/"><xsl:sequence select="*"/></xsl:template>`,
  "JSON": `<xsl:output method="json"/>${root(`<xsl:sequence select="map { 'a': array { //p ! string() } }"/>`)}`,
  "a rare encoding": `<xsl:output encoding="koi8-r"/>${root("<a>Жé</a>")}`,
  "a collation": root(`<xsl:for-each select="//p"><xsl:sort lang="en" order="descending"/>{.}</xsl:for-each>`),
  "stripping": `<xsl:strip-space elements="*"/>${root("{count(//text())}")}`,
  "a deep recursion":
    `<xsl:function name="f:f"><xsl:param name="n"/><xsl:sequence select="if ($n) then 1 + f:f($n - 1) else 0"/></xsl:function>${
      root("{f:f(20000)}")
    }`,
  "xsl:evaluate": root(`<xsl:evaluate xpath="'upper-case(' || 'name(*))'" context-item="."/>`),
  "a global variable in dyn:evaluate": `<xsl:variable name="g" select="count(//p)"/>${
    root(`<a xmlns:dyn="http://exslt.org/dynamic">{dyn:evaluate('$g' || substring(name(*), 9))}</a>`)
  }`,
  "a global variable beside a static function item": `<xsl:variable name="f" static="yes" select="abs#1"/>
    <xsl:variable name="g" select="count(//p)"/>${root("{$f(-$g)}")}`,
  "dyn:evaluate": root(`<a xmlns:dyn="http://exslt.org/dynamic">{dyn:evaluate('count(' || '//p)')}</a>`),
  "functions by name": root(`{function-lookup(xs:QName('fn:' || 'abs'), 1)(-1)} {function-available('tail' || @none)}`),
  "streaming": `<xsl:mode streamable="yes"/><xsl:template match="p" expand-text="yes">({.})</xsl:template>`,
  "a function item in a static variable": `<xsl:variable name="f" static="yes" select="abs#1"/>${
    root("{$f(-count(//p))}")
  }`,
};

for (const [name, declarations] of Object.entries(SHEETS)) {
  Deno.test(`a standalone module has what it needs for ${name}`, async () => {
    const xslt = stylesheet(declarations), options = { streamWindow: 0 };
    const { stylesheet: alone } = await standalone(xslt);
    assertEquals(alone.transform(SOURCE, options).bytes(), compile(xslt).transform(SOURCE, options).bytes());
  });
}

Deno.test("what a standalone module lacks is an error that says how to keep it", async () => {
  const xslt = stylesheet(root("<a><br/></a>")), options = { output: { method: "html", indent: "no" } };
  const small = await standalone(xslt), large = await standalone(xslt, ["html", "async"]);
  assertThrows(() => small.stylesheet.transform("<a/>", options), small.XsltError, "--keep html");
  assertEquals(assertThrows(() => small.stylesheet.transform("<a>\n</b>"), small.XsltError).line, 2);
  assertMatch((await large.transformAsync(large.stylesheet, new Response("<a/>"), options)).output, /<a><br><\/a>/);
});

Deno.test("a standalone bundle imports nothing, holds its documents, and can stand in a page", async () => {
  using folder = new Folder({
    "s.xsl": sheet(`<xsl:include href="part.xsl"/>`),
    "part.xsl": template(`&lt;/script>{doc('d.xml')}<!-- not for the bundle -->`),
    "d.xml": "<script>data</script>",
  });
  await folder.output("bundle --standalone s.xsl -o out.mjs");
  const text = folder.read("out.mjs"), module = await import(pathToFileURL(`${folder.path}/out.mjs`).href);
  assert(!/\bimport\s*[({"*]|<\/script|not for the bundle/i.test(text) && !text.includes(folder.path));
  assertEquals(module.default.transform("<a/>").output, "</script>data");
  assertEquals((await folder.jute("bundle --standalone s.xsl --keep nothing")).code, 2);
});

Deno.test("the shaker tells names from what only looks like them", () => {
  const code = 'var a=class{at(){return b}u(){return c}},b=/[`"}]/,c=1,at=2,of=3,d=class{v(){return c}};' +
    "function e(x){for(let[y]of x)return`${y.at()/2}c${{c:0}}`+(new a instanceof d)}";
  const cuts = { declarations: new Map(), methods: new Map(), family: "", familyMethods: new Set<string>() };
  assertEquals(
    new Shaker(new Program(code), cuts).shake(["e"]),
    'var a=class{at(){return b}},b=/[`"}]/,d=class{};' + code.slice(code.indexOf("function e")),
  );
});

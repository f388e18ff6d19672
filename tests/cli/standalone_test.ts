import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { pathToFileURL } from "node:url";
import { compile } from "../../mod.ts";
import { Linker } from "../../src/cli/standalone/linker.ts";
import { runtimeCode } from "../../src/cli/standalone/runtime_file.ts";
import { stylesheet } from "../xslt_support.ts";
import { Folder, sheet, template } from "./support.ts";

let linker: Promise<Linker> | undefined;

async function standalone(xslt: string, kept: string[] = [], options = {}) {
  linker ??= runtimeCode().then(Linker.of);
  const { code } = (await linker).link(compile(xslt, options).export(), "{}", kept);
  return new Function(code)();
}

const root = (body: string) => `<xsl:template match="/" expand-text="yes">${body}</xsl:template>`;
const SOURCE = `<!DOCTYPE html [<!ENTITY e "é">]><html><p>b&e;</p> <p>A</p><br/></html>`;

/** Each needs a part of the engine that a module is without unless its stylesheet calls for it. */
const SHEETS = {
  "HTML by its first element": `<xsl:template match="/"><xsl:sequence select="*"/></xsl:template>`,
  "JSON": `<xsl:output method="json"/>${root(`<xsl:sequence select="map { 'a': array { //p ! string() } }"/>`)}`,
  "a map that only xsl:map makes": root(
    `<xsl:variable name="m" as="item()"><xsl:map><xsl:map-entry key="name(*)" select="1"/></xsl:map></xsl:variable>{deep-equal($m, $m)}`,
  ),
  "EXSLT's dates": root(`<a xmlns:date="http://exslt.org/dates-and-times">{date:year('200' || count(*))}</a>`),
  "a date that only a function makes": root(`{parse-ietf-date(count(*) || ' Jun 1994 07:29 GMT')}`),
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
    const xslt = stylesheet(declarations);
    const options = { streamWindow: 0 };
    const { stylesheet: alone } = await standalone(xslt);
    assertEquals(alone.transform(SOURCE, options).bytes(), compile(xslt).transform(SOURCE, options).bytes());
  });
}

Deno.test("a standalone module knows the built-in types that no code of the engine names", async () => {
  const { stylesheet: alone } = await standalone(stylesheet(
    `<xsl:output method="text"/>` +
      root("{xs:language(name(*))} {xs:gYearMonth(*)} {xs:unsignedByte(count(*)) instance of xs:nonNegativeInteger}"),
  ));
  assertEquals(alone.transform("<de>2005-10</de>").output, "de 2005-10 true");
});

Deno.test("a standalone module validates against a schema", async () => {
  const schema =
    `<xsl:import-schema><xs:schema><xs:element name="a" type="xs:NMTOKENS"/></xs:schema></xsl:import-schema>`;
  const { stylesheet: alone } = await standalone(
    stylesheet(`${schema}<xsl:output method="text"/>${root("{count(data(*))}")}`),
  );
  assertEquals(alone.transform("<a>x y</a>", { validation: "strict" }).output, "2");
});

Deno.test("a standalone module that calls nothing writes result documents", async () => {
  const { stylesheet: alone } = await standalone(
    stylesheet(root(`<xsl:result-document href="{name(*)}.txt" method="text">{.}</xsl:result-document>`)),
  );
  assertEquals(alone.transform("<a>1</a>").documents.get("a.txt").output, "1");
});

Deno.test("the errors of a standalone module name the expression, or the function that is not there", async () => {
  const { stylesheet: alone, XsltError } = await standalone(stylesheet(
    `<xsl:template name="step"><xsl:sequence select="b"/></xsl:template>
    <xsl:template name="sign"><xsl:param name="p"/><xsl:sequence select="-$p"/></xsl:template>`,
  ));
  const fails = (options: object, text: string) => assertThrows(() => alone.transform(null, options), XsltError, text);
  fails({ initialTemplate: "step" }, "(child::b) needs it");
  fails({ initialTemplate: "sign", templateParams: { p: true } }, "The operand of unary - must be a number");
  fails({ initialFunction: "Q{urn:f}none" }, "There is no public function");
});

Deno.test("fn:transform in a standalone module has the packages and the dialect of its stylesheet", async () => {
  const calling = (options: string) =>
    stylesheet(`<xsl:output method="text"/>${root(`{transform(map { 'source-node': /, ${options} })?output}`)}`);
  const library = compile(`<xsl:package name="urn:p" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:mode/><xsl:template match="/">packaged</xsl:template></xsl:package>`);
  const packaged = await standalone(calling("'package-name': 'urn:p'"), [], { packages: [library] });
  assertEquals(packaged.stylesheet.transform("<a/>").output, "packaged");
  const inner = stylesheet(`<xsl:template match="/"><xsl:value-of select="1 div 0e0"/></xsl:template>`, "1.0");
  const source = `<a>${inner.replaceAll("<", "&lt;")}</a>`;
  const xslt = calling("'stylesheet-text': string()");
  const outputs = [];
  for (const options of [{}, { dialect: "standard" }]) {
    outputs.push((await standalone(xslt, [], options)).stylesheet.transform(source).output);
  }
  assertEquals(outputs, ["Infinity", "INF"]);
});

Deno.test("an output encoding that a standalone module lacks is not passed over, even in XSLT 1.0", async () => {
  const xslt = stylesheet("", "1.0");
  const options = { output: { method: "text", encoding: "koi8-r" } };
  const small = await standalone(xslt);
  const large = await standalone(xslt, ["encodings"]);
  assertThrows(() => small.stylesheet.transform("<a>Ж</a>", options), small.XsltError, "--keep encodings");
  assertEquals(large.stylesheet.transform("<a>Ж</a>", options).bytes(), Uint8Array.of(0xF6));
});

Deno.test("--keep explain is all that explain needs", async () => {
  const xslt = stylesheet(root("{count(//p)}"));
  assertEquals((await standalone(xslt, ["explain"])).stylesheet.explain(), compile(xslt).explain());
});

Deno.test("what a standalone module lacks is an error that says how to keep it", async () => {
  const xslt = stylesheet(root("<a><br/></a>"));
  const options = { output: { method: "html", indent: "no" } };
  const small = await standalone(xslt);
  const large = await standalone(xslt, ["html", "async"]);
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
  const text = folder.read("out.mjs");
  const module = await import(pathToFileURL(`${folder.path}/out.mjs`).href);
  assert(!/\bimport\s*[({"*]|<\/script|not for the bundle/i.test(text) && !text.includes(folder.path));
  assertEquals(module.default.transform("<a/>").output, "</script>data");
  assertEquals((await folder.jute("bundle --standalone s.xsl --keep nothing")).code, 2);
});

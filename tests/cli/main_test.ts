import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Folder, sheet, stop, template, until } from "./support.ts";

const ECHO = { "echo.xsl": template("[{.}]"), "a.xml": "<a>é</a>" };

Deno.test("the source is a file or standard input, and the result a file or standard output", async () => {
  using folder = new Folder(ECHO);
  assertEquals(await folder.output("echo.xsl a.xml -o new/out.txt"), "");
  assertEquals(folder.read("new/out.txt"), "[é]");
  assertEquals(await folder.output("echo.xsl - a.xml", { input: "<a>1</a>" }), "[1][é]");
  assertEquals(await folder.output("echo.xsl", { input: "<a>2</a>" }), "[2]");
});

Deno.test("paths may have spaces, #, %, = and accents", async () => {
  using folder = new Folder({
    "é #1/50% a.xsl": sheet(`<xsl:import href="b%20c.xsl"/>`),
    "é #1/b c.xsl": template("{.}{doc('ü.xml')}"),
    "é #1/ü.xml": "<u>2</u>",
    "x=%41?.xml": "<a>1</a>",
  });
  await folder.output(["é #1/50% a.xsl", "x=%41?.xml", "-o", "o #%20/ö"]);
  assertEquals(folder.read("o #%20/ö"), "12");
});

Deno.test("parameters are untyped, strings, XPath, documents or static", async () => {
  const params = ["u", "s", "x", "d", "c"].map((name) => `<xsl:param name="${name}"/>`).join("");
  using folder = new Folder({
    "a.xml": "<a>doc</a>",
    "p.xsl": sheet(`${params}<xsl:param name="on" static="yes" as="xs:boolean"/><xsl:param name="n" static="yes"/>
      <xsl:template match="/" use-when="$on">{$u + 1} {$s instance of xs:string} {sum($x)} {$d/a} {$c} {$n}</xsl:template>`),
  });
  const args = "p.xsl a.xml -p u=1 --stringparam s 1 ?x=(1,2) +d=a.xml --param c name(/*) --static-param on=true n=7";
  assertEquals(await folder.output(args), "2 true 3 doc a 7");
});

Deno.test("a run starts at a template, a mode or a function", async () => {
  using folder = new Folder({
    "a.xml": "<a/>",
    "e.xsl": sheet(
      `<xsl:template name="xsl:initial-template">initial</xsl:template><xsl:template name="t">named</xsl:template>
      <xsl:template match="a" mode="m">mode</xsl:template>
      <xsl:function name="f:twice" visibility="public"><xsl:param name="n"/>{$n * 2}</xsl:function>`,
    ),
  });
  const runs = [
    "e.xsl",
    "-xsl:e.xsl -it:t",
    "-xsl:e.xsl -s:a.xml -im:m",
    "e.xsl --initial-function Q{urn:f}twice --arg 21",
  ];
  assertEquals(await Promise.all(runs.map((args) => folder.output(args))), ["initial", "named", "mode", "42"]);
});

Deno.test("JSON is a source, and the serialization can be overridden", async () => {
  using folder = new Folder({
    "j.xsl": template("<xsl:element name='n'>{?n}</xsl:element>"),
    "a.json": '\uFEFF{"n": 5}',
  });
  assertEquals(await folder.output("j.xsl a.json --serialize method=xml !omit-xml-declaration=yes"), "<n>5</n>");
});

Deno.test("packages and folders as collections are found", async () => {
  using folder = new Folder({
    "lib.xsl": `<xsl:package name="urn:lib" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
      <xsl:variable name="all" select="collection('in/?select=*.xml;recurse=yes')" visibility="public"/></xsl:package>`,
    "use.xsl": sheet(
      `<xsl:use-package name="urn:lib"/><xsl:template name="xsl:initial-template">{$all}</xsl:template>`,
    ),
    "in/a.xml": "<a>1</a>",
    "in/b.txt": "no",
    "in/sub/c.xml": "<a>2</a>",
  });
  assertEquals(await folder.output("use.xsl --package lib.xsl"), "1 2");
});

Deno.test("a source may name its stylesheet", async () => {
  using folder = new Folder({
    ...ECHO,
    "in/b.xml":
      `<?xml-stylesheet type="text/css" href="a.css"?><?xml-stylesheet type='text/xsl' href='../echo&#46;xsl'?><b>b</b>`,
  });
  assertEquals(await folder.output("in/b.xml"), "[b]");
  assertEquals(await folder.jute("a.xml"), {
    code: 2,
    out: "",
    err: "jute: error: a.xml is not a stylesheet, and has no xml-stylesheet instruction that names one\n",
  });
});

Deno.test("an error shows its line with a caret, and the exit code tells its kind", async () => {
  using folder = new Folder({
    ...ECHO,
    "bad.xml": "<a>\n\t<b></a>",
    "static.xsl": template("{$nothing}"),
    "dynamic.xsl": template("<xsl:message>before</xsl:message>{doc('bad.xml')}"),
  });
  assertEquals(await folder.jute("echo.xsl bad.xml"), {
    code: 4,
    out: "",
    err: "bad.xml:2:5: error FODC0002: Expected </b> to close the element that starts on line 2, but found </a>\n" +
      " 2 | \t<b></a>\n   | \t   ^\n",
  });
  const compiled = await folder.jute("static.xsl --check");
  const run = await folder.jute("dynamic.xsl a.xml");
  assertMatch(compiled.err, /^static.xsl:2:26: error XPST0008: .*\n 2 \| <xsl:template.*\n {3}\| {26}\^\n$/);
  assertMatch(
    run.err,
    /^before\nbad.xml:2:5: error FODC0002.*\n {2}in template match="\." \(dynamic.xsl:2\), processing \/\n$/s,
  );
  assertEquals([compiled.code, run.code, (await folder.jute("echo.xsl a.xml !indent=maybe")).code], [3, 5, 2]);
  assertEquals(await folder.jute("echo.xsl none.xml"), {
    code: 4,
    out: "",
    err: "jute: error: The source none.xml was not found\n",
  });
});

Deno.test("--help, --version, --explain and --time inform", async () => {
  using folder = new Folder(ECHO);
  assertMatch(await folder.output("--help"), /Examples:.*--allow-network/s);
  assertMatch(await folder.output("--version"), /^jute \d+\.\d+\.\d+\n$/);
  assertStringIncludes(await folder.output("echo.xsl --explain"), 'template match="."');
  assertMatch(
    (await folder.jute("echo.xsl a.xml --time")).err,
    /^Compiled echo.xsl in [\d.]+ ms\nTransformed a.xml in/,
  );
});

Deno.test("a closed pipe is quiet", async () => {
  using folder = new Folder({ ...ECHO, "long.xsl": template("{1 to 200000}") });
  const process = folder.spawn("long.xsl a.xml");
  await Promise.all([process.stdin.close(), process.stdout.cancel()]);
  assertEquals([await new Response(process.stderr).text(), (await process.status).code], ["", 0]);
});

Deno.test("a missing permission names its flag, and reading alone is enough for standard output", async () => {
  using folder = new Folder(ECHO);
  assertMatch((await folder.jute("echo.xsl a.xml", { permissions: [] })).err, /^jute: error: .*--allow-read.*\n$/);
  const permissions = ["--allow-read"];
  assertMatch((await folder.jute("echo.xsl a.xml -o out", { permissions })).err, /^jute: error: .*--allow-write.*\n$/);
  assertEquals(await folder.output("echo.xsl a.xml", { permissions }), "[é]");
});

Deno.test("recursion goes 3,000 deep with each message shown once, and endless recursion is an error", async () => {
  using folder = new Folder({
    "deep.xsl": sheet(`<xsl:param name="depth" as="xs:integer" select="1"/>
      <xsl:template match="/"><xsl:message>start</xsl:message><xsl:call-template name="down"/></xsl:template>
      <xsl:template name="down"><xsl:param name="n" select="1"/>
        <xsl:variable name="below"><a><xsl:for-each select="*"><xsl:if test="$n != $depth"><xsl:for-each select="..">
          <xsl:call-template name="down"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template>
        </xsl:for-each></xsl:if></xsl:for-each></a></xsl:variable>{sum((1, $below[string()] ! number()))}</xsl:template>`),
  });
  assertEquals(await folder.jute("deep.xsl - depth=3000", { input: "<a/>" }), { code: 0, out: "3000", err: "start\n" });
  const { code, err } = await folder.jute("deep.xsl - depth=0 --max-recursion 4000", { input: "<a/>" });
  assert(code === 5 && err.includes("More than 4000 calls") && err.split("\n").length < 12, err);
});

Deno.test("--watch runs again after a change to any file that was read, also after a failure", async () => {
  using folder = new Folder({ ...ECHO, "main.xsl": sheet(`<xsl:import href="part.xsl"/>`) });
  const process = folder.spawn("main.xsl a.xml -o out --watch");
  try {
    await until(process.stderr, /XTSE0165.*Watching/s);
    folder.write("part.xsl", template("({.})"));
    await until(process.stderr, /^Watching/);
    assertEquals(folder.read("out"), "(é)");
  } finally {
    await stop(process);
  }
});

Deno.test("a template with thousands of variables compiles", async () => {
  const variables = Array.from({ length: 2500 }, (_, i) => `<xsl:variable name="v${i}" select="name(*)"/>`);
  using folder = new Folder({ "long.xsl": template(`${variables.join("")}{$v0}{$v2499}`), "a.xml": "<a/>" });
  assertEquals(await folder.output("long.xsl a.xml"), "aa");
});

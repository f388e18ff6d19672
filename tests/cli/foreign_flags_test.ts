import { assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { readArguments } from "../../src/cli/arguments/arguments.ts";
import { CommandError } from "../../src/cli/command_error.ts";
import { FOREIGN_FLAGS } from "../../src/cli/arguments/foreign_flags.ts";
import { Folder, PROJECT, sheet, template } from "./support.ts";

const version1 = (declarations: string) => sheet(declarations).replace('"3.0"', '"1.0"');
const copy = template(`<xsl:value-of select="serialize(*)"/>`);
const dialectOf = (line: string) => readArguments(line.split(" ")).flags.dialect;

Deno.test("the form of the arguments implies a dialect, unless one is named", () => {
  assertEquals(
    ["a.xsl -o b --xinclude", "-xsl:a.xsl", "--nonet a.xsl", "-s:a --dialect standard"].map(dialectOf),
    [undefined, "saxon", "libxslt if 1.0", "standard"],
  );
});

Deno.test("a flag of xsltproc gives libxslt's digits only to a 1.0 stylesheet", async () => {
  const rule = `<xsl:param name="p"/><xsl:template match="/">{$p}</xsl:template>`;
  using folder = new Folder({ "1.xsl": version1(rule), "3.xsl": sheet(rule), "a.xml": "<a n='0.2'/>" });
  assertEquals(await folder.output("--param p 0.1+a/@n 1.xsl a.xml"), "0.3");
  assertEquals(await folder.output("--param p 0.1+a/@n 3.xsl a.xml"), "0.30000000000000004");
});

Deno.test("a flag that cannot be honoured is refused with the reason", () => {
  const reasons = {
    "-config:a.xml": "it reads no configuration file",
    "-x:com.example.Parser": "it names a Java class",
    "-dtd:recover": "Expected on or off",
    "-expand:maybe": "Expected on or off",
    "--debug": "no dump of the result tree",
    "--dialect xalan": "Expected standard or saxon or libxslt",
  };
  for (const [line, reason] of Object.entries(reasons)) assertThrows(() => dialectOf(line), CommandError, reason);
  assertEquals(dialectOf("-r:org.apache.xml.resolver.tools.CatalogResolver -tree:tiny -jit:off"), undefined);
});

Deno.test("the manual says what becomes of every flag of the two", () => {
  const manual = Deno.readTextFileSync(`${PROJECT}docs/migrating.md`);
  const isListed = (flag: string) =>
    new RegExp(`\`-?${flag.replace("--", "-").replace("?", "\\?")}[\` :]`).test(manual);
  assertEquals(FOREIGN_FLAGS.filter((flag) => !isListed(flag)), []);
});

Deno.test("the source may come before the stylesheet, as in Saxon", async () => {
  using folder = new Folder({ "sheet": copy, "a.xml": "<a>x</a>" });
  assertEquals(await folder.output("a.xml sheet"), "<a>x</a>");
  assertEquals(await folder.output("sheet a.xml"), "<a>x</a>");
});

Deno.test("-explain:FILE and -TP:FILE write their reports, and the run goes on", async () => {
  const rules = `<xsl:template match="/"><xsl:apply-templates select="a/b"/></xsl:template>
    <xsl:template match="b">{f:twice(.)}</xsl:template>
    <xsl:function name="f:twice"><xsl:param name="n"/><xsl:sequence select="2 * $n"/></xsl:function>`;
  using folder = new Folder({ "a.xsl": sheet(rules), "a.xml": "<a><b>1</b><b>2</b><b>3</b></a>" });
  assertEquals(await folder.output("-s:a.xml -xsl:a.xsl -explain:plan -TP:profile"), "246");
  assertStringIncludes(folder.read("plan"), `template match="b"`);
  assertMatch(folder.read("profile"), /^ +[\d.]+ +3 {2}template match="b" \(a.xsl:3\)$/m);
  assertMatch((await folder.jute("--profile a.xsl a.xml")).err, /^ +[\d.]+ +3 {2}function f:twice#1/m);
});

Deno.test("-now and SOURCE_DATE_EPOCH set the clock and its time zone", async () => {
  using folder = new Folder({ "a.xsl": template("{current-dateTime()}"), "a.xml": "<a/>" });
  const env = { SOURCE_DATE_EPOCH: "86400", TZ: "Asia/Tokyo" };
  assertEquals(await folder.output("a.xsl a.xml", { env }), "1970-01-02T00:00:00Z");
  assertEquals(await folder.output("a.xsl a.xml -now:2026-03-01T12:00:00-05:30", { env }), "2026-03-01T12:00:00-05:30");
  assertEquals((await folder.jute("a.xsl a.xml -now:today")).code, 2);
});

Deno.test("-warnings:fatal ends the run at a warning", async () => {
  using folder = new Folder({ "a.xsl": version1(`<xsl:template match="/" x="1">ran</xsl:template>`), "a.xml": "<a/>" });
  assertEquals((await folder.jute("a.xsl a.xml")).out, "ran");
  const { code, out } = await folder.jute("a.xsl a.xml -warnings:fatal");
  assertEquals([code, out], [3, ""]);
});

Deno.test("the flags for parsing reach the source", async () => {
  using folder = new Folder({
    "a.xsl": copy,
    "dtd.xml": `<!DOCTYPE a [<!ELEMENT a (b)><!ATTLIST b c CDATA "d">]><a> <b> </b></a>`,
    "latin.xml": Uint8Array.from("<a>\xE9</a>", (character) => character.charCodeAt(0)),
    "deep.xml": "<a>".repeat(10_001) + "</a>".repeat(10_001),
    "page.html": `<title>T</title><table><tr><td nowrap @x=1>é<o:p></table>`,
    "control.xsl": template("{codepoints-to-string(7)}"),
  });
  assertEquals(await folder.output("a.xsl dtd.xml -strip:none --nodtdattr"), "<a> <b> </b></a>");
  assertEquals(await folder.output("a.xsl dtd.xml -strip:all"), `<a><b c="d"/></a>`);
  assertEquals(await folder.output("--encoding ISO-8859-1 a.xsl latin.xml"), "<a>é</a>");
  assertEquals(await folder.output("--huge --noout a.xsl deep.xml"), "");
  assertEquals(await folder.output("-xmlversion:1.1 control.xsl dtd.xml"), "\x07");
  assertEquals(
    await folder.output("--html a.xsl page.html"),
    `<html><head><title>T</title></head><body><table><tr><td nowrap="nowrap" _x="1">é<o_p/></td></tr></table></body></html>`,
  );
});

Deno.test("--path finds what is not there, --xincludestyle includes, and --load-trace tells", async () => {
  using folder = new Folder({
    "a.xsl": template(
      `{doc('far/b.xml')}<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="t" parse="text"/>`,
    ),
    "t": "!",
    "lib/b.xml": "<b>found</b>",
    "a.xml": "<a/>",
  });
  const { out, err } = await folder.jute(["--path", "none lib", "--xincludestyle", "--load-trace", "a.xsl", "a.xml"]);
  assertEquals(out, "found!");
  assertStringIncludes(err, `Loaded URL="lib/b.xml"`);
});

Deno.test("--nowrite, --nomkdir and --writesubtree refuse a result before any is written", async () => {
  using folder = new Folder({
    "a.xsl": template(`x<xsl:result-document href="sub/b.txt">y</xsl:result-document>`),
    "a.xml": "<a/>",
  });
  for (const flag of ["--nowrite", "--nomkdir", "--writesubtree sub"]) {
    assertEquals((await folder.jute(`${flag} -o out.txt a.xsl a.xml`)).code, 6, flag);
  }
  assertEquals(folder.list(), ["a.xml", "a.xsl"]);
  assertEquals(await folder.output("--writesubtree sub a.xsl a.xml"), "x");
  assertEquals(folder.read("sub/b.txt"), "y");
});

Deno.test("no parameter of a collection's query is silently ignored", async () => {
  using folder = new Folder({
    "a.xsl": sheet(`<xsl:param name="q"/><xsl:template match=".">{collection('in/?' || $q) ! string()}</xsl:template>`),
    "in/a.xml": "<a> <b>1</b></a>",
    "in/b.txt": "two",
  });
  const run = (query: string) => folder.jute(["a.xsl", "in/a.xml", "-p", `q=${query}`]);
  assertEquals((await run("match=a.*;strip-space=yes")).out, "1");
  assertEquals((await run("select=*.txt;content-type=text/plain")).out, "two");
  assertStringIncludes((await run("on-error=warning")).err, "warning FODC0002");
  assertStringIncludes((await run("metadata=yes")).err, "cannot honour metadata=yes");
});

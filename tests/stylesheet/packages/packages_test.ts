import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { compile, XsltError } from "../../../mod.ts";
import { compareVersions, parseVersion, parseVersionRange } from "../../../src/stylesheet/packages/version.ts";
import { runXslt, stylesheet, xslt } from "../../xslt_support.ts";

const library = (name: string, body: string, version = "1") =>
  stylesheet(body).replaceAll("xsl:stylesheet", "xsl:package").replace(
    " ",
    ` name="${name}" package-version="${version}" `,
  );
const fn = (name: string, xpath: string, visibility = "public") =>
  `<xsl:function name="f:${name}" visibility="${visibility}">${
    xpath && `<xsl:sequence select="${xpath}"/>`
  }</xsl:function>`;
const use = (name: string, body = "", attributes = "") =>
  `<xsl:use-package name="${name}" ${attributes}>${body}</xsl:use-package>`;
const show = (xpath: string) => `<xsl:template match="/"><xsl:value-of select="${xpath}"/></xsl:template>`;
const override = (body: string) => `<xsl:override>${body}</xsl:override>`;

const GREETINGS = library(
  "greet",
  fn("name", "'world'") + fn("hello", "f:word() || ' ' || f:name()", "final") + fn("word", "'Hello'", "private"),
);

function run(main: string, ...libraries: string[]): string {
  const files = Object.fromEntries(libraries.map((text, i) => [`${i}.xsl`, text]));
  return xslt(main, "<a/>", { files, packages: Object.keys(files).map((name) => `file:///test/${name}`) });
}

Deno.test("a package offers its public components and hides its private ones", () => {
  assertEquals(run(use("greet") + show("f:hello()"), GREETINGS), "Hello world");
  assertEquals(run(use("greet") + show("f:word()"), GREETINGS), "XPST0017");
  assertEquals(run(use("greet") + fn("word", "'mine'") + show("f:word(), f:hello()"), GREETINGS), "mine Hello world");
});

Deno.test("a compiled library is reused, and each user overrides it in its own way", () => {
  const packages = [compile(GREETINGS)];
  const greet = (xpath: string) =>
    xslt(use("greet", override(fn("name", xpath))) + show("f:hello()"), "<a/>", { packages });
  assertEquals([greet("'you'"), greet("upper-case(xsl:original())")], ["Hello you", "Hello WORLD"]);
});

Deno.test("each use of a package has its own global variables", () => {
  const base = library("base", fn("n", "", "abstract") + `<xsl:variable name="v" select="f:n()" visibility="public"/>`);
  const user = (name: string, n: string) =>
    library(name, use("base", override(fn("n", n, "private"))) + fn(name, "$v"));
  assertEquals(run(use("a") + use("b") + show("f:a(), f:b()"), base, user("a", "1"), user("b", "2")), "1 2");
});

Deno.test("overrides are checked", () => {
  const errorOf = (body: string) => run(use("greet", override(body)), GREETINGS);
  assertEquals(errorOf(fn("other", "1")), "XTSE3058");
  assertEquals(errorOf(fn("hello", "1")), "XTSE3060");
  assertEquals(errorOf(fn("name", "1").replace(" ", ` as="xs:integer" `)), "XTSE3070");
  assertEquals(run(use("greet") + fn("name", "1"), GREETINGS), "XTSE3050");
});

Deno.test("xsl:expose and xsl:accept change visibility", () => {
  const exposing = library(
    "p",
    `<xsl:expose component="variable" names="f:*" visibility="public"/><xsl:variable name="f:v" select="7"/>`,
  );
  assertEquals(run(use("p") + show("$f:v"), exposing), "7");
  assertEquals(
    run(use("p", `<xsl:accept component="*" names="*" visibility="hidden"/>`) + show("$f:v"), exposing),
    "XPST0008",
  );
  assertEquals(run(use("p", `<xsl:accept component="variable" names="w" visibility="hidden"/>`), exposing), "XTSE3030");
});

Deno.test("an abstract component that nobody overrides fails when it is called", () => {
  assertEquals(run(use("p") + show("f:b()"), library("p", fn("a", "", "abstract") + fn("b", "f:a()"))), "XTDE3052");
});

Deno.test("the highest version in the range is used", () => {
  const versions = ["1.2", "1.10", "2.0-beta", "2"].map((version) => library("p", fn("v", `'${version}'`), version));
  const chosen = (range: string) => run(use("p", "", `package-version="${range}"`) + show("f:v()"), ...versions);
  assertEquals(["*", "1.*", "to 1.9", "2-alpha to 2-gamma", "3+"].map(chosen), [
    "2",
    "1.10",
    "1.2",
    "2.0-beta",
    "XTSE3000",
  ]);
});

Deno.test("versions are ordered as the specification's example is", () => {
  const ordered = ["0-rc1", "0-rc2", "0", "1", "1.0.2", "1.0.3-rc1", "1.0.3", "1.0.3.2", "1.0.10"];
  assertEquals(ordered.toReversed().sort((a, b) => compareVersions(parseVersion(a)!, parseVersion(b)!)), ordered);
  assertEquals(["1.", "a", "1 to", "1.*.2"].map(parseVersionRange), [undefined, undefined, undefined, undefined]);
});

Deno.test("a cycle of packages is reported with its path", () => {
  const files = { "a.xsl": library("a", use("b")), "b.xsl": library("b", use("a")) };
  const packages = ["file:///test/a.xsl", "file:///test/b.xsl"];
  const error = assertThrows(() => runXslt(use("a"), "<a/>", { files, packages }), XsltError);
  assertEquals(error.code, "XTSE3005");
  assertStringIncludes(error.description, "a -> b -> a");
});

Deno.test("malformed children of xsl:use-package are reported as such", () => {
  const modes = library("p", `<xsl:mode name="m" visibility="public"/>`);
  assertEquals(run(use("p", override(`<xsl:mode name="m"/>`)), modes), "XTSE0010");
  assertEquals(run(use("p", `<xsl:accept component="mode" names="z:*" visibility="hidden"/>`), modes), "XTSE0020");
});

Deno.test("a library's dynamic references see its own functions, and no abstract ones", () => {
  const own = fn("name", "'own'") + fn("hook", "", "abstract") +
    fn("look", "function-lookup(xs:QName('f:name'), 0)(), function-available('f:hook'), f:name#0()") +
    `<xsl:function name="f:evaluate" visibility="public"><xsl:evaluate xpath="'f:name()'"/></xsl:function>`;
  const main = use("p", override(fn("name", "'new'") + fn("hook", "1"))) + show("f:look(), f:evaluate()");
  assertEquals(run(main, library("p", own)), "own false new own");
});

Deno.test("a static variable may be final, for a using package to read, but not public", () => {
  const offering = (visibility: string) =>
    library("p", `<xsl:variable name="v" static="yes" select="7" visibility="${visibility}"/>`);
  assertEquals(run(use("p") + show("$v"), offering("final")), "7");
  assertEquals(run(use("p") + show("$v"), offering("public")), "XTSE0020");
});

import { assertEquals, assertMatch } from "@std/assert";
import { compile, type CompileOptions, ForEach } from "../../../mod.ts";
import { UNNAMED_MODE } from "../../../src/model/names/reserved_names.ts";
import { obstacleToStreaming } from "../../../src/streaming/verdict.ts";
import { stylesheet } from "../../xslt_support.ts";

const IDENTITY =
  `<xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>`;

function obstacle(declarations: string, options: CompileOptions = {}, version = "3.0") {
  const { compiled } = compile(stylesheet(declarations, version), options).executable;
  return obstacleToStreaming(compiled, compiled.initialModes.get(UNNAMED_MODE.key)!);
}

/** The verdict must not depend on which rewrites were made, or on when the bodies were compiled. */
function expect(reason: RegExp | undefined, declarations: string, version?: string) {
  for (const options of [{}, { optimizer: false as const }, { lazy: true }]) {
    const found = obstacle(declarations, options, version)?.reason;
    if (reason) assertMatch(found ?? "streamed", reason, `${declarations}: ${found}`);
    else assertEquals(found, undefined, declarations);
  }
}

const rule = (body: string, match = "item") => `${IDENTITY}<xsl:template match="${match}">${body}</xsl:template>`;
const value = (select: string) => `<xsl:value-of select="${select}"/>`;
const each = (cases: string[], check: (text: string) => void) => cases.forEach(check);
const UP = /reached by going up/;
const ANYWHERE = /could go anywhere/;

Deno.test("the identity template streams, with rules that read several children", () => {
  const body = `<row id="{@id}" in="{../@name}" n="{position()}">${value("concat(b, a, count(.//c))")}
    <xsl:for-each select="*"><xsl:sort select="."/>${value("last()")}</xsl:for-each></row>`;
  for (const version of ["1.0", "3.0"]) expect(undefined, rule(body), version);
  expect(undefined, "");
});

Deno.test("code may do as it likes beneath the nodes handed down, and read the start tags above them", () => {
  each([
    "a[last()] | b/c",
    "reverse(*)[1]/@x",
    "sort(*)",
    "innermost(*)",
    "for $i in 1 to 3 return .//a[$i]/b",
    "for $a in a, $b in b return $a is $b",
    "some $a in * satisfies $a = current()/@x",
    "ancestor::*/name(), ancestor::*[last()]/@id, count(ancestor::*), ../(@a | @b)",
    "lang('en'), base-uri(), generate-id(..), name(root()), exists(/)",
    "snapshot(.)/../@a, copy-of(.)/a/following-sibling::b, has-children()",
    "doc('x')//a[@k = current()/@k]/preceding::b",
    "let $i := number(@i) return a[$i]",
    "map { 'a': 1 }(@a)",
    "for-each(*/string(), function($s) { upper-case($s) })",
  ], (select) => expect(undefined, rule(value(select))));
  each([
    `<xsl:for-each-group select="*" group-by="@k">${value("current-group()/a")}</xsl:for-each-group>`,
    `<xsl:for-each select=".."><xsl:copy><xsl:copy-of select="@*"/></xsl:copy></xsl:for-each>`,
    `<xsl:apply-templates select="../@*"/><xsl:next-match/>`,
    `<xsl:number value="position()"/><xsl:message select="."/>`,
    `<xsl:result-document href="{@id}"><xsl:copy-of select="."/></xsl:result-document>`,
    `<xsl:try>${value("a")}<xsl:catch>${value("b")}</xsl:catch></xsl:try>`,
    `<xsl:analyze-string select="." regex="a"><xsl:matching-substring>${
      value(".")
    }</xsl:matching-substring></xsl:analyze-string>`,
    `<xsl:where-populated><xsl:sequence select="a"/></xsl:where-populated>`,
  ], (body) => expect(undefined, rule(body)));
});

Deno.test("going sideways is refused", () => {
  each(
    ["following-sibling::a", "count(preceding-sibling::a)", "a/following::b", "../preceding::b[1]/@c"],
    (select) => expect(/goes along the (following|preceding)/, rule(value(select))),
  );
  each([
    "key('k', 'a')",
    "key('k', 'a', .)",
    "id('a')",
    "idref('a')",
    "path()",
    "for-each(*, function($n) { $n/.. })",
    "(function($n) { name($n) })(.)",
    "let $n := . return (function() { $n })()/..",
    "map { 1: . }?1/..",
    "[.](1)/..",
    "error((), '', .)",
  ], (select) => expect(ANYWHERE, `<xsl:key name="k" match="a" use="@k"/>${rule(value(select))}`));
  expect(/xsl:number could go anywhere/, rule("<xsl:number/>"));
  expect(/xsl:number could go anywhere/, rule(`<xsl:number select="a"/>`));
});

Deno.test("reading or going down from an ancestor is refused, however the ancestor is passed on", () => {
  each([
    "..",
    "../a",
    "count(../(a | b))",
    "@a/../b",
    "/doc/@version",
    "//a",
    "root()/*",
    "has-children(..)",
    "snapshot(..)",
    "ancestor-or-self::*/a",
    "(a, ..)[2]/b",
    "reverse(ancestor::*)/a",
    "let $p := .. return $p/a",
    "for $p in ancestor::* return $p/a",
    "let $p := .. return (function() { count($p/a) })()",
    "parent::document-node(element(a))/name()",
    ".. instance of document-node(element(a))",
    "../string#0()",
    "f:down(..)",
    "f:up(.)/a",
    "f:deep(.., 3)",
  ], (select) =>
    expect(
      UP,
      `<xsl:function name="f:down"><xsl:param name="n"/><xsl:sequence select="count($n/a)"/></xsl:function>
      <xsl:function name="f:up"><xsl:param name="n"/><xsl:sequence select="$n/.."/></xsl:function>
      <xsl:function name="f:deep"><xsl:param name="n"/><xsl:param name="i"/>
        <xsl:sequence select="if ($i) then f:deep($n, $i - 1) else string($n)"/></xsl:function>${rule(value(select))}`,
    ));
  const reads = value("$p/a");
  each([
    rule(`<xsl:apply-templates select=".." mode="other"/>`),
    rule(`<xsl:sequence select=".."/>`),
    rule(`<xsl:sequence select="/"/>`, "*"),
    rule(`<xsl:for-each select=".."><xsl:call-template name="t"/></xsl:for-each>`) +
    `<xsl:template name="t">${value("a")}</xsl:template>`,
    rule(`<xsl:for-each select=".."><a xsl:use-attribute-sets="s"/></xsl:for-each>`) +
    `<xsl:attribute-set name="s"><xsl:attribute name="a" select="a"/></xsl:attribute-set>`,
    rule(`<xsl:apply-templates mode="m"><xsl:with-param name="p" select=".." tunnel="yes"/></xsl:apply-templates>`) +
    `<xsl:template match="b" mode="m"><xsl:param name="p" tunnel="yes"/>${reads}</xsl:template>`,
    rule(`<xsl:call-template name="t"><xsl:with-param name="p" select=".."/></xsl:call-template>`) +
    `<xsl:template name="t"><xsl:param name="p" as="xs:string"/></xsl:template>`,
    rule(`<xsl:param name="p" select=".."/>${reads}`),
    rule(`<xsl:variable name="p" as="node()*"><xsl:apply-templates mode="m"/></xsl:variable>${reads}`) +
    `<xsl:template match="b" mode="m"><xsl:sequence select=".."/></xsl:template>`,
    rule(`<xsl:for-each-group select="ancestor::*" group-by="name()">${value("current-group()")}</xsl:for-each-group>`),
    rule(`<xsl:for-each select="ancestor::*"><xsl:sort select="."/>a</xsl:for-each>`),
    rule(`<xsl:iterate select="*"><xsl:param name="p" select="()"/>${reads}
      <xsl:next-iteration><xsl:with-param name="p" select="../.."/></xsl:next-iteration></xsl:iterate>`),
  ], (declarations) => expect(UP, declarations));
});

Deno.test("a pattern may look at start tags and at nodes without children", () => {
  each(
    ["a/b[@c = 1]", "/a//b", "text()[. = 'x']", "a[@b]/@c[. > 1]", "a[ancestor::b/@c = current()/@c]", "* except a"],
    (match) => expect(undefined, rule("x", match)),
  );
  each(
    ["a[b]", "a[. = 'x']", "node()[string()]", "a[b]/@c", "a[b]//text()", "a[@b = current()]", ".[a]"],
    (match) => expect(/a pattern reads the content/, rule("x", match)),
  );
  each(["@a[../b]", "text()[.. = 'x']", "a[/doc/@b]"], (match) => expect(UP, rule("x", match)));
  each(["a[1]", "a[last()]/b", "a[position() > 1]"], (match) => expect(/position among siblings/, rule("x", match)));
  each(["id('a')", "descendant::a[1]", "root()/a"], (match) => expect(/searching|position/, rule("x", match)));
  expect(/preceding-sibling/, rule("x", "a[preceding-sibling::b]"));
  expect(/content of the document node/, rule("x", "document-node(element(a))"));
});

Deno.test("code that gets no node of the source may go anywhere", () => {
  expect(
    undefined,
    rule(`<xsl:variable name="v"><xsl:copy-of select="."/></xsl:variable><xsl:apply-templates select="$v" mode="m"/>`) +
      `<xsl:template match="a[1][b]" mode="m"><xsl:number/>${value("//c, last()")}</xsl:template>
      <xsl:template name="unused">${value("preceding::a")}</xsl:template>`,
  );
});

Deno.test("a rule may not ask for the size of its caller's selection", () => {
  expect(/last\(\) asks/, rule(value("last()")));
  expect(
    /last\(\) asks/,
    `${rule(`<xsl:call-template name="t"/>`)}<xsl:template name="t">${value("last()")}</xsl:template>`,
  );
  expect(
    /last\(\) asks/,
    `<xsl:template match="/"><xsl:apply-templates select="*/*/copy-of()" mode="m"/></xsl:template>
    <xsl:template match="*" mode="m">${value("last()")}</xsl:template>`,
  );
});

Deno.test("a global variable that is used may not read the source", () => {
  const globals = `<xsl:variable name="a" select="/*/@a"/><xsl:variable name="b" select="$a"/>
    <xsl:variable name="c"><xsl:call-template name="t"/></xsl:variable><xsl:template name="t"><xsl:copy-of select="."/></xsl:template>
    <xsl:variable name="e"><xsl:call-template name="u"/></xsl:variable><xsl:template name="u"><xsl:param name="p"/></xsl:template>
    <xsl:param name="d" select="doc('x')"/><xsl:key name="k" match="a" use="$a"/>`;
  expect(undefined, globals + rule(value("$d//a, $e")));
  each(
    [rule(value("$b")), rule(value("$c")), rule("x", "a[@b = $a]"), rule(value("key('k', 1, $d)"))],
    (rules) => expect(/a global variable reads the source/, globals + rules),
  );
});

Deno.test("code that is not known beforehand is refused", () => {
  expect(/not known beforehand/, rule(`<xsl:evaluate xpath="'1'"/>`));
  expect(/function-lookup/, rule(value("doc('x')/function-lookup(xs:QName(@f), 0)()")));
  const functions = {
    "Q{urn:f}node": { signature: "function(node()) as xs:integer", call: () => 1 },
    "Q{urn:f}text": { signature: "function(xs:string) as xs:integer", call: () => 1 },
  };
  assertMatch(obstacle(rule(value("f:node(.)")), { functions })!.reason, ANYWHERE);
  assertEquals(obstacle(rule(value("f:text(.)")), { functions }), undefined);
  const expressions = { ForEach: class Watching extends ForEach {} };
  assertMatch(obstacle(rule(`<xsl:for-each select="*">a</xsl:for-each>`), { expressions })!.reason, ANYWHERE);
});

Deno.test("the identity of a loaded document, which may be the source, is not compared with it", () => {
  each(
    [
      "doc('x')/* is ..",
      "let $i := . return filter(doc('x')//item, function($n) { $n is $i })",
      "count(. | doc('x')//item)",
      "(., doc('x'))/a",
      "generate-id() = generate-id(doc('x'))",
    ],
    (select) => expect(/could be the same one/, rule(value(select))),
  );
});

Deno.test("only streamable accumulators may apply", () => {
  const counting = (streamable: string, select: string) =>
    `<xsl:mode use-accumulators="#all"/><xsl:accumulator name="n" initial-value="0" streamable="${streamable}">
      <xsl:accumulator-rule match="a" select="$value + 1"/></xsl:accumulator>${rule(value(select))}`;
  expect(undefined, counting("yes", "accumulator-after('n'), ../accumulator-before('n')"));
  expect(UP, counting("yes", "../accumulator-after('n')"));
  expect(/accumulator n applies to the source and is not streamable/, counting("no", "1"));
});

Deno.test("the rules and functions of used packages are followed, as overridden", () => {
  const library = compile(`<xsl:package name="p" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:f="urn:f"><xsl:mode name="m" visibility="public"/><xsl:template match="a" mode="m">${
    value("f:f(.)")
  }</xsl:template>
    <xsl:function name="f:f" visibility="public"><xsl:param name="n"/>${value("$n")}</xsl:function></xsl:package>`);
  const using = (override: string) =>
    obstacle(
      `<xsl:use-package name="p"><xsl:override>${override}</xsl:override></xsl:use-package>
      ${rule(`<xsl:apply-templates mode="m"/>`)}`,
      { packages: [library] },
    )?.reason ?? "streamed";
  assertEquals(using(""), "streamed");
  assertMatch(using(`<xsl:function name="f:f"><xsl:param name="n"/>${value("$n/..")}</xsl:function>`), UP);
  assertMatch(using(`<xsl:template match="b" mode="m">${value("..")}</xsl:template>`), UP);
});

Deno.test("streaming is refused where the whole source would be kept or read twice", () => {
  const sorted = (select: string) =>
    `<xsl:apply-templates select="${select}"><xsl:sort select="@a"/></xsl:apply-templates>`;
  const top = (body: string, match = "/") => `<xsl:template match="${match}">${body}</xsl:template>`;
  expect(/gain nothing.* sorts/, top(sorted("shop/customer")));
  expect(/gain nothing.* sorts/, top(sorted("*"), "/shop"));
  expect(/gain nothing.* sorts/, top(`<xsl:apply-templates select="shop"/>`) + top(sorted("*"), "shop"));
  expect(/gain nothing.* groups/, top(`<xsl:for-each-group select="//a" group-by="@k">a</xsl:for-each-group>`));
  expect(/gain nothing.* more than once/, top(`<a n="{count(*/a)}"><xsl:apply-templates/></a>`));
  expect(/gain nothing.* more than once/, top(`<xsl:copy-of select="*/a"/><xsl:copy-of select="*/b"/>`));
  expect(/gain nothing.* variable/, top(`<xsl:variable name="v" select="//a"/>${value("$v/b, $v/c")}`));
  expect(/gain nothing.* size/, top(`<xsl:for-each select="*/a">${value("last()")}</xsl:for-each>`));
  each([
    top(`<xsl:for-each select="shop/a">${value("b, c")}${sorted("*")}</xsl:for-each>`),
    top(`<xsl:for-each select="shop"><a b="{@b}"><xsl:apply-templates/></a></xsl:for-each>`),
    top(`<xsl:for-each select="*">${value("count(a)")}${value("sum(b)")}</xsl:for-each>`),
    top(`<xsl:variable name="n" select="count(//a)"/>${value("$n, $n")}`),
    top(
      `<xsl:choose><xsl:when test="@a">${value("a")}</xsl:when><xsl:otherwise>${
        value("b")
      }</xsl:otherwise></xsl:choose>`,
      "/*",
    ),
  ], (declarations) => expect(undefined, declarations));
});

Deno.test("an obstacle has the line of its construct", () => {
  assertEquals(obstacle(rule(`\n\n${value("1 + count(following::a)")}`))!.location!.line, 3);
});

Deno.test("an error that the lazy option put off is an obstacle, and no error of the run", () => {
  const text = rule(value("1 +"), "absent");
  assertMatch(obstacle(text, { lazy: true })!.reason, /has the error XPST0003/);
  const sheet = compile(stylesheet(text), { lazy: true });
  obstacleToStreaming(sheet.executable.compiled, sheet.executable.compiled.initialModes.get(UNNAMED_MODE.key)!);
  assertMatch(sheet.transform("<a/>").output, /<a\/>/);
});

import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Compilation, compile, ForEach } from "../../../mod.ts";
import { UNNAMED_MODE } from "../../../src/model/names/reserved_names.ts";
import { runXslt, stylesheet } from "../../xslt_support.ts";

const MODE = `<xsl:mode streamable="yes"/>`;
const rule = (body: string, match = "a") => `${MODE}<xsl:template match="${match}">${body}</xsl:template>`;
const value = (select: string) => `<xsl:value-of select="${select}"/>`;
const streamed = (body: string, attributes = "") =>
  `<xsl:template name="t"><xsl:source-document href="s.xml" streamable="yes" ${attributes}>${body}</xsl:source-document></xsl:template>`;

/** The reason why some declarations are XTSE3430, or "streamable". */
function verdict(declarations: string, options = {}): string {
  const compilation = new Compilation({ streamingFallback: false, ...options });
  compilation.tryCompile(stylesheet(declarations));
  const [error] = compilation.errors;
  if (error && error.code !== "XTSE3430") throw error;
  return error?.description ?? "streamable";
}

function check(wrap: (text: string) => string, accepted: string[], rejected: [string, RegExp][]) {
  for (const text of accepted) assertEquals(verdict(wrap(text)), "streamable", text);
  for (const [text, reason] of rejected) assertMatch(verdict(wrap(text)), reason, `${text}: ${verdict(wrap(text))}`);
}

const TWICE = /both .* read the streamed input/;
const KEPT = /kept, reordered or handed/;
const NESTED = /inside one another/;
const REPEATED = /more than once/;
const ANCESTOR = /only the start tag/;
const PREDICATE = /a predicate must not read/;

Deno.test("expressions follow the general rules, and those of paths", () => {
  check((select) => rule(value(select)), [
    "b/c",
    "@x + count(b)",
    "name(..), ancestor::*[last()]/@x/string()",
    "b[@x = current()/@x][2]",
    "text()[. = 'x']",
    "if (@x) then b else c",
    "count(b | c/d)",
    "sum(.//b/c) + @x",
    "outermost(.//b)/c",
    "head(descendant::b)/c[1]",
    "descendant::b[1]/c[1]",
    "b/copy-of()/c[d]/following-sibling::*[last()]",
    "for $b in b/string() return ($b, $b)",
    "some $b in b satisfies $b/@x",
    "map { 1: string(b), 2: string(c) }?1",
    "fold-left(b, 0, function($n, $b as xs:integer) { $n + $b })",
    "(function($s as xs:string) { $s })(b)",
    "has-children(), position(), . instance of element(a)",
  ], [
    ["b + c", TWICE],
    ["string(.) || b", TWICE],
    ["count((.., b))", /both .* need the streamed input/],
    ["following-sibling::b", /following-sibling axis/],
    ["..", ANCESTOR],
    ["../b", ANCESTOR],
    ["//b", ANCESTOR],
    ["b[c]", PREDICATE],
    ["b[. = 1]", PREDICATE],
    ["b[current()/c]", ANCESTOR],
    ["b[last()]", /last\(\) needs/],
    [".//b/c[1]", NESTED],
    ["count(.. | b)", /cannot be merged/],
    ["count(if (@x) then .. else b)", /one goes up/],
    ["let $b := b return $b", KEPT],
    ["for $b in b return 1", KEPT],
    ["some $b in b satisfies $b = 1", ANCESTOR],
    ["for $i in 1 to 2 return string(b)", REPEATED],
    ["reverse(b)", KEPT],
    ["id('x')", KEPT],
    ["map { 1: b }?1", KEPT],
    ["(function($n) { 1 })(b)", KEPT],
    ["name#0()", /would keep the streamed context node/],
    ["current-group()", /outside the xsl:for-each-group/],
  ]);
});

Deno.test("instructions follow their own rules", () => {
  const each = (select: string, body: string) => `<xsl:for-each select="${select}">${body}</xsl:for-each>`;
  const groups = (how: string, body: string) => `<xsl:for-each-group select="b" ${how}>${body}</xsl:for-each-group>`;
  const copies = `<xsl:copy-of select="current-group()"/>`;
  const around = (body: string) =>
    `${rule(body)}<xsl:mode name="plain"/><xsl:template name="needs"/>
    <xsl:template name="free"><xsl:context-item use="absent"/><xsl:param name="p" as="xs:string?"/></xsl:template>
    <xsl:attribute-set name="plain"/><xsl:attribute-set name="declared" streamable="yes"/>`;
  check(around, [
    `<xsl:copy><xsl:copy-of select="@*"/><xsl:apply-templates/></xsl:copy>`,
    each("b", value("c")),
    each(".//b", value("@x")),
    each("b/copy-of()", `<xsl:sort select="c"/>${value("c, d")}`),
    `<xsl:fork><xsl:sequence select="string(b)"/><xsl:sequence>${value("c")}</xsl:sequence></xsl:fork>`,
    groups(`group-adjacent="@x"`, `<g k="{@x}">${copies}</g>`),
    groups(`group-starting-with="b[@x]"`, copies),
    `<xsl:fork>${groups(`group-by="@x"`, copies)}</xsl:fork>`,
    `<xsl:iterate select="b"><xsl:param name="n" select="0"/>
      <xsl:next-iteration><xsl:with-param name="n" select="$n + c"/></xsl:next-iteration></xsl:iterate>`,
    `<xsl:try>${value("b")}<xsl:catch>${value("@x")}</xsl:catch></xsl:try>`,
    `<xsl:variable name="v" as="xs:string" select="b"/>${value("$v, $v")}`,
    `<xsl:map><xsl:map-entry key="1" select="string(b)"/><xsl:map-entry key="2" select="string(c)"/></xsl:map>`,
    `<xsl:call-template name="free"><xsl:with-param name="p" select="b"/></xsl:call-template>`,
    `<xsl:apply-templates select="copy-of(b)" mode="plain"/>`,
    `<xsl:where-populated><x xsl:use-attribute-sets="declared"><xsl:next-match/></x></xsl:where-populated>`,
    `<xsl:number value="b"/>`,
  ], [
    [`${value("b")}<xsl:apply-templates/>`, TWICE],
    [`<xsl:if test="b">${value("c")}</xsl:if>`, TWICE],
    [`<xsl:try>${value("b")}<xsl:catch>${value("c")}</xsl:catch></xsl:try>`, TWICE],
    [`<xsl:sequence select="b"/>`, /result of a template rule must not hold/],
    [`<xsl:variable name="v" select="b"/>`, KEPT],
    [`<xsl:param name="p" select="string(b)"/>`, /default of the parameter \$p/],
    [each(".//b", value(".")), NESTED],
    [each("b", `<xsl:sort select="@x"/>`), /sorted must not hold/],
    [`<xsl:apply-templates select=".//b"/>`, NESTED],
    [`<xsl:apply-templates select=".."/>`, /templates to ancestors/],
    [`<xsl:apply-templates mode="plain"/>`, /mode plain, which is not declared/],
    [`<xsl:call-template name="needs"/>`, /template needs gets the streamed context node/],
    [`<xsl:fork><xsl:sequence select="b"/><xsl:sequence select="c"/></xsl:fork>`, /branch of xsl:fork/],
    [groups(`group-by="@x"`, copies), /Put xsl:for-each-group in xsl:fork/],
    [groups(`group-adjacent="c"`, ""), /group-adjacent key must not read/],
    [groups(`group-ending-with="b[c]"`, ""), PREDICATE],
    [groups(`group-adjacent="@x"`, copies + copies), TWICE],
    [groups(`group-adjacent="@x"`, each("1 to 2", copies)), REPEATED],
    [`<xsl:iterate select="b"><xsl:param name="p" select="."/></xsl:iterate>`, /parameter \$p of xsl:iterate/],
    [
      `<xsl:merge><xsl:merge-source select="b"><xsl:merge-key select="@x"/></xsl:merge-source><xsl:merge-action/></xsl:merge>`,
      /input of xsl:merge/,
    ],
    [`<x xsl:use-attribute-sets="plain"/>`, /attribute set plain is not declared/],
    [`<xsl:number/>`, /xsl:number counts/],
    [`<xsl:evaluate xpath="'1'" context-item="."/>`, KEPT],
    [`<xsl:value-of select="1" version="1.0"/>`, /XSLT 1.0 behaviour/],
  ]);
});

Deno.test("the pattern of a rule must be motionless", () => {
  check((match) => rule("", match), ["/", "/a//b", "a[@x]/b", "text()[. = 'x']", "a[ancestor::b/@x = current()/@x]"], [
    ["a[b]", PREDICATE],
    ["a[. = 1]/@x", PREDICATE],
    ["a[1]", /position among siblings/],
    ["a[position() > 1]", /position among siblings/],
    ["a[data(@x)]", /position among siblings/],
    ["id('x')", /needs the whole document/],
  ]);
  assertMatch(verdict(`${MODE}<xsl:template match="a[b]" mode="#all"/>`), PREDICATE);
});

Deno.test("a source document, a merge source and an attribute set are checked where they are declared streamable", () => {
  check(streamed, [value("count(//a)"), `<xsl:copy-of select="/a/b"/>`], [
    [value("count(//a) + count(//b)"), TWICE],
    [`<xsl:sequence select="//a"/>`, /result of xsl:source-document must not hold/],
  ]);
  check(
    (attributes) =>
      `<xsl:template name="t"><xsl:merge><xsl:merge-source for-each-source="'s.xml'" streamable="yes" ${attributes}>
        <xsl:merge-key select="c"/></xsl:merge-source><xsl:merge-action/></xsl:merge></xsl:template>`,
    [`select="a/b"`],
    [[`select="//b"`, NESTED], [`select="a/b" sort-before-merge="yes"`, /sort-before-merge/]],
  );
  check(
    (select) =>
      `<xsl:attribute-set name="s" streamable="yes"><xsl:attribute name="x" select="${select}"/></xsl:attribute-set>`,
    ["../@x"],
    [["b", /attribute set must not read/]],
  );
});

const accumulator = (attributes: string, streamable = "yes") =>
  `<xsl:accumulator name="n" initial-value="0" streamable="${streamable}"><xsl:accumulator-rule ${attributes}/></xsl:accumulator>`;

Deno.test("an accumulator is motionless, and its last value comes after the content", () => {
  check(accumulator, [`match="a" select="$value + @x"`, `match="text()" select="string()"`], [
    [`match="a" select="string()"`, /accumulator must not read/],
    [`match="a" select="@x"`, /accumulator must not hold/],
    [`match="a[b]" select="1"`, PREDICATE],
    [`match="a" select="accumulator-after('n')"`, /end of the context node/],
  ]);
  const after = value("accumulator-after('n')");
  check(
    (body) => rule(body) + accumulator(`match="a" select="1"`),
    [`${value("accumulator-before('n')")}<xsl:apply-templates/>${after}${after}`, after + after],
    [[`${after}<xsl:apply-templates/>`, TWICE], [value("b/accumulator-after('n')"), /end of the context node/]],
  );
});

Deno.test("a function keeps to its category, and a call to the category's rules", () => {
  const declare = (category: string, select: string, type = "node()") =>
    `<xsl:function name="f:${category}" streamability="${category}"><xsl:param name="n" as="${type}"/>
      <xsl:sequence select="${select}"/></xsl:function>`;
  const bodies = {
    "absorbing": ["string($n/b)", "$n/b"],
    "inspection": ["name($n) || $n/@x", "string($n)"],
    "filter": ["$n[@x]", "$n/b"],
    "shallow-descent": ["$n/b", "$n//b"],
    "deep-descent": ["$n//b", "$n/.."],
    "ascent": ["$n/..", "$n/b"],
  };
  for (const [category, [good, bad]] of Object.entries(bodies)) {
    check((select) => declare(category, select), [good], [[bad, /The function f:.* is not streamable/]]);
  }
  assertMatch(verdict(declare("inspection", "count($n)", "node()*")), /at most one node/);
  assertMatch(verdict(declare("absorbing", "(1 to 2) ! string($n)")), ANCESTOR);
  assertMatch(verdict(declare("absorbing", "count($n) + count($n)", "node()*")), TWICE);
  assertMatch(verdict(declare("inspection", "function() { name($n) }")), /function item would keep/);
  const all = Object.entries(bodies).map(([category, [good]]) => declare(category, good)).join("");
  check(
    (select) => all + rule(value(select)),
    ["f:absorbing(.)", "f:inspection(..) || b", "f:filter(.)/b", "f:shallow-descent(.)/c", "f:ascent(.)/@x"],
    [
      ["f:absorbing(.) || b", TWICE],
      ["f:absorbing(.//b)", NESTED],
      ["f:deep-descent(.)/c", NESTED],
      ["f:shallow-descent(..)", ANCESTOR],
      ["f:ascent(.)", ANCESTOR],
    ],
  );
});

/** The warnings of a compilation, and whether its unnamed mode is left streamable. */
function fallback(declarations: string, options = {}) {
  const compilation = new Compilation(options);
  const { compiled } = compilation.compile(stylesheet(declarations)).executable;
  const { streamable } = compiled.initialModes.get(UNNAMED_MODE.key)!.implementation.properties;
  return { streamable, warnings: compilation.warnings };
}

Deno.test("by default, what is not streamable gets a located warning with the reason, and runs in memory", () => {
  assertEquals(fallback(rule(value("b"))), { streamable: true, warnings: [] });
  const declarations = rule(`\n<out>\n${value("b + c")}</out>`);
  for (const lazy of [false, true]) {
    const { streamable, warnings: [warning, other] } = fallback(declarations, { lazy });
    assertEquals([streamable, warning.line, other], [false, 3, undefined]);
    assertMatch(warning.code, /}streaming$/);
    assertStringIncludes(
      warning.description,
      `The template match="a" is not streamable: in xsl:value-of on line 3, both "child::b" (line 3) and "child::c" (line 3)`,
    );
  }
  assertEquals(runXslt(declarations, "<a><b>1</b><c>2</c></a>").output, "<out>3</out>");
});

Deno.test("a flag is cleared along with all that it relies on, in whatever order they are declared", () => {
  const faulty = [
    [
      `<xsl:mode name="m" streamable="yes"/><xsl:template match="a" mode="m">${value("..")}</xsl:template>`,
      rule(`<xsl:apply-templates mode="m"/>`),
    ],
    [
      `<xsl:function name="f:f" streamability="inspection"><xsl:param name="n" as="node()"/>${
        value("$n")
      }</xsl:function>`,
      rule(value("f:f(.)")),
    ],
    [
      `<xsl:attribute-set name="s" streamable="yes"><xsl:attribute name="x" select="b"/></xsl:attribute-set>`,
      rule(`<x xsl:use-attribute-sets="s"/>`),
    ],
    [accumulator(`match="a[b]" select="1"`), `<xsl:mode streamable="yes" use-accumulators="n"/>`],
    [accumulator(`match="a" select="1"`, "no"), `<xsl:mode streamable="yes" use-accumulators="#all"/>`],
  ];
  for (const [a, b] of faulty) {
    for (const { streamable, warnings } of [fallback(a + b), fallback(b + a)]) {
      assertEquals([streamable, warnings.length], [false, 1], a);
    }
  }
  const explained = compile(stylesheet(streamed("<xsl:apply-templates/>") + rule(value("..")))).explain();
  assertStringIncludes(explained, "xsl:source-document (line 1) runs in memory");
});

Deno.test("what the rules pass but could reach anywhere runs in memory, with a warning and no error", () => {
  const expressions = { ForEach: class Watching extends ForEach {} };
  for (
    const { streamable, warnings } of [
      fallback(rule(value("function-lookup(xs:QName('fn:path'), 0)()")), { streamingFallback: false }),
      fallback(rule(`<xsl:for-each select="b">x</xsl:for-each>`), { streamingFallback: false, expressions }),
    ]
  ) assertEquals([streamable, warnings.length], [false, 1]);
});

Deno.test("an override must be as streamable as what it overrides", () => {
  const library = () =>
    compile(`<xsl:package name="p" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f">
      <xsl:mode name="m" visibility="public" streamable="yes"/>
      <xsl:function name="f:f" visibility="public" streamability="absorbing"><xsl:param name="n"/>1</xsl:function></xsl:package>`);
  const using = (override: string) =>
    verdict(`<xsl:use-package name="p"><xsl:override>${override}</xsl:override></xsl:use-package>`, {
      packages: [library()],
    });
  assertEquals(
    using(`<xsl:function name="f:f" streamability="absorbing"><xsl:param name="n"/>2</xsl:function>`),
    "streamable",
  );
  assertMatch(using(`<xsl:function name="f:f"><xsl:param name="n"/>2</xsl:function>`), /must have the streamability/);
  assertMatch(using(`<xsl:template match="a" mode="m">${value("..")}</xsl:template>`), ANCESTOR);
});

Deno.test("explain shows posture and sweep, and whether a large source is streamed", () => {
  const explain = (declarations: string) => compile(stylesheet(declarations)).explain();
  assertStringIncludes(
    explain(rule(`\n<out>\n${value("@x")}\n<xsl:apply-templates/></out>`)),
    `Declared streamable:
  template match="a" (line 1): grounded, consuming
    <out> (line 2): grounded, consuming
      xsl:value-of (line 3): grounded, motionless
      xsl:apply-templates (line 4): grounded, consuming
The unnamed mode is guaranteed streamable.
`,
  );
  assertStringIncludes(
    explain(`${MODE}<xsl:variable name="v" select="/a/@b"/>`),
    "guaranteed streamable, but the source is read whole for the global variable $v (line 1).",
  );
  assertStringIncludes(explain(rule(value(".."))), `template match="a" (line 1): roaming, free-ranging`);
  assertStringIncludes(
    explain(`<xsl:template match="a">${value("b, c")}</xsl:template>`),
    "A large source is streamed.",
  );
  assertStringIncludes(
    explain(`<xsl:template match="a">\n${value("following::b")}</xsl:template>`),
    "A large source is not streamed, because the stylesheet goes along the following axis (line 2).",
  );
});

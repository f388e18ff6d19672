/** No run fails, or gives another result, because its source is large enough to be streamed or projected. */
import { assert, assertEquals } from "@std/assert";
import { compile, transformAsync, transformStream } from "../../mod.ts";
import { orErrorCode } from "../error_code.ts";
import { stylesheet } from "../xslt_support.ts";

const LIMIT = "Q{urn:jute:errors}limit";
const TEXT = `<xsl:output method="text"/>`;

function rule(body: string, match = "r", declarations = "") {
  return compile(stylesheet(`<xsl:output omit-xml-declaration="yes"/>${declarations}
    <xsl:template match="${match}" expand-text="yes">${body}</xsl:template>`));
}

Deno.test("a step to the root finds the document from a streamed node", () => {
  const source = "<r><a/><a/></r>";
  for (const [select, match] of [["a/(/)", "r"], ["r/a/(/)", "/"], ["(/) | a/x", "r"], ["(/) | r/x/(/)", "/"]]) {
    assertEquals(rule(`{count(${select})}`, match).transform(source, { streamWindow: 0 }).output, "1", select);
  }
});

Deno.test("accumulator-after can be called any number of times once a node has been streamed", () => {
  const declarations = `<xsl:mode streamable="yes" on-no-match="deep-skip" use-accumulators="#all"/>
    <xsl:accumulator name="n" initial-value="0" streamable="yes"><xsl:accumulator-rule match="a" select="$value + 1"/></xsl:accumulator>
    <xsl:accumulator name="k" initial-value="0" streamable="yes"><xsl:accumulator-rule match="a" select="$value + @k"/></xsl:accumulator>`;
  const after = {
    "accumulator-after('k') div accumulator-after('n')": "4",
    "if (accumulator-after('n')) then accumulator-after('k') else 0": "400",
    "accumulator-after('n') > 1 and accumulator-after('k') > 1": "true",
  };
  for (const [select, expected] of Object.entries(after)) {
    const sheet = rule(`<xsl:apply-templates/><m v="{${select}}"/>`, "/", declarations);
    assertEquals(
      sheet.transform(`<r>${`<a k="4"/>`.repeat(100)}</r>`, { streamWindow: 64 }).output,
      `<m v="${expected}"/>`,
    );
  }
});

Deno.test("several descendant steps test each ancestor once in a segment", () => {
  let tests = 0;
  const functions = {
    "Q{urn:f}no": { signature: "function(xs:string) as xs:boolean", pure: true, call: () => ++tests < 0 },
  };
  const text =
    `${TEXT}<xsl:template match="/"><xsl:value-of select="count(.//a[f:no(name())]//a//a//a)"/></xsl:template>`;
  const source = "<a>".repeat(20) + "<a/>".repeat(200) + "</a>".repeat(20);
  assertEquals(compile(stylesheet(text), { functions }).transform(source, { streamWindow: 500 }).output, "0");
  assert(tests > 0 && tests < 200, `${tests} tests`);
});

Deno.test("a pattern of xsl:number may call a function that waits", async () => {
  const sheet = rule(
    `<xsl:number count="a[f:counts(.)]" level="any" format="1 "/>`,
    "a[@k = 'end']",
    `<xsl:function name="f:counts"><xsl:param name="a"/><xsl:sequence select="f:is($a/@k, 'urn:kind')"/></xsl:function>
    <xsl:function name="f:is" visibility="public"><xsl:param name="k"/><xsl:param name="uri"/>
      <xsl:sequence select="$k = doc($uri)"/></xsl:function>`,
  );
  const source = `<r><a k="end"/><a k="side"/><a k="end"/></r>`;
  const resolver = () => Promise.resolve("<kind>end</kind>");
  assertEquals((await transformAsync(sheet, source, { resolver })).output, "1 2 ");
  assertEquals(await new Response(transformStream(sheet, source, { resolver })).text(), "1 2 ");
});

Deno.test("conditional content gives the same streamed as in memory", () => {
  const contents = [
    `<xsl:apply-templates/>`,
    `<xsl:apply-templates select="none"/>`,
    `<xsl:copy-of select="*"/>`,
    `<xsl:copy-of select="."/>`,
    `<xsl:sequence select="*/string()"/>`,
    `<xsl:sequence select="* ! ''"/>`,
    `<xsl:for-each select="*"><xsl:sequence select="1"/><xsl:value-of select="."/></xsl:for-each>`,
    `<xsl:for-each select="*"><xsl:attribute name="{name()}" select="."/></xsl:for-each>`,
    `<xsl:for-each select="*"><xsl:comment select="."/><e k="1" xmlns:p="urn:p">{.}</e></xsl:for-each>`,
    `<xsl:for-each select="*"><xsl:document><xsl:if test="@k"><e/></xsl:if></xsl:document></xsl:for-each>`,
    `<e k="1"><xsl:copy-of select="none"/></e>`,
    `<xsl:try><e><xsl:copy-of select="*"/>{error()}</e><xsl:catch/></xsl:try>`,
    `<xsl:for-each select="*"><xsl:value-of select="." disable-output-escaping="yes"/></xsl:for-each>`,
  ];
  const forms = [
    `<xsl:where-populated>#</xsl:where-populated>`,
    `#<xsl:on-empty>none</xsl:on-empty>`,
    `<xsl:on-non-empty><xsl:attribute name="n"/></xsl:on-non-empty>#<xsl:on-non-empty select="0"/>`,
    `<xsl:variable name="v" as="item()*"><xsl:where-populated>#</xsl:where-populated></xsl:variable>{count($v)}`,
  ];
  for (const body of forms.flatMap((form) => contents.map((content) => form.replace("#", content)))) {
    const sheet = rule(`<out>${body}</out>`);
    assert(sheet.explain().includes("A large source is streamed") || body.includes("$v"), body);
    for (const source of [`<r><a/><b k="1">&lt;1</b><c/></r>`, "<r><a/><c/></r>"]) {
      const [streamed, whole] = [0, undefined].map((streamWindow) =>
        orErrorCode(() => sheet.transform(source, { streamWindow }).output)
      );
      assertEquals(streamed, whole, `${body} on ${source}`);
    }
  }
});

Deno.test("limits.sourceBytes bounds CDATA sections, open start tags, groups and selections", () => {
  const text = "0123456789".repeat(1000);
  const outcome = (sheet, start: string, piece: string, end: string) =>
    orErrorCode(() =>
      sheet.transform([start, ...Array(40).fill(piece), end].values(), { limits: { sourceBytes: 100_000 } }) && "done"
    );
  const skipping = rule("", "none", `<xsl:mode streamable="yes" on-no-match="shallow-skip"/>`);
  const records = (body: string) => outcome(rule(body), "<r>", `<a>${text}</a>`, "</r>");
  assertEquals(outcome(skipping, "<r>", `<a>${text}</a>`, "</r>"), "done");
  assertEquals(outcome(skipping, "<r>", `<![CDATA[${text}]]>`, "</r>"), LIMIT);
  assertEquals(outcome(skipping, "", `<a k="${text}">`, "</a>".repeat(40)), LIMIT);
  assertEquals(
    records(`<xsl:for-each-group select="a" group-adjacent="position()">{count(current-group())}</xsl:for-each-group>`),
    "done",
  );
  assertEquals(
    records(`<xsl:for-each-group select="a" group-adjacent="1">{count(current-group())}</xsl:for-each-group>`),
    LIMIT,
  );
  for (const select of ["reverse(a)", "a ! .", "a/(. | b)"]) {
    const sheet = rule(`<xsl:variable name="v" select="${select}"/>{count($v)}{$v[2]}`, "r[not(@skip)]");
    assertEquals(outcome(sheet, "<r>", `<a>${text}</a>`, "</r>"), LIMIT, select);
  }
});

const KEYED = `${TEXT}<xsl:key name="k" match="a" use="@k"/>`;

Deno.test("a projection goes by the outermost element that is there", () => {
  const sheet = rule(`{count(key('k', '1'))}`, "/r", KEYED);
  const source = (
    name: string,
  ) => [`<${name}><a k="1"/>`, ...Array(40).fill(`<b>${"x".repeat(10_000)}</b>`), `</${name}>`];
  const outcome = (name: string) =>
    orErrorCode(() => sheet.transform(source(name).values(), { limits: { sourceBytes: 100_000 } }).output);
  assertEquals([outcome("r"), outcome("other")], ["1", LIMIT]);
  assert(
    sheet.explain().endsWith("if the outermost element is r:\n  /r\n  /r/*+/a\n  /r/*+/a/@k\n  /r/a\n  /r/a/@k\n"),
    sheet.explain(),
  );
});

Deno.test("an external DTD may put the outermost element in a namespace", () => {
  const resolver = () => `<!ATTLIST r xmlns CDATA #FIXED "urn:r">`;
  const source = `<!DOCTYPE r SYSTEM "urn:dtd"><r><b>text</b></r>`;
  const sheet = rule(`{count(key('k', '1'))}`, "/r", KEYED);
  assertEquals(sheet.transform(source, { resolver, externalEntities: true, streamWindow: 0 }).output, "text");
});

Deno.test("a projection that keeps most of the source is given up", () => {
  const source = new TextEncoder().encode(`<r>${`<a><b>${"x".repeat(10_000)}</b></a>`.repeat(450)}</r>`);
  /** Only a whole tree gives a node's position in the path of an error. */
  const pathFor = (select: string) => {
    const sheet = rule(
      `{count(key('k', '1'))}{count(${select})}<xsl:apply-templates select="a[2]"/>`,
      "/r",
      `${KEYED}
      <xsl:template match="a"><xsl:sequence select="error()"/></xsl:template>`,
    );
    try {
      sheet.transform(source, { streamWindow: 65536 });
    } catch (error) {
      return error.calls[0].node;
    }
  };
  assertEquals([pathFor("a/b"), pathFor("a/string(b)")], ["/r/a", "/r/a[2]"]);
});

import { assertEquals, assertThrows } from "@std/assert";
import { compile } from "../../mod.ts";
import { runXslt } from "../xslt_support.ts";
import { module, outcome, rule, valueOf } from "./support.ts";

const SOURCE = "<r><a n='2'><a n='5'/></a><a n='3'/></r>";
const joined = (expression: string) => valueOf(`string-join(${expression}, '|')`, {}, SOURCE);
const later = (expression: string, dialect?: string) => valueOf(expression, { version: "3.0", dialect });

Deno.test("the dynamic module evaluates for each node, and sees local variables", () => {
  assertEquals(joined("dyn:map(//a, '@n * position()')"), "2|10|9");
  assertEquals(joined("dyn:map(r/a, '@n > 2') ! (name() || .)"), "exsl:boolean|exsl:booleantrue");
  assertEquals(
    joined("(dyn:sum(//a, '@n'), dyn:min(//a, '@n'), dyn:max(//a, '@n'), dyn:max(none, '1'))"),
    "10|2|5|NaN",
  );
  assertEquals(joined("dyn:closure(r, 'a')/@n"), "2|5|3");
  const local = `<xsl:variable name="v" select="10"/><xsl:value-of select="dyn:sum(//a, '@n * $v')"/>`;
  assertEquals(outcome(rule(local), {}, SOURCE), ["100"]);
});

Deno.test("the regular expressions of EXSLT are JavaScript's", () => {
  assertEquals(joined("regexp:match('a1 b22', '(\\w)(\\d+)')"), "a1|a|1");
  assertEquals(joined("regexp:match('a1 b22', '\\d+', 'g')"), "1|22");
  assertEquals(joined("(regexp:test('A/', '^a\\/', 'i'), regexp:replace('a-a', '(a)', '', '[$1]'))"), "true|[a]-a");
});

Deno.test("dates are formatted and parsed by Java's patterns", () => {
  assertEquals(
    valueOf("date:format-date('2026-03-01T15:04:05+01:00', &quot;EEE d MMMM yy 'at' h:mm a Z&quot;)"),
    "Sun 1 March 26 at 3:04 PM +0100",
  );
  assertEquals(valueOf("date:format-date('soon', 'yyyy')"), "");
  const parsed = [["1 Mar 2026 3:04 PM", "d MMM yyyy h:mm a"], ["20260301", "yyyyMMdd"], ["03/01", "MM/dd"], [
    "31.02.2026",
    "dd.MM.yyyy",
  ]];
  assertEquals(parsed.map(([text, pattern]) => valueOf(`date:parse-date('${text}', '${pattern}')`)), [
    "2026-03-01T15:04:00",
    "2026-03-01",
    "--03-01",
    "",
  ]);
});

Deno.test("a seed fixes a random sequence", () => {
  const numbers = joined("random:random-sequence(50, 7)");
  assertEquals(joined("random:random-sequence(50, 7)"), numbers);
  assertEquals(new Set(numbers.split("|").filter((number) => +number >= 0 && +number < 1)).size, 50);
});

Deno.test("msxsl:node-set works, but is not said to be available", () => {
  assertEquals(
    joined("(count(msxsl:node-set(/)), function-available('msxsl:node-set'), count(xalan:nodeset(/)))"),
    "1|false|1",
  );
});

Deno.test("redirect:write writes as xsl:output says, and can append", () => {
  const writes =
    `<redirect:write file="a">1</redirect:write><redirect:write select="'a'" append="true">&lt;</redirect:write>`;
  const { documents } = runXslt(module(`<xsl:output method="text"/>${rule(writes)}`), "<doc/>");
  assertEquals(documents.get("file:///test/out/a").output, "1<");
});

Deno.test("a Java or script extension points to the option functions", () => {
  const call = (uri: string, script = "") => () =>
    compile(module(`${script}<xsl:template match="/" xmlns:e="${uri}"><xsl:value-of select="e:f()"/></xsl:template>`))
      .transform("<a/>");
  assertThrows(call("java:java.util.Date"), Error, `"Q{java:java.util.Date}f" in the option "functions"`);
  assertThrows(call("urn:e", `<msxsl:script xmlns:e="urn:e" implements-prefix="e"/>`), Error, `the option "functions"`);
});

Deno.test("Saxon's attributes of xsl:output are heeded, but not in the standard dialect", () => {
  const declarations = `<xsl:output indent="yes" saxon:indent-spaces="1" saxon:suppress-indentation="b"/>${
    rule("<a><b><c/></b></a>")
  }`;
  assertEquals(outcome(declarations), ["<a>\n <b><c/></b>\n</a>\n"]);
  assertEquals(outcome(declarations, { dialect: "standard" }), ["<a>\n   <b>\n      <c/>\n   </b>\n</a>\n"]);
  assertEquals(
    outcome(`<xsl:output method="saxon:xhtml"/>${rule(`<br xmlns="http://www.w3.org/1999/xhtml"/>`)}`)[0].includes(
      " />",
    ),
    true,
  );
});

Deno.test("Saxon's collation URIs name collations", () => {
  const compare = (a: string, b: string, query: string) =>
    later(`compare('${a}', '${b}', 'http://saxon.sf.net/collation?${query}')`);
  assertEquals([
    compare("a", "A", "ignore-case=yes"),
    compare("a10", "a9", "alphanumeric=yes"),
    compare("a", "b", "class=x"),
  ], ["0", "1", "FOCH0002"]);
});

Deno.test("the flag ;j allows word boundaries and look-around", () => {
  assertEquals(later("matches('a', '(?i)A', ';j')"), "true");
  assertEquals(later("replace('an éan an', '\\ban\\b(?!$)', '-', ';j')"), "- éan an");
  assertEquals([
    later("matches('aB', '(?<=a)b', 'i;j')"),
    later("matches('a', '\\ba')"),
    later("matches('a', 'a', 'j')"),
  ], ["true", "FORX0002", "FORX0001"]);
});

Deno.test("the standard dialect gives the former JSON numbers, months and grouping keys", () => {
  const both = (expression: string) => [later(expression), later(expression, "standard")];
  assertEquals(both("serialize(2.5e6, map { 'method': 'json' })"), ["2500000", "2.5E6"]);
  const date = (picture: string) =>
    `format-date(Q{http://www.w3.org/2001/XMLSchema}date('2026-02-01'), '${picture}', 'pl', (), ())`;
  assertEquals([...both(date("[D1o] [Mn]")), later(date("[Mn]"))], ["1 lutego", "1 luty", "luty"]);
  const group = rule(
    `<xsl:for-each-group select="//a" group-by="@n"><xsl:value-of select="current-grouping-key() + 1"/></xsl:for-each-group>`,
  );
  assertEquals([undefined, "standard"].map((dialect) => outcome(group, { version: "3.0", dialect }, SOURCE)[0]), [
    "364",
    "XPTY0004",
  ]);
});

Deno.test("Saxon's spelling of a local URI names the same document", () => {
  assertEquals(later("document-uri(/), doc(document-uri(/)) is /", "saxon"), "file:/test/source.xml true");
});

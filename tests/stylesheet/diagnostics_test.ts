/** Mistakes that authors commonly make, and what they are told. Each starts on line 3 of its stylesheet. */
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { XsltError } from "../../mod.ts";
import { runXslt } from "../xslt_support.ts";

const SOURCE = "<r><n>a</n><n>b</n></r>";
const inTemplate = (body: string, after = "") => `\n<xsl:template match="/">\n${body}\n</xsl:template>${after}`;
const atTop = (declaration: string) => `\n\n${declaration}`;
const valueOf = (xpath: string, after?: string) => inTemplate(`<xsl:value-of select="${xpath}"/>`, after);

const MISTAKES: [mistake: string, stylesheet: string, code: string, column: number, says: string][] = [
  ["a misspelt instruction", inTemplate(`<xsl:valueof select="a"/>`), "XTSE0010", 1, `Did you mean "value-of"?`],
  ["a misspelt attribute", inTemplate(`<xsl:value-of selct="a"/>`), "XTSE0090", 15, `Did you mean "select"?`],
  ["a misspelt required attribute", inTemplate(`<xsl:for-each selct="a"/>`), "XTSE0010", 1, `Is "selct" a misspelling`],
  ["a misspelt variable", valueOf("2 * $totl", `<xsl:param name="total"/>`), "XPST0008", 27, `Did you mean "total"?`],
  ["a misspelt function", valueOf("substring-befor(a, 'x')"), "XPST0017", 23, `Did you mean "substring-before"?`],
  [
    "a misspelt type",
    inTemplate(`<xsl:variable name="v" as="xs:strng"/>`),
    "XPST0051",
    28,
    `Did you mean "xs:string"?`,
  ],
  [
    "a misspelt template",
    inTemplate(`<xsl:call-template name="heder"/>`, `<xsl:template name="header"/>`),
    "XTSE0650",
    20,
    `Did you mean "header"?`,
  ],
  [
    "a misspelt key",
    valueOf("key('byid', 1)", `<xsl:key name="by-id" match="a" use="@id"/>`),
    "XTDE1260",
    23,
    `Did you mean "by-id"?`,
  ],
  ["too few arguments", valueOf("substring(a)"), "XPST0017", 23, "it takes 2 or 3"],
  ["an undeclared prefix", valueOf("a/db:title"), "XPST0081", 25, `The prefix "db" is not declared`],
  ["an unclosed call", valueOf("count(a"), "XPST0003", 30, `Expected "," or ")"`],
  ["an unclosed string", valueOf("'abc"), "XPST0003", 23, "never closed"],
  ["if without else", valueOf("if (a) then 1"), "XPST0003", 36, `Expected "else"`],
  ["a raw < in a test", inTemplate(`<xsl:if test="a < 1"/>`), "XTSE0165", 17, `Write "&lt;"`],
  ["an HTML entity", inTemplate(`<p>&nbsp;</p>`), "XTSE0165", 4, "&nbsp; is not declared"],
  ["an unclosed value template", inTemplate(`<a href="{@x"/>`), "XTSE0350", 10, `Write "{{"`],
  ["a lone closing brace", inTemplate(`<a style="x }"/>`), "XTSE0370", 13, `"}}"`],
  [
    "xsl:otherwise first",
    inTemplate(`<xsl:choose><xsl:otherwise/><xsl:when test="a"/></xsl:choose>`),
    "XTSE0010",
    13,
    "Expected xsl:when",
  ],
  ["a late xsl:param", inTemplate(`<a/><xsl:param name="p"/>`), "XTSE0010", 5, "not allowed at this position"],
  [
    "select with content",
    inTemplate(`<xsl:variable name="v" select="1">x</xsl:variable>`),
    "XTSE0620",
    1,
    "both a select attribute and content",
  ],
  ["a function without a prefix", atTop(`<xsl:function name="total"/>`), "XTSE0740", 1, "needs a namespace prefix"],
  ["a path as a pattern", atTop(`<xsl:template match="../a"/>`), "XTSE0340", 22, "cannot use the parent axis"],
  ["an attribute after text", inTemplate(`<p>text<xsl:attribute name="id"/></p>`), "XTDE0410", 8, "after the children"],
  [
    "several nodes for one string",
    valueOf("upper-case(//n)"),
    "XPTY0004",
    34,
    "must be of type xs:string?, but is a sequence of 2",
  ],
  ["arithmetic on a string", valueOf("string(//n[1]) + 1"), "XPTY0004", 38, `the xs:string "a"`],
  ["a bad date in the source", valueOf("xs:date(//n[1])"), "FORG0001", 23, `"a" to xs:date`],
  ["a bad regular expression", valueOf("replace(r, '(', '')"), "FORX0002", 23, `Expected ")"`],
];

for (const [mistake, text, code, column, says] of MISTAKES) {
  Deno.test(`${mistake} is ${code}, located and explained`, () => {
    const error = assertThrows(() => runXslt(text, SOURCE), XsltError);
    assertEquals([error.code, error.module, error.line, error.column], [code, "file:///test/main.xsl", 3, column]);
    assertStringIncludes(error.description, says);
  });
}

Deno.test("a dynamic error lists the templates and functions that led to it, with their nodes", () => {
  const text = `\n<xsl:template match="n[2]"><xsl:value-of select="f:f()"/></xsl:template>
    <xsl:function name="f:f"><xsl:sequence select="title"/></xsl:function>`;
  const { code, calls } = assertThrows(() => runXslt(text, SOURCE), XsltError);
  assertEquals(code, "XPDY0002");
  assertEquals(calls.map(({ name, line, node }) => [name, line, node]), [
    ["function f:f#0", 3, undefined],
    [`template match="n[2]"`, 2, "/r/n[2]"],
  ]);
});

Deno.test("an error can be logged as JSON", () => {
  const error = assertThrows(() => runXslt(valueOf("1 idiv 0"), SOURCE), XsltError);
  assertEquals(JSON.parse(JSON.stringify(error)).code, "FOAR0001");
});

import { assertEquals } from "@std/assert";
import { runXslt, xslt } from "../../xslt_support.ts";

const DOC =
  `<r id="r"><a id="1"><b id="2" k="x"/><b id="3"/><c id="4"><b id="5" k="x"/></c></a><a id="6"><b id="7"/></a></r>`;

/** The IDs of the elements that match, and the names of the attributes that do. */
function matching(pattern: string, declarations = "", source = DOC) {
  return xslt(
    `<xsl:template match="/">
      <xsl:variable name="found" as="xs:string*"><xsl:apply-templates select="//*, //@k" mode="m"/></xsl:variable>
      <xsl:value-of select="$found"/>
    </xsl:template>
    <xsl:mode name="m" on-no-match="deep-skip"/>
    <xsl:template match="${pattern}" mode="m"><xsl:sequence select="string((@id, name())[1])"/></xsl:template>
    ${declarations}`,
    source,
  );
}

function assertMatches(expected: Record<string, string>, declarations?: string) {
  for (const [pattern, ids] of Object.entries(expected)) assertEquals(matching(pattern, declarations), ids, pattern);
}

Deno.test("Steps match upward along each axis that a pattern may use", () => {
  assertMatches({
    "b": "2 3 5 7",
    "a/b": "2 3 7",
    "a//c/b": "5",
    "/r/a": "1 6",
    "/a": "",
    "//c": "4",
    "c//@k": "k",
    "b/@*": "k k",
    "a/descendant::b": "2 3 5 7",
    "c/descendant-or-self::*": "4 5",
    "*/self::c": "4",
    "document-node(element(r))/*": "r",
    "a/(b | c)": "2 3 4 7",
  });
});

Deno.test("A positional predicate counts the siblings that pass the earlier tests", () => {
  assertMatches({
    "b[1]": "2 5 7",
    "b[2]": "3",
    "b[last()]": "3 5 7",
    "b[not(@k)][1]": "3 7",
    "a/*[position() gt 1]": "3 4",
    "*[position() = last() - 1]": "1 3",
    "(b | c)[3]": "4",
    "r[1]": "r",
    "b[1.5]": "",
  });
});

Deno.test("A positional predicate on a longer selection counts from the origin", () => {
  assertMatches({ "a/descendant::b[3]": "5", "(a/b)[3]": "7", "(//b)[last()]": "7" });
});

Deno.test("Both sides of intersect and except select from the same origin", () => {
  assertMatches({
    "* except (a | b)": "r 4",
    "b intersect *[@k]": "2 5",
    "b except //c/b": "2 3 7",
    "a/(descendant::b except child::b)": "5",
  });
});

Deno.test("A pattern may start with a variable or a call", () => {
  const declarations = `<xsl:variable name="v" select="//a"/><xsl:key name="k" match="*" use="@k"/>`;
  assertMatches({ "$v": "1 6", "$v[2]/b": "7", "key('k', 'x')": "2 5", "root()/r": "r" }, declarations);
});

Deno.test("In a pattern, current() is the item being matched", () => {
  assertMatches({ "a[@id = current()/@id - 1]/b": "2 7" });
});

Deno.test("Steps match nodes that have no parent", () => {
  const sheet = `<xsl:template match="/">
      <xsl:variable name="nodes" as="node()*"><e/><xsl:attribute name="a"/></xsl:variable>
      <xsl:apply-templates select="$nodes"/>
    </xsl:template>
    <xsl:template match="e[1]">element </xsl:template><xsl:template match="@a[last()]">attribute</xsl:template>
    <xsl:template match="*/e" priority="9">wrong</xsl:template>`;
  assertEquals(xslt(sheet, "<doc/>"), "element attribute");
});

Deno.test("Namespace nodes can be matched", () => {
  const sheet = `<xsl:template match="/"><xsl:apply-templates select="*/namespace::*"/></xsl:template>
    <xsl:template match="doc/namespace::p"><xsl:value-of select="."/></xsl:template>`;
  assertEquals(xslt(sheet, `<doc xmlns:p="urn:p" xmlns:q="urn:q"/>`), "urn:p");
});

Deno.test("An error in a pattern means no match, with one warning", () => {
  const warnings: string[] = [];
  const sheet = `<xsl:template match="/"><xsl:apply-templates select="1, 'a', 'b', 7"/></xsl:template>
    <xsl:template match=".[. gt 5]">big</xsl:template>`;
  const onWarning = (warning: { code: string }) => warnings.push(warning.code);
  assertEquals(runXslt(sheet, "<doc/>", { onWarning }).output, "1abbig");
  assertEquals(warnings, ["Q{urn:jute:errors}pattern"]);
});

Deno.test("Type patterns need XSLT 4.0, and the narrowest wins", () => {
  const sheet =
    `<xsl:template match="/"><xsl:apply-templates select="1, 9, 1.5, map{'r': 1}, map{}, 'a'"/></xsl:template>
    <xsl:template match="~xs:integer[. gt 5]">B</xsl:template>
    <xsl:template match="~xs:integer">I</xsl:template>
    <xsl:template match="type(xs:decimal) | ~xs:string">D</xsl:template>
    <xsl:template match="record(r)">R</xsl:template>
    <xsl:template match="~map(*)">M</xsl:template>`;
  assertEquals(xslt(sheet, "<doc/>", { version: "4.0" }), "IBDRMD");
  assertEquals(xslt(sheet, "<doc/>"), "XTSE0340");
});

Deno.test("A typed element test ranks by how much of the name it gives", () => {
  const rules = ["f:a", "f:*", "*"].map((name) =>
    `<xsl:template match="element(${name}, xs:untyped)">${name};<xsl:next-match/></xsl:template>`
  );
  assertEquals(xslt(rules.join(""), `<a xmlns="urn:f"/>`, { version: "4.0" }), "f:a;f:*;*;");
});

Deno.test("An expression that is not a pattern is a static error", () => {
  for (
    const pattern of ["1", "a/..", "following::a", "a,b", "name()", "key('k', a)", "a/$v", "a |", ". | a", "root(.)"]
  ) {
    assertEquals(matching(pattern), "XTSE0340", pattern);
  }
  assertEquals(matching("a[current-group()]"), "XTSE1060");
  assertEquals(matching("p:a"), "XPST0081");
});

Deno.test("Positional patterns handle a hundred thousand siblings", () => {
  const source = `<r>${"<a/>".repeat(100_000)}</r>`;
  const sheet = `<xsl:template match="a[1] | a[last()] | a[position() mod 50000 = 25000]">x</xsl:template>`;
  assertEquals(xslt(sheet, source), "xxxx");
});

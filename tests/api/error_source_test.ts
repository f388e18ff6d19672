import { assertEquals, assertThrows } from "@std/assert";
import { compile, XsltError } from "../../mod.ts";
import { runXslt, stylesheet } from "../xslt_support.ts";

const SOURCE = `<a>\n<b n="1"/>\n  <b n="x"/></a>`;
const FAILS = `<xsl:value-of select="xs:integer(@n)"/>`;
const SECOND = { module: "file:///test/source.xml", line: 3, column: 3, path: "/a/b[2]" };

function sourceOf(body: string, options = {}) {
  const text = `<xsl:template match="a">${body}</xsl:template><xsl:template match="b">${FAILS}</xsl:template>`;
  return assertThrows(() => runXslt(text, SOURCE, options), XsltError).source;
}

Deno.test("an error has the place of the source node that a template or a loop was processing", () => {
  assertEquals(sourceOf(`<xsl:apply-templates/>`), SECOND);
  assertEquals(sourceOf(`<xsl:for-each select="b">${FAILS}</xsl:for-each>`), SECOND);
  assertEquals(sourceOf(`<xsl:for-each-group select="b" group-by="@n">${FAILS}</xsl:for-each-group>`), SECOND);
  assertEquals(sourceOf(`<xsl:for-each-group select="b" group-by="xs:integer(@n)">.</xsl:for-each-group>`), SECOND);
  assertEquals(sourceOf(`<xsl:for-each select="b"><xsl:sort select="xs:integer(@n)"/>.</xsl:for-each>`), SECOND);
  assertEquals(sourceOf(`<xsl:iterate select="b">${FAILS}</xsl:iterate>`), SECOND);
  assertEquals(sourceOf(`<xsl:value-of select="b/xs:integer(@n)"/>`), SECOND);
});

Deno.test("an error in a loaded document names that document", () => {
  const body = `<xsl:for-each select="doc('other.xml')//b">${FAILS}</xsl:for-each>`;
  assertEquals(sourceOf(body, { files: { "other.xml": SOURCE } }), { ...SECOND, module: "file:///test/other.xml" });
});

Deno.test("a node of a temporary tree gives way to the source node around it", () => {
  const body = `<xsl:variable name="v"><b n="x"/></xsl:variable><xsl:apply-templates select="$v/b"/>`;
  assertEquals(sourceOf(body), { ...SECOND, line: 1, column: 1, path: "/a" });
});

Deno.test("the place is right after the caller has reused the source's bytes", () => {
  const bytes = new TextEncoder().encode(SOURCE);
  const sheet = compile(stylesheet(`<xsl:template match="b">${FAILS}</xsl:template>`));
  const error = assertThrows(() => sheet.transform(bytes), XsltError);
  bytes.fill(10);
  assertEquals(error.source.line, 3);
});

Deno.test("warning-on-no-match has the place of the node", () => {
  const lines = [];
  const text =
    `<xsl:mode warning-on-no-match="yes"/><xsl:template match="/"><xsl:apply-templates select="a/b"/></xsl:template>`;
  runXslt(text, SOURCE, { onWarning: ({ source }) => lines.push(source.line) });
  assertEquals(lines, [2, 3]);
});

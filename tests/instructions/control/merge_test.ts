import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

const source = (attributes: string, key = "") =>
  `<xsl:merge-source ${attributes}><xsl:merge-key select="." ${key}/></xsl:merge-source>`;
const merge = (sources: string[], action = "[{current-merge-group()}]", options = {}) =>
  instructions(
    `<xsl:merge expand-text="yes">${sources.join("")}<xsl:merge-action>${action}</xsl:merge-action></xsl:merge>`,
    "<doc/>",
    options,
  );

Deno.test("items with equal keys form a group, by source", () => {
  const sources = [source(`name="a" select="1, 3, 3"`), source(`name="b" select="2, 3"`)];
  assertEquals(merge(sources), "[1][2][3 3 3]");
  assertEquals(
    merge(sources, "[{position()}/{last()} {current-merge-key()}:{current-merge-group('b')}]"),
    "[1/3 1:][2/3 2:2][3/3 3:3]",
  );
  assertEquals(merge(sources, "{current-merge-group('c')}"), "XTDE3490");
});

Deno.test("a source has an input for each anchor item or document", () => {
  assertEquals(merge([source(`for-each-item="2, 1" select=". to 3"`)]), "[1][2 2][3 3]");
  const files = { "a.xml": "<r><i>a</i><i>c</i></r>", "b.xml": "<r><i>b</i></r>" };
  assertEquals(merge([source(`for-each-source="'a.xml', 'b.xml'" select="//i"`)], undefined, { files }), "[a][b][c]");
});

Deno.test("an input must be in order, unless it is to be sorted first", () => {
  assertEquals(merge([source(`select="2, 1"`)]), "XTDE2220");
  assertEquals(merge([source(`select="2, 1" sort-before-merge="yes"`)]), "[1][2]");
  assertEquals(merge([source(`select="2, 1"`, `order="descending"`)]), "[2][1]");
});

Deno.test("the keys of the sources must agree", () => {
  assertEquals(merge([source(`select="1"`), source(`select="1"`, `order="descending"`)]), "XTDE2210");
  assertEquals(merge([source(`select="1"`), source(`select="'a'"`)]), "XTTE2230");
});

Deno.test("there is no merge group outside the action", () => {
  assertEquals(instructions(`<xsl:sequence select="current-merge-group()"/>`), "XTDE3480");
  assertEquals(instructions(`<xsl:sequence select="current-merge-key()"/>`), "XTDE3510");
});

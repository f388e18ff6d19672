import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { compile } from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

/** Start tags as the serializer spells them, and as it does not. */
const START_TAGS = ["a", "a", 'b k="1"', 'b k="x" l="é>"', "a ", "b k='1'", 'b\nk="1"', 'b k=""', 'b k="&lt;"'];
const DECLARING = ['a xmlns=""', 'a xmlns="u"', 'p:a xmlns:p="v" p:k="1"', "p:a", 'c p:k="1"', "c"];
const LEAVES = [
  "text",
  "\n  ",
  "a > b",
  "&amp;",
  "é\u2028",
  "<!--c-->",
  "<?p?>",
  "<![CDATA[x]]>",
  "<a/>",
  "<a />",
  "<c/>",
];

const { element } = fc.letrec((tie) => ({
  element: fc.tuple(
    fc.constantFrom(...START_TAGS, ...START_TAGS, ...DECLARING),
    fc.array(tie("node"), { maxLength: 6 }),
  )
    .map(([tag, content]) => `<${tag}>${content.join("")}</${tag.split(/\s/)[0]}>`),
  node: fc.oneof({ maxDepth: 4 }, fc.constantFrom(...LEAVES, "t", " ", "u"), tie("element")),
}));

const RULES = [
  '<xsl:template match="/"><o xmlns="w"><xsl:copy-of select="."/></o></xsl:template>',
  '<xsl:mode on-no-match="shallow-copy"/>',
  `<xsl:mode on-no-match="shallow-copy"/>
  <xsl:template match="c"><x><xsl:value-of select="position(), last()"/></x></xsl:template>
  <xsl:template match="@l"><xsl:namespace name="q">w</xsl:namespace></xsl:template>`,
  '<xsl:mode on-no-match="shallow-copy"/><xsl:strip-space elements="a"/><xsl:template match="comment()"/>',
];

Deno.test("stretches that are copied from the source are what the serializer writes node by node", () => {
  const sheets = RULES.map((rules) => compile(stylesheet(rules)));
  fc.assert(
    fc.property(fc.array(element, { minLength: 1, maxLength: 4 }), (elements) => {
      const source = `<r xmlns:p="p">${elements.join("\n")}</r>`;
      // A document that declares an entity is never copied in stretches.
      const withEntity = `<!DOCTYPE r [<!ENTITY e "">]>${source}`;
      for (const sheet of sheets) {
        const expected = sheet.transform(withEntity).output;
        assertEquals(sheet.transform(source).output, expected);
        assertEquals(sheet.transform(source, { streamWindow: 64 }).output, expected);
      }
    }),
    { seed: 5, numRuns: 150 },
  );
});

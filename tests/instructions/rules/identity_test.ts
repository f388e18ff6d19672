/** What an identity rule leaves unchanged is copied at once, with the result that applying the rules would give. */
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { xslt } from "../../xslt_support.ts";

const RECURSE = `<xsl:apply-templates select="@*|node()"/>`;
const rule = (body: string, match = "@*|node()") => `<xsl:template match="${match}">${body}</xsl:template>`;
const IDENTITY = rule(`<xsl:copy>${RECURSE}</xsl:copy>`);
const BUILT_IN = `<xsl:mode on-no-match="shallow-copy"/>`;
/** For each of those, a rule with the same meaning that is not recognised, and so is applied to every node. */
const STEPWISE = [
  [IDENTITY, rule(`<xsl:copy><xsl:if test="position() le last()">${RECURSE}</xsl:if></xsl:copy>`)],
  [BUILT_IN, rule(`<xsl:copy><xsl:apply-templates select="@*"/><xsl:apply-templates/></xsl:copy>`)],
  [
    rule(`<xsl:copy><xsl:copy-of select="@*"/><xsl:apply-templates/></xsl:copy>`, "*"),
    rule(`<xsl:copy><xsl:copy-of select="@*[position() le last()]"/><xsl:apply-templates/></xsl:copy>`, "*"),
  ],
  ...["copy-of", "value-of"].map((instruction) =>
    [".", ".[position() le last()]"].map((text) => IDENTITY + rule(`<xsl:${instruction} select="${text}"/>`, "text()"))
  ),
];

const CHANGES = [
  "",
  rule("", "b"),
  rule(`<n at="{position()}/{last()}">${RECURSE}</n>`, "c[@y]"),
  rule(`<xsl:attribute name="z" select="position()"/>`, "b/@x"),
  rule("T", "c/text()"),
  rule("", "comment()"),
  rule(`<w xmlns="urn:w" xmlns:q="urn:q"><xsl:apply-templates/></w>`, "/*"),
  rule(`<xsl:variable name="v" as="node()*"><xsl:apply-templates/></xsl:variable><xsl:copy-of select="$v"/>`, "c"),
].map((change) => change.replace("match=", `priority="1" match=`));

const { element } = fc.letrec((tie) => ({
  element: fc.tuple(
    fc.constantFrom("a", "a", "b", "c", "p:a"),
    fc.subarray([` x="1"`, ` y="&lt;"`, ` p:x="2"`]),
    fc.constantFrom("", "", "", "", ` xmlns="urn:d"`, ` xmlns=""`, ` xmlns:p="urn:other"`),
    fc.array(fc.oneof({ maxDepth: 4 }, fc.constantFrom("t", "&amp;", "<!--c-->", "<?i?>"), tie("element")), {
      maxLength: 4,
    }),
  ).map(([name, attributes, scope, content]) => `<${name}${attributes.join("")}${scope}>${content.join("")}</${name}>`),
}));

Deno.test("an identity rule and the built-in one give what a copy node by node gives", () => {
  const property = fc.property(element, fc.constantFrom(...CHANGES), (content, change) => {
    const source = `<r xmlns:p="urn:p"><a>${content}</a></r>`;
    for (const [quick, stepwise] of STEPWISE) {
      const expected = xslt(stepwise + change, source);
      assertEquals(expected[0], "<");
      assertEquals(xslt(quick + change, source), expected);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

Deno.test("a rule that is almost an identity rule is applied to each node", () => {
  const source = `<r><a xmlns:p="urn:p"><b x="1"><c>t</c></b></a></r>`;
  const copy = (attributes: string, content: string) => rule(`<xsl:copy ${attributes}>${content}</xsl:copy>`);
  assertEquals(xslt(copy(`copy-namespaces="no"`, RECURSE), source), `<r><a><b x="1"><c>t</c></b></a></r>`);
  assertEquals(xslt(copy("", `<xsl:apply-templates/>`), source), `<r><a xmlns:p="urn:p"><b><c>t</c></b></a></r>`);
  const set = `<xsl:attribute-set name="s"><xsl:attribute name="k"/></xsl:attribute-set>`;
  assertEquals(
    xslt(set + copy(`use-attribute-sets="s"`, RECURSE), "<r><a><b/></a></r>"),
    `<r k=""><a k=""><b k=""/></a></r>`,
  );
  const start = rule("<xsl:apply-templates/>", "/r");
  assertEquals(xslt(start + copy("", RECURSE.replace("/>", ` mode="m"/>`)), source), `<a xmlns:p="urn:p">t</a>`);
  const failing =
    `<xsl:apply-templates select="@*|node()"><xsl:with-param name="p" select="if (self::c) then error() else 0"/>
    </xsl:apply-templates>`;
  assertEquals(xslt(copy("", failing), source), "FOER0000");
});

Deno.test("a rule that only passes on to the content reaches each node that it selects", () => {
  const passing = (select: string) => rule(`<xsl:apply-templates select="${select}"/>`, "*") + rule("A", "@x");
  const source = `<r><a/><a x=""/><a>t</a><a><a x=""/></a><a x="">u</a></r>`;
  assertEquals(["@*|*", "node()", "*", "@*|node()"].map((select) => xslt(passing(select), source)), [
    "AAA",
    "tu",
    "",
    "AtAAu",
  ]);
});

Deno.test("a change at the bottom of a deep document is looked for once", () => {
  const depth = 60_000;
  const nested = (leaf: string) => "<a>".repeat(depth) + leaf + "</a>".repeat(depth);
  const limits = { milliseconds: 5000, depth: depth + 1 };
  assertEquals(xslt(BUILT_IN + rule("t", "b"), nested("<b/>"), { limits }), nested("t"));
});

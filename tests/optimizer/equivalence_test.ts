import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { xslt } from "../xslt_support.ts";

const SOURCE = `<r n="1">${
  Array.from({ length: 30 }, (_, i) => `<e n="${i % 4}" m="${i % 3}"><e n="${i % 5}"/></e>`).join("")
}</r>`;

/** Expressions for integers and for elements. The context item is always an element, and `$i` and `$e` are bound. */
const { integers } = fc.letrec<{ integers: string; elements: string }>((tie) => {
  const shapes = (leaves: string[], forms: string[]) =>
    fc.oneof(
      { maxDepth: 4, depthIdentifier: "expression" },
      fc.constantFrom(...leaves),
      ...forms.map((form) =>
        fc.tuple(
          ...form.split(/(\bI\b|\bE\b)/).map((part) =>
            part === "I" ? tie("integers") : part === "E" ? tie("elements") : fc.constant(part)
          ),
        ).map((parts) => `(${parts.join("")})`)
      ),
    );
  return {
    integers: shapes(["1", "$i", "$global", "position()", "last()", "xs:integer(@n)", "count(*)"], [
      "sum(I) + sum(I)",
      "count(E)",
      "count(for $e in E return if ($e/@n = @m) then $e else ())",
      "count(preceding::e) + count(following-sibling::e[@m = 1])",
      "count((preceding::e)[@m])",
      "subsequence(E, 1, 3) ! I",
      "for $i in subsequence(I, 1, 3) return I",
      "for $e in subsequence(E, 1, 3) return I",
      "let $i := sum(I) return I",
      "if (E) then I else I",
      "f:small(sum(I), E)",
      "function($i) { $e ! I }(sum(I))",
    ]),
    elements: shapes([".", "$e", "*", "ancestor::*", "(../e)", "(//e)", "(/r/e)"], [
      "E[@n = $i]",
      "E[@m = $e/@n]",
      "E/../e[@n = $i]",
      "E[position() le 3][sum(I) mod 2 = 0]",
      "subsequence(E, 1, 3)/E",
      "E[sum($i)]",
      "E | E",
      "E[@n = preceding::e/@m]/following::e[@m = $e/@n][1]",
      "E[@n &lt; $i]",
      "E[@n = $i or @m = $e/@m]",
      "E[. is subsequence($e, 1, 1)]",
      "E[@n = ../preceding-sibling::e/e/@n]",
      "E/(following-sibling::e[last()], preceding-sibling::e[$i], .//e[$i])",
      "(E | preceding::e)[last()]",
    ]),
  };
});

Deno.test("the optimizer changes the value of no nest of loops, filters and bindings", () => {
  fc.assert(
    fc.property(integers, (expression) => {
      const declarations = `<xsl:variable name="global" select="2"/>
        <xsl:function name="f:small"><xsl:param name="i"/><xsl:param name="e"/>
          <xsl:sequence select="count($e[@n = $i]) + $global"/></xsl:function>
        <xsl:template match="/"><xsl:apply-templates select="r/e[position() le 3]"/></xsl:template>
        <xsl:template match="e"><xsl:variable name="e" select="."/><xsl:variable name="i" select="position()"/>
          <xsl:value-of select="${expression}, ';'"/></xsl:template>`;
      const expected = xslt(declarations, SOURCE, { optimizer: false });
      assertEquals([xslt(declarations, SOURCE), expected.split(";").length], [expected, 4]);
    }),
    { seed: 5, numRuns: 300 },
  );
});

import { assertEquals } from "@std/assert";
import { compile, loadStylesheet } from "../../mod.ts";
import { GraphReader } from "../../src/export/graph_reader.ts";
import { stylesheet } from "../xslt_support.ts";

/** The result of a run from an export, and how many of the export's objects it builds. */
function runCounting(declarations) {
  const exported = compile(stylesheet(`<xsl:output method="text"/>${declarations}`)).export();
  const { object } = GraphReader.prototype;
  let count = 0;
  GraphReader.prototype.object = function (...args) {
    count++;
    return object.apply(this, args);
  };
  try {
    return [loadStylesheet(exported).transform("<r k='a'/>").output, count];
  } finally {
    GraphReader.prototype.object = object;
  }
}

const switchOn = (branch) =>
  `<xsl:choose>${[..."bcde"].map((k) => `<xsl:when test="r/@k = '${k}'">${branch}</xsl:when>`).join("")}</xsl:choose>`;

/** Each place for a branch that is not taken. */
const PLACES = {
  "xsl:if": (branch) => `<xsl:if test="no">${branch}</xsl:if>`,
  "xsl:otherwise": (branch) =>
    `<xsl:choose><xsl:when test="r"><xsl:value-of select="no"/></xsl:when>` +
    `<xsl:otherwise>${branch}</xsl:otherwise></xsl:choose>`,
  "a switch": switchOn,
  "a temporary tree": (branch) =>
    `<xsl:variable name="v"><xsl:if test="no">${branch}</xsl:if></xsl:variable><xsl:copy-of select="$v, $v/no"/>`,
};

Deno.test("a run reads nothing of a branch that it does not take", () => {
  for (const [place, around] of Object.entries(PLACES)) {
    const [small, large] = [3, 30].map((size) => {
      const branch = Array.from({ length: size }, (_, i) => `<xsl:value-of select="concat($p, e${i})"/>`).join("");
      return runCounting(`<xsl:template match="/"><xsl:param name="p"/>${around(branch)}done</xsl:template>`);
    });
    assertEquals([place, large], [place, ["done", small[1]]]);
  }
});

import { compile, parseXml } from "../../../mod.ts";

/** The grammar of SVRL wants the texts first, then the prefixes, and then the patterns. */
const JOIN = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xpath-default-namespace="http://purl.oclc.org/dsdl/svrl">
  <xsl:output indent="yes"/>
  <xsl:param name="reports"/>
  <xsl:template name="xsl:initial-template">
    <xsl:copy select="$reports?1/*">
      <xsl:copy-of select="$reports?* ! */text"/>
      <xsl:for-each-group select="$reports?* ! */ns-prefix-in-attribute-values" group-by="@prefix, @uri" composite="yes">
        <xsl:copy-of select="."/>
      </xsl:for-each-group>
      <xsl:copy-of select="$reports?* ! */(* except (text, ns-prefix-in-attribute-values))"/>
    </xsl:copy>
  </xsl:template>
</xsl:stylesheet>`;

/** One SVRL report from those that several sets of rules have made of one document. */
export function joinReports(reports: readonly string[]): string {
  if (reports.length === 1) return reports[0];
  return compile(JOIN).transform(undefined, { params: { reports: reports.map((report) => parseXml(report)) } }).output;
}

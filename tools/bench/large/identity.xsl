<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="@*|node()">
    <xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy>
  </xsl:template>
  <xsl:template match="note"/>
  <xsl:template match="line/@sku">
    <xsl:attribute name="product"><xsl:value-of select="substring(., 2)"/></xsl:attribute>
  </xsl:template>
</xsl:stylesheet>

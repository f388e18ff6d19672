<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:mode streamable="yes"/>
  <xsl:template match="shop">
    <report>
      <xsl:on-non-empty><title>Lines</title></xsl:on-non-empty>
      <xsl:where-populated><lines><xsl:apply-templates select="order/line"/></lines></xsl:where-populated>
      <xsl:on-empty>No lines</xsl:on-empty>
    </report>
  </xsl:template>
  <xsl:template match="line"><line sku="{@sku}"><xsl:value-of select="price"/></line></xsl:template>
</xsl:stylesheet>

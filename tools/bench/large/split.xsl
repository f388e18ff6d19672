<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" exclude-result-prefixes="#all">
  <xsl:param name="size" as="xs:integer" required="yes"/>
  <xsl:mode streamable="yes"/>
  <xsl:template match="/shop">
    <xsl:for-each-group select="order" group-adjacent="(position() - 1) idiv $size">
      <xsl:result-document href="part{current-grouping-key()}.xml">
        <orders><xsl:copy-of select="current-group()"/></orders>
      </xsl:result-document>
    </xsl:for-each-group>
  </xsl:template>
</xsl:stylesheet>

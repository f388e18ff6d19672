<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes" xmlns:my="urn:my">
  <xsl:output method="text"/>
  <xsl:template match="/">
    <xsl:for-each select="//a"><xsl:try>{my:host(@href)};<xsl:catch>not a URL;</xsl:catch></xsl:try></xsl:for-each>
  </xsl:template>
</xsl:stylesheet>

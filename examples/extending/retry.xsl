<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes" xmlns:my="urn:my">
  <xsl:output method="text"/>
  <xsl:template match="/">
    <xsl:try>rate: {my:rate()}<xsl:catch>unknown</xsl:catch></xsl:try>
  </xsl:template>
</xsl:stylesheet>

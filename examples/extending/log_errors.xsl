<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes">
  <xsl:output method="text"/>
  <xsl:template match="n"><xsl:try>{12 idiv .};<xsl:catch>?;</xsl:catch></xsl:try></xsl:template>
  <xsl:template match="m"/>
</xsl:stylesheet>

<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes">
  <xsl:output method="text"/>
  <xsl:template match="r">{count(n) * (2 + 3)}</xsl:template>
</xsl:stylesheet>

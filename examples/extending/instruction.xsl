<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes"
    xmlns:my="urn:my" extension-element-prefixes="my">
  <xsl:output method="text"/>
  <xsl:template match="/r">
    <my:first count="{@top}" select="*" match="n">
      <xsl:sort select="number()" order="descending"/>
      <xsl:text>{.};</xsl:text>
      <xsl:fallback>my:first is not available</xsl:fallback>
    </my:first>
  </xsl:template>
</xsl:stylesheet>

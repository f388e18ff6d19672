<!-- This stylesheet has faults on purpose: docs/debugging.md finds them. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes"
    xmlns:m="https://example.org/menu" xmlns:f="urn:f" exclude-result-prefixes="#all">
  <xsl:output method="text"/>
  <xsl:param name="currency" select="'EUR'"/>
  <xsl:template match="m:menu">
    <xsl:apply-templates select="m:dish" mode="lsit">
      <xsl:with-param name="unit" select="$currency" tunnel="yes"/>
    </xsl:apply-templates>
  </xsl:template>
  <xsl:template match="m:dish" mode="list">
    <xsl:param name="unit"/>
    <xsl:text>{m:name}: {f:gross(.)} {$unit}&#10;</xsl:text>
  </xsl:template>
  <xsl:template match="m:dish[@vegan = 'true']" mode="list">
    <xsl:text>(vegan) </xsl:text>
    <xsl:next-match/>
  </xsl:template>
  <xsl:function name="f:gross">
    <xsl:param name="dish"/>
    <xsl:choose>
      <xsl:when test="$dish/@free">nothing</xsl:when>
      <xsl:otherwise>{format-number(m:price * 1.2, '0.00')}</xsl:otherwise>
    </xsl:choose>
  </xsl:function>
</xsl:stylesheet>

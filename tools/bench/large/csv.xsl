<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="text"/>
  <xsl:template match="/">
    <xsl:text>order,sku,quantity,price&#10;</xsl:text>
    <xsl:for-each select="/shop/order/line">
      <xsl:value-of select="concat(../@id, ',', @sku, ',', quantity, ',', price, '&#10;')"/>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>

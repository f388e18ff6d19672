<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes">
  <xsl:output method="html" html-version="5" indent="no"/>
  <xsl:param name="language" select="'en'"/>
  <xsl:variable name="labels" select="doc('labels.xml')/labels ! (*[@language = $language], *)[1]"/>

  <xsl:template match="/order">
    <html lang="{$labels/@language}">
      <head><title>{$labels/order} {@id}</title></head>
      <body>
        <ul>
          <xsl:for-each select="line"><li>{@quantity} × {.}</li></xsl:for-each>
        </ul>
        <p>{$labels/total}: {format-number(sum(line/(@quantity * @price)), '0.00')}</p>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="/*" priority="-1">
    <xsl:message terminate="yes">Expected an order, but found {name()}</xsl:message>
  </xsl:template>
</xsl:stylesheet>

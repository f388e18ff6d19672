<!-- A page for the verdict on an invoice. The source is a map with "valid" and an array of "problems". -->
<xsl:stylesheet version="3.0" expand-text="yes" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" html-version="5" indent="no"/>

  <xsl:template match=".">
    <xsl:variable name="title" select="if (?valid) then 'The invoice is valid' else 'The invoice is not valid'"/>
    <html lang="en">
      <head><title>{$title}</title></head>
      <body>
        <h1>{$title}</h1>
        <xsl:where-populated>
          <ul>
            <xsl:for-each select="?problems?*">
              <li class="{?severity}">Line {?line}: {?description} <code>{?code}</code></li>
            </xsl:for-each>
          </ul>
        </xsl:where-populated>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>

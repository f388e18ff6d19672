<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:atom="http://www.w3.org/2005/Atom" exclude-result-prefixes="atom">
  <xsl:output method="html" doctype-system="about:legacy-compat" indent="no"/>

  <xsl:template match="/atom:feed">
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width"/>
        <title><xsl:value-of select="atom:title"/></title>
        <style>
          body { max-width: 40rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif }
          aside { padding: .75rem 1rem; border-radius: .4rem; background: #f4ecd8; overflow-wrap: anywhere }
          article { border-top: 1px solid #ddd; margin-top: 1.5rem }
          h2 { margin-bottom: 0; font-size: 1.2rem }
          a { color: #7a4e12 }
          small { color: #555 }
        </style>
      </head>
      <body>
        <h1><xsl:value-of select="atom:title"/></h1>
        <p><xsl:value-of select="atom:subtitle"/></p>
        <aside>This is a feed. To subscribe, give your reader <code id="address">its address</code>.</aside>
        <xsl:apply-templates select="atom:entry">
          <xsl:sort select="atom:updated" order="descending"/>
        </xsl:apply-templates>
        <script>document.getElementById("address").textContent = location.href;</script>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="atom:entry">
    <article>
      <h2><a href="{atom:link/@href}"><xsl:value-of select="atom:title"/></a></h2>
      <small>
        <time><xsl:value-of select="substring-before(atom:updated, 'T')"/></time>
        <xsl:for-each select="atom:category"> · <xsl:value-of select="@term"/></xsl:for-each>
      </small>
      <p><xsl:apply-templates select="atom:summary"/></p>
    </article>
  </xsl:template>

  <!-- Only for a feed whose markup you trust. -->
  <xsl:template match="atom:summary[@type = 'html']">
    <xsl:value-of select="." disable-output-escaping="yes"/>
  </xsl:template>
</xsl:stylesheet>

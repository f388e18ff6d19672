<?xml version="1.0" encoding="UTF-8"?>
<!-- Groups the lines of an invoice, totals each in exact decimals, and reports one that has no usable price. -->
<xsl:stylesheet version="3.0" expand-text="yes" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:err="http://www.w3.org/2005/xqt-errors"
    exclude-result-prefixes="#all">
  <xsl:output indent="yes" omit-xml-declaration="yes"/>
  <xsl:param name="currency" as="xs:string" select="'EUR'"/>

  <xsl:template match="invoice">
    <summary invoice="{@number}" currency="{$currency}">
      <xsl:for-each-group select="line" group-by="@group">
        <group name="{current-grouping-key()}">
          <xsl:apply-templates select="current-group()"/>
        </group>
      </xsl:for-each-group>
    </summary>
  </xsl:template>

  <xsl:template match="line">
    <xsl:try>
      <item total="{format-number(xs:decimal(@price) * xs:integer(@quantity), '0.00')}">{@product}</item>
      <xsl:catch errors="err:FORG0001">
        <unpriced>{@product}</unpriced>
      </xsl:catch>
    </xsl:try>
  </xsl:template>
</xsl:stylesheet>

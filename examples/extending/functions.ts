/** Calls JavaScript from XPath, and catches what it throws. */
import { compile, type ExtensionFunction } from "@jute/xslt";

const host: ExtensionFunction = {
  signature: "function(xs:string) as xs:string",
  call: (url: string) => new URL(url).hostname,
  pure: true,
};

const sheet = compile(
  `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:my="urn:my" expand-text="yes">
    <xsl:output method="text"/>
    <xsl:template match="a"><xsl:try>{my:host(@href)};<xsl:catch>not a URL;</xsl:catch></xsl:try></xsl:template>
  </xsl:stylesheet>`,
  { functions: { "Q{urn:my}host": host } },
);
console.log(sheet.transform(`<p><a href="https://example.org/x"/><a href="?"/></p>`).output);

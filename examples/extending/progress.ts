/** Reports progress through each `xsl:for-each`. */
import { ForEach, type Item, transform } from "@jute/xslt";

class ReportingForEach extends ForEach {
  protected override onItem(_item: Item, position: number, size: number): void {
    console.log(`line ${this.location?.line}: ${position} of ${size}`);
  }
}

const xslt = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="text"/>
  <xsl:template match="/"><xsl:for-each select="//n"><xsl:value-of select=". * 2"/></xsl:for-each></xsl:template>
</xsl:stylesheet>`;
console.log(transform(xslt, "<r><n>1</n><n>2</n></r>", { expressions: { ForEach: ReportingForEach } }).output);

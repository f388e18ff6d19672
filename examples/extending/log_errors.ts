/** Logs every error that an `xsl:catch` catches. */
import { transform, TryCatch, type XsltError } from "@jute/xslt";

class LoggingTry extends TryCatch {
  protected override onCatch(error: XsltError): void {
    console.log(`line ${error.line}: ${error.code}`);
  }
}

const xslt = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes">
  <xsl:output method="text"/>
  <xsl:template match="n"><xsl:try>{12 idiv .};<xsl:catch>?;</xsl:catch></xsl:try></xsl:template>
</xsl:stylesheet>`;
console.log(transform(xslt, "<r><n>4</n><n>0</n><n>x</n></r>", { expressions: { TryCatch: LoggingTry } }).output);

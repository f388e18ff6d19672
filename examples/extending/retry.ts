/** Evaluates a failed `xsl:try` up to three times. What a failed attempt wrote is taken back. */
import { transform, TryCatch, type XsltError } from "@jute/xslt";

class RetryingTry extends TryCatch {
  protected override shouldRetry(error: XsltError, failures: number): boolean {
    return error.cause instanceof Error && failures < 3;
  }
}

let calls = 0;
function rate(): number {
  if (++calls < 3) throw new Error("The service is busy");
  return 1.25;
}

const xslt = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:my="urn:my">
  <xsl:output method="text"/>
  <xsl:template name="xsl:initial-template">
    <xsl:try>rate: <xsl:value-of select="my:rate()"/><xsl:catch>unknown</xsl:catch></xsl:try>
  </xsl:template>
</xsl:stylesheet>`;
const { output } = transform(xslt, undefined, {
  expressions: { TryCatch: RetryingTry },
  functions: { "Q{urn:my}rate": { signature: "function() as xs:double", call: rate } },
});
console.log(`${output} after ${calls} calls`);

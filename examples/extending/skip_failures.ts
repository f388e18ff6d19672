/** Skips the items for which the body of an `xsl:for-each` fails, and collects them. */
import { ForEach, type Item, toJavaScript, transform, type XsltError } from "@jute/xslt";

const rejected: string[] = [];

class TolerantForEach extends ForEach {
  protected override onItemError(error: XsltError, item: Item): boolean {
    rejected.push(`${toJavaScript(item)[0]}: ${error.code}`);
    return true;
  }
}

const xslt = `<r xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xsl:version="3.0" xsl:expand-text="yes">
  <xsl:for-each select="//n"><share>{12 idiv .}</share></xsl:for-each>
</r>`;
const options = { expressions: { ForEach: TolerantForEach }, output: { "omit-xml-declaration": "yes" } };
console.log(transform(xslt, "<r><n>4</n><n>0</n><n>6</n></r>", options).output);
console.log(rejected.join("\n"));

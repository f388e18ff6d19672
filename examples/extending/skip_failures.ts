/** Skips the items for which the body of an `xsl:for-each` fails, and reports them. */
import type * as Jute from "@jute/xslt";

export default function plugin({ ForEach, toJavaScript }: typeof Jute): Jute.CompileOptions {
  class TolerantForEach extends ForEach {
    protected override onItemError(error: Jute.XsltError, item: Jute.Item): boolean {
      console.error(`${toJavaScript(item)[0]}: ${error.code}`);
      return true;
    }
  }

  return { expressions: { ForEach: TolerantForEach } };
}

if (import.meta.main) import("./in_a_program.ts").then(({ demonstrate }) => demonstrate(import.meta.url));

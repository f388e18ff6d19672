/** Reports progress through each `xsl:for-each`. */
import type * as Jute from "@jute/xslt";

export default function plugin({ ForEach }: typeof Jute): Jute.CompileOptions {
  class ReportingForEach extends ForEach {
    protected override onItem(_item: Jute.Item, position: number, size: number): void {
      console.error(`line ${this.location?.line}: ${position} of ${size}`);
    }
  }

  return { expressions: { ForEach: ReportingForEach } };
}

if (import.meta.main) import("./in_a_program.ts").then(({ demonstrate }) => demonstrate(import.meta.url));

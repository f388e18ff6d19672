/** Whether memory stays flat over 100,000 runs of one compiled stylesheet on documents with ever new names. */
import { compile } from "../../mod.ts";
import { row, type Settings } from "./workloads.ts";

const STYLESHEET = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output omit-xml-declaration="yes"/>
  <xsl:mode on-no-match="shallow-copy"/>
  <xsl:key name="named" match="*" use="local-name()"/>
  <xsl:template match="*[@*]">
    <xsl:element name="{local-name()}-copy" namespace="{namespace-uri()}">
      <xsl:value-of select="count(key('named', local-name())), matches(name(), local-name())"/>
    </xsl:element>
  </xsl:template>
</xsl:stylesheet>`;

/** V8's collector, which the task exposes. */
declare const gc: () => void;

export function manyRuns({ scale }: Settings): void {
  const sheet = compile(STYLESHEET);
  const runs = Math.ceil(100_000 * scale);
  row("runs", "heap MB", "resident MB");
  for (let i = 1; i <= runs; i++) {
    const { output } = sheet.transform(`<a${i} xmlns="urn:${i}"><b${i} c${i}="v"/></a${i}>`);
    const expected = `<a${i} xmlns="urn:${i}"><b${i}-copy>1 true</b${i}-copy></a${i}>`;
    if (output !== expected) throw new Error(`Expected ${expected}, but found ${output}`);
    if (i % Math.ceil(runs / 5) !== 0) continue;
    gc();
    const { heapUsed, external, rss } = Deno.memoryUsage();
    row(String(i), (heapUsed + external) / 1e6, rss / 1e6);
  }
}

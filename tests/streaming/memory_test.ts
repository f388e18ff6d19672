/** What has been streamed is let go: after four megabytes more of a feed, no more is held than before. */
import { assert } from "@std/assert";
import process from "node:process";
import { compile } from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";
import { collectGarbage } from "./segment_census.ts";

const encoder = new TextEncoder();

const DECLARATIONS = `<xsl:mode streamable="yes" use-accumulators="n"/>
  <xsl:accumulator name="n" streamable="yes" initial-value="0"><xsl:accumulator-rule match="a" select="$value + 1"/></xsl:accumulator>
  <xsl:function name="f:size" streamability="absorbing"><xsl:param name="nodes" as="element()*"/>
    <xsl:sequence select="count($nodes/*)"/>
  </xsl:function>`;

/** How many bytes more are held at the end of the feed than near its start. */
function growth(body: string): number {
  const held: number[] = [];
  function* feed() {
    yield encoder.encode("<r>");
    for (let i = 0; i <= 50; i++) {
      if (i === 10 || i === 50) {
        collectGarbage();
        collectGarbage();
        held.push(process.memoryUsage().heapUsed + process.memoryUsage().external);
      }
      yield encoder.encode(`<a k="${i % 3}" n="${i}"><b>${i}</b><c>${"text ".repeat(200)}</c></a>`.repeat(100));
    }
    yield encoder.encode("</r>");
  }
  const xslt = stylesheet(`${DECLARATIONS}<xsl:template match="r" expand-text="yes"><out>${body}</out></xsl:template>`);
  compile(xslt, { streamingFallback: false }).transform(body.includes("urn:feed") ? "<r/>" : feed(), {
    onOutput() {},
    resolver: feed,
  });
  return held[1] - held[0];
}

const BODIES = {
  "an aggregate of a scan": "{max(.//a/b)}",
  "a comparison": "{a/b = 'x'}",
  "a path to the parent": "{count(a/..)}",
  "a type test": "{a instance of element()*}",
  "an absorbing function": "{f:size(a)}",
  "a map of two readings": "{map { 1: count(a), 2: f:size(.) }?*}",
  "an accumulator": `<xsl:apply-templates select="x"/>{accumulator-after("n")}`,
  "groups by key":
    `<xsl:fork><xsl:for-each-group select="a" group-by="@k">{sum(current-group()/b)}</xsl:for-each-group></xsl:fork>`,
  "a merge": `<xsl:merge><xsl:merge-source for-each-source="'urn:feed'" streamable="yes" select="r/a">
    <xsl:merge-key select="number(@n)"/></xsl:merge-source>
    <xsl:merge-action><xsl:copy-of select="current-merge-group()"/></xsl:merge-action></xsl:merge>`,
};

for (const [name, body] of Object.entries(BODIES)) {
  Deno.test(`${name} holds nothing of what has gone by`, () => {
    const bytes = growth(body);
    assert(bytes < 2_000_000, `${bytes} bytes`);
  });
}

Deno.test("the measure sees a copy that is held", () => {
  assert(growth(`<xsl:variable name="all" select="copy-of(a)"/>{count($all)}{$all[1]/b}`) > 3_000_000);
});

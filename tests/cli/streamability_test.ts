import { assertEquals, assertMatch } from "@std/assert";
import { stylesheet } from "../xslt_support.ts";
import { Folder } from "./support.ts";

Deno.test("what is not streamable is a warning, or with --no-streaming-fallback an error", async () => {
  using folder = new Folder({
    "sum.xsl": stylesheet(`<xsl:mode streamable="yes"/><xsl:output method="text"/>
      <xsl:template match="a"><xsl:value-of select="b + c"/></xsl:template>`),
    "a.xml": "<a><b>1</b><c>2</c></a>",
  });
  const lenient = await folder.jute("sum.xsl a.xml");
  assertEquals([lenient.code, lenient.out], [0, "3"]);
  assertMatch(lenient.err, /warning.*is not streamable: in xsl:value-of on line 2/s);
  const strict = await folder.jute("sum.xsl a.xml --no-streaming-fallback");
  assertEquals(strict.out, "");
  assertMatch(strict.err, /XTSE3430.*is not streamable/s);
});

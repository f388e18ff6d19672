import { assertEquals, assertStringIncludes } from "@std/assert";
import { Folder, sheet, template } from "./support.ts";

const wrapping = (name: string, more = "") =>
  sheet(`${more}<xsl:template match="/"><${name}><xsl:copy-of select="*"/></${name}></xsl:template>`);
const chained = (next: string) => `<xsl:output xmlns:saxon="http://saxon.sf.net/" saxon:next-in-chain="${next}"/>`;

Deno.test("--then and saxon:next-in-chain pass on a tree, with the source's base URI and the parameters", async () => {
  using folder = new Folder({
    "first.xsl": wrapping("one", chained("lib/second.xsl")),
    "lib/second.xsl": wrapping("two"),
    "last.xsl": sheet(
      `<xsl:param name="p"/><xsl:template match="/">{//*/name()} {document(//@href)} {$p}</xsl:template>`,
    ),
    "in/a.xml": `<a href="b.inc"/>`,
    "in/c.xml": `<c/>`,
    "in/b.inc": "<b>beside</b>",
  });
  assertEquals(await folder.output("first.xsl in/a.xml --then last.xsl -p p=P"), "two one a beside P");
  await folder.output("first.xsl in --then last.xsl -o out -j 2 -q");
  assertEquals(folder.read("out/c.txt"), "two one c  ");
});

Deno.test("a failure in a later stage replaces no file, and a chain that loops is refused", async () => {
  using folder = new Folder({
    "first.xsl": template(`<a/><xsl:result-document href="side.txt">new</xsl:result-document>`),
    "fails.xsl": template("{error()}"),
    "loops.xsl": wrapping("a", chained("loops.xsl")),
    "side.txt": "old",
    "a.xml": "<a/>",
  });
  assertEquals([(await folder.jute("first.xsl a.xml --then fails.xsl")).code, folder.read("side.txt")], [5, "old"]);
  assertStringIncludes((await folder.jute("loops.xsl a.xml")).err, "saxon:next-in-chain leads back to loops.xsl");
});

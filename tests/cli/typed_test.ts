import { assertEquals, assertStringIncludes } from "@std/assert";
import { SHOP, XSD } from "../validation/xsd/typed_nodes/support.ts";
import { stylesheet } from "../xslt_support.ts";
import { Folder, PROJECT } from "./support.ts";

const FILES = {
  "shop.xsd": XSD,
  "shop.xml": SHOP,
  "bad.xml": "<shop>\n<item><price>free</price></item></shop>",
  "sum.xsl": stylesheet(
    `<xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="sum(//price)"/></xsl:template>`,
  ),
  "make.xsl": stylesheet(
    `<xsl:output method="text"/><xsl:template match="/"><item xsl:validation="strict">text</item></xsl:template>`,
  ),
};

Deno.test("--validate types the source, and an invalid one has the exit code 7", async () => {
  using folder = new Folder(FILES);
  assertEquals(await folder.output("sum.xsl shop.xml --schema shop.xsd --validate"), "0.3");
  const { code, err } = await folder.jute("-xsl:sum.xsl -s:bad.xml -xsd:shop.xsd -val");
  assertEquals(code, 7);
  assertStringIncludes(err, `bad.xml:2:7: error XTTE1510: The element price has the value "free"`);
});

Deno.test("an invalid result is an error, and with -outval:recover a warning", async () => {
  using folder = new Folder(FILES);
  assertEquals((await folder.jute("make.xsl shop.xml --schema shop.xsd")).code, 5);
  const { code, out, err } = await folder.jute("make.xsl shop.xml -xsd:shop.xsd -outval:recover");
  assertEquals([code, out], [0, "text"]);
  assertStringIncludes(err, "warning XTTE1510");
});

for (const flag of [`--engine=${PROJECT}mod.ts`, "--standalone"]) {
  Deno.test(`a bundle takes its schemas along (${flag.split("=")[0]})`, async () => {
    using folder = new Folder(FILES);
    await folder.output(["bundle", "sum.xsl", "--schema", "shop.xsd", "-o", "sum.js", flag]);
    Deno.removeSync(`${folder.path}/shop.xsd`);
    const { stylesheet } = await import(`file://${folder.path}/sum.js`);
    assertEquals(stylesheet.transform(SHOP, { validation: "strict" }).output, "0.3");
  });
}

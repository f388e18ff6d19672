import { assertEquals, assertMatch } from "@std/assert";
import { Folder, sheet, template } from "./support.ts";

for (const jobs of [1, 2]) {
  Deno.test(`with ${jobs} jobs, one bad file does not stop the rest, and the summary names it`, async () => {
    using folder = new Folder({
      "s.xsl": sheet(
        `<xsl:param name="p"/><xsl:template match="/"><xsl:message>{.}</xsl:message>{$p}{.}</xsl:template>`,
      ),
      "in/a.xml": "<a>1</a>",
      "in/bad.xml": "<a>",
      "in/notes.md": "not a source",
      "in/sub/c.xml": "<a>2</a>",
    });
    const { code, err } = await folder.jute(`s.xsl in -o out --jobs ${jobs} p=é`);
    assertEquals([code, folder.list("out"), folder.read("out/a.txt"), folder.read("out/sub/c.txt")], [
      4,
      ["a.txt", "sub"],
      "é1",
      "é2",
    ]);
    assertEquals(err.match(/^\d$/gm)!.sort(), ["1", "2"]);
    assertMatch(err, /in\/bad.xml:1:4: error .*Transformed 2 of 3 files; 1 failed:\n {2}in\/bad.xml\n$/s);
  });
}

Deno.test("a batch does not overwrite its sources, or one result with another", async () => {
  using folder = new Folder({ "s.xsl": template("new"), "in/a.xml": "<a/>", "other/a.xml": "<a/>" });
  assertMatch((await folder.jute("s.xsl in -o in !method=xml")).err, /in\/a.xml would replace its source/);
  assertMatch((await folder.jute("s.xsl in -o in --extension xml")).err, /in\/a.xml would replace its source/);
  assertEquals(folder.read("in/a.xml"), "<a/>");
  assertMatch((await folder.jute("s.xsl in/a.xml other/a.xml -o out")).err, /would have the same name/);
  await folder.output("s.xsl in -o out --extension md --quiet");
  assertEquals(folder.list("out"), ["a.md"]);
});

Deno.test("workers need no permission to run programs, and share a loop that asks for them", async () => {
  const loop =
    `<xsl:for-each select="1 to 50" saxon:threads="2" xmlns:saxon="http://saxon.sf.net/">{. * $n},</xsl:for-each>`;
  using folder = new Folder({
    "s.xsl": template(`<xsl:variable name="n" select="xs:integer(.)"/>${loop}`),
    "in/a.xml": "<a>1</a>",
    "in/b.xml": "<a>2</a>",
  });
  const permissions = ["--allow-read", "--allow-write"];
  const expected = Array.from({ length: 50 }, (_, i) => `${2 * i + 2},`).join("");
  await folder.output("s.xsl in -o out --jobs 2 --quiet", { permissions });
  assertEquals([folder.read("out/b.txt"), await folder.output("s.xsl in/b.xml --jobs 2", { permissions })], [
    expected,
    expected,
  ]);
});

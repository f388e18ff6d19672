/** What `docs/debugging.md` does not show, since its commands are tests too. */
import { assertEquals, assertStringIncludes } from "@std/assert";
import { Folder, sheet, template } from "./support.ts";

const RULES = sheet(`<xsl:template match="a"><xsl:apply-templates/></xsl:template>
<xsl:template match="b">
<xsl:if test="@x">x</xsl:if>
</xsl:template>
<xsl:function name="f:never"><xsl:sequence select="1"/></xsl:function>`);

Deno.test("coverage is summed over a batch, also from an export", async () => {
  using folder = new Folder({ "s.xsl": RULES, "in/1.xml": "<a><b/><b/></a>", "in/2.xml": "<b x=''/>" });
  await folder.output("s.xsl --export s.jute");
  const { err } = await folder.jute("s.jute in -o out -j 2 --coverage c.info");
  assertStringIncludes(err, "Coverage: 3 of 4 lines, 2 of 2 branches, 2 of 3 templates and functions\nNever ran:\n");
  assertEquals(folder.read("c.info").split("\n").filter((line) => /^(SF|FNDA|BRDA|DA):/.test(line)), [
    `SF:${folder.path}/s.xsl`,
    ...[`FNDA:1,template match="a" at 2:1`, `FNDA:3,template match="b" at 3:1`, "FNDA:0,function f:never#0 at 6:1"],
    ...["BRDA:4,0,0,1", "BRDA:4,0,1,2"],
    ...["DA:2,1", "DA:3,3", "DA:4,3", "DA:6,0"],
  ]);
});

Deno.test("a report replaces no input", async () => {
  using folder = new Folder({ "s.xsl": RULES, "a.xml": "<a/>" });
  const { code, err } = await folder.jute("s.xsl a.xml --coverage s.xsl");
  assertEquals([code, err], [2, "jute: error: --coverage would replace s.xsl. Name another file\n"]);
});

Deno.test("Saxon's -T traces the rules, and -Tout sends that to a file", async () => {
  using folder = new Folder({ "s.xsl": RULES, "a.xml": "<a>\n <b/></a>" });
  await folder.output("-xsl:s.xsl -s:a.xml -T -Tout:trace.txt");
  assertEquals(folder.read("trace.txt").split("\n").slice(1), [
    `a.xml:1:1: a -> template match="a" (s.xsl:2)`,
    `a.xml:2:2: b -> template match="b" (s.xsl:3)`,
    "",
  ]);
});

Deno.test("--why sees each mode and temporary trees, and tells of a node that was never reached", async () => {
  using folder = new Folder({
    "s.xsl": sheet(`<xsl:mode name="copy" on-no-match="shallow-copy"/><xsl:template match="b"/>
<xsl:template match="a"><xsl:variable name="v"><xsl:apply-templates mode="copy"/></xsl:variable>
  <xsl:apply-templates select="$v"/></xsl:template>`),
    "a.xml": "<a><b><c/></b></a>",
  });
  assertEquals((await folder.jute("s.xsl a.xml --why //c")).err.split("\n"), [
    "a.xml:1:7: /a/b/c",
    "  in the mode copy: the built-in rule (shallow-copy)",
    "(temporary tree): /b/c",
    `  No templates were applied to it. They got as far as /b, with template match="b" (s.xsl:2) in the unnamed mode`,
    "",
  ]);
  assertEquals((await folder.jute("s.xsl a.xml --why //[")).code, 2);
});

Deno.test("--check --json has the errors and the warnings together", async () => {
  using folder = new Folder({ "s.xsl": template(`\n{$a}\n{1 +}`).replace("3.0", "1.0") });
  const { code, out, err } = await folder.jute("s.xsl --check --json");
  const { valid, diagnostics } = JSON.parse(out);
  assertEquals([code, err, valid], [3, "", false]);
  assertEquals(diagnostics.map(({ severity, code, file, line }) => [severity, code, file, line]), [
    ["error", "XPST0003", "s.xsl", 4],
    ["warning", "XPST0008", "s.xsl", 3],
  ]);
});

Deno.test("a full device is an output error, for --explain and for a message", async () => {
  using folder = new Folder({ "s.xsl": template("<xsl:message>m</xsl:message>"), "a.xml": "<a/>" });
  const { out, err } = await folder.shell(
    `"$JUTE" s.xsl --explain >/dev/full; echo $?; "$JUTE" s.xsl a.xml 2>/dev/full; echo $?`,
  );
  assertEquals([out, err], ["6\n6\n", "jute: error: Cannot write to standard output: No space left on device\n"]);
});

Deno.test("a batch writes a large result under a name of 250 bytes", async () => {
  const name = "n".repeat(246);
  using folder = new Folder({
    "s.xsl": sheet(""),
    [`in/${name}.xml`]: `<a>${`<b>${"x".repeat(9993)}</b>`.repeat(1800)}</a>`,
  });
  await folder.output("s.xsl in -o out -q");
  assertEquals([folder.list("out"), folder.read(`out/${name}.txt`).length], [[`${name}.txt`], 9993 * 1800]);
});

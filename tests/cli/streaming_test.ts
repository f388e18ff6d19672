import { assertEquals, assertMatch } from "@std/assert";
import { Folder, sheet, template, until } from "./support.ts";

const RECORD = `<a>${"x".repeat(993)}</a>`;
/** Of so many kilobytes. */
const records = (count: number) => `<r>${RECORD.repeat(count)}</r>`;
const STREAMED = `<xsl:mode streamable="yes"/>`;
const FILES = {
  "text.xsl": sheet(STREAMED),
  "count.xsl": sheet(`${STREAMED}<xsl:template match="/">{count(r/a)}</xsl:template>`),
  "split.xsl": sheet(`${STREAMED}<xsl:template match="/"><xsl:for-each select="r/a">
    <xsl:if test="position() mod 1000 = 0"><xsl:result-document href="{position()}.txt">{.}</xsl:result-document></xsl:if>
    </xsl:for-each></xsl:template>`),
};
const utf8 = (text: string) => new TextEncoder().encode(text);

Deno.test("a large pipe gives its result before it ends", async () => {
  using folder = new Folder(FILES);
  const process = folder.spawn("text.xsl -");
  const input = process.stdin.getWriter();
  const written = input.write(utf8(records(3000).slice(0, -4)));
  await until(process.stdout, /x/);
  const ended = written.then(() => input.write(utf8("</r>"))).then(() => input.close());
  assertEquals((await process.output()).code, 0);
  await ended;
});

Deno.test("a late fault is located, and leaves the old result and no small one", async () => {
  using folder = new Folder({ ...FILES, "out.txt": "old" });
  const input = `${records(3000).slice(0, -4)}\n</b>`;
  const before = folder.list();
  for (const args of ["text.xsl - -o out.txt", "count.xsl -", "split.xsl - -o out.txt"]) {
    const { code, out, err } = await folder.jute(args, { input });
    assertEquals([code, out, folder.read("out.txt"), folder.list()], [4, "", "old", before]);
    assertMatch(err, /^-:2:1: error FODC0002: Expected <\/r>/);
  }
});

Deno.test("streamed results get their names, and secondary ones are written", async () => {
  using folder = new Folder(FILES);
  await folder.output("text.xsl - -o text/", { input: records(2000) });
  assertEquals([folder.list("text"), folder.read("text/-.txt").length], [["-.txt"], 2000 * 993]);
  await folder.output("split.xsl - -o parts/main.txt", { input: records(3000) });
  assertEquals(folder.list("parts"), ["1000.txt", "2000.txt", "3000.txt"]);
});

Deno.test("a large file is streamed, projected or read whole, as the source or by xsl:source-document", async () => {
  using folder = new Folder({
    ...FILES,
    "big.xml": `<?xml-stylesheet href="count.xsl"?>${records(17_000)}`,
    "projected.xsl": template("{count(r/a[last()]/preceding-sibling::a)}"),
    "whole.xsl": template("{string-length(.) idiv count(r/a)}"),
    "named.xsl": sheet(`<xsl:template name="xsl:initial-template">
      <xsl:source-document href="big.xml" streamable="yes">{count(r/a)}</xsl:source-document></xsl:template>`),
  });
  const outputs = [];
  for (const args of ["big.xml", "projected.xsl big.xml", "whole.xsl big.xml", "named.xsl"]) {
    outputs.push(await folder.output(args));
  }
  assertEquals(outputs, ["17000", "16999", "993", "17000"]);
});

Deno.test("a signal ends a run that is waiting for input, and leaves nothing behind", async () => {
  using folder = new Folder(FILES);
  const before = folder.list();
  const process = folder.spawn("text.xsl - -o out.txt");
  const input = process.stdin.getWriter();
  await input.write(utf8(records(3000).slice(0, -4)));
  process.kill("SIGTERM");
  assertEquals([(await process.output()).success, folder.list()], [false, before]);
  await input.close();
});

Deno.test("a signal ends a run that has written output and is computing, and leaves nothing behind", async () => {
  using folder = new Folder({
    "spin.xsl": sheet(`<xsl:mode streamable="yes" on-no-match="shallow-copy"/>
      <xsl:template match="a[@first]"><xsl:result-document href="out/first.xml"><first/></xsl:result-document></xsl:template>
      <xsl:template match="last"><xsl:message>busy</xsl:message>{count((1 to 2000000000000)[. mod 7 = 9])}</xsl:template>`),
  });
  const before = folder.list();
  const process = folder.spawn("spin.xsl - -o out/result.xml");
  const input = process.stdin.getWriter();
  await input.write(utf8(records(3000).replace("<a", `<a first=""`).replace("</r>", "<last/></r>")));
  await input.close();
  await until(process.stderr, /busy/);
  process.kill("SIGTERM");
  await Promise.all([process.stdout.cancel(), process.stderr.cancel()]);
  assertEquals([(await process.status).signal, folder.list()], ["SIGTERM", before]);
});

Deno.test("a run ends when the reader of its only result does", async () => {
  using folder = new Folder(FILES);
  const process = folder.spawn("text.xsl -");
  await process.stdout.cancel();
  const endless = new ReadableStream({
    start: (controller) => controller.enqueue(utf8("<r>")),
    pull: (controller) => controller.enqueue(utf8(RECORD.repeat(100))),
  });
  await endless.pipeTo(process.stdin).catch(() => {});
  assertEquals([(await process.status).code, await new Response(process.stderr).text()], [0, ""]);
});

import { assert, assertEquals, assertMatch } from "@std/assert";
import { pathToFileURL } from "node:url";
import { Folder, PROJECT, sheet, template } from "./support.ts";

Deno.test("a bundle runs without its files, and names no path of theirs", async () => {
  const hostile = "`${x}` \\ */ \u2028";
  using folder = new Folder({
    "src/main.xsl": `<!DOCTYPE x [<!ENTITY % e SYSTEM "../common/e.ent"> %e;]>` +
      sheet(
        `<xsl:include href="é part.xsl"/><xsl:param name="p" static="yes"/><xsl:variable name="v" select="'&e;'"/>`,
      ),
    "src/é part.xsl": template(
      `{$v} {$p} {doc("../common/d.xml")} {unparsed-text('t.txt', 'iso-8859-1')} {doc(name(*) || '.xml')}`,
    ),
    "src/t.txt": Uint8Array.of(0xE9),
    "src/a.xml": "<a>computed</a>",
    "common/e.ent": `<!ENTITY e "entity">`,
    "common/d.xml": `<!DOCTYPE d [<!ENTITY x SYSTEM "x.txt">]><d>&x;</d>`,
    "common/x.txt": hostile,
  });
  const { code, err } = await folder.jute('bundle src/main.xsl -o out.js --static-param p="1 --include src/a.xml');
  assertEquals(code, 0, err);
  assertMatch(err, /^jute: warning: src\/é part.xsl computes the name of a resource.*\n$/);
  for (const name of ["src", "common"]) Deno.removeSync(`${folder.path}/${name}`, { recursive: true });
  assert(!folder.read("out.js").includes(folder.path));
  const { default: stylesheet } = await import(pathToFileURL(`${folder.path}/out.js`).href);
  assertEquals(stylesheet.transform("<a/>").output, `entity "1 ${hostile} é computed`);
});

Deno.test("a stylesheet with a static error is not bundled", async () => {
  using folder = new Folder({ "bad.xsl": template("{1 +}") });
  assertEquals([(await folder.jute("bundle bad.xsl -o out.js")).code, folder.list()], [3, ["bad.xsl"]]);
});

Deno.test("the edge example's bundle is current", async () => {
  using folder = new Folder({ "deno.json": '{ "imports": { "@jute/xslt": "jsr:@jute/xslt" } }' });
  const text = await folder.output([
    "bundle",
    `${PROJECT}examples/edge/card.xsl`,
    "--schema",
    `${PROJECT}examples/edge/order.xsd`,
  ]);
  assertEquals(text, Deno.readTextFileSync(`${PROJECT}examples/edge/card.js`));
});

Deno.test("a bundle of version 1 still runs", async () => {
  const { default: stylesheet, resolver } = await import("./fixtures/bundle_version_1.js");
  assertEquals(stylesheet.transform("<a>source</a>").output, "source text 2 7 data é");
  assertEquals(resolver("bundle:/fx/latin.txt", "text").content, Uint8Array.of(0xE9));
});

Deno.test("a bundle imports the engine by a relative path, and ends no script element", async () => {
  using folder = new Folder({ "s.xsl": template("<script>x</script><!-- <SCRIPT> -->") });
  await folder.output("bundle s.xsl -o deep/out.js", { fromSource: true });
  assertMatch(folder.read("deep/out.js"), /^import .* from "\.\.\/[^"]*\/mod\.ts";$/m);
  assert(!/<\/?script|<!--/i.test(folder.read("deep/out.js")));
  assertEquals((await import(pathToFileURL(`${folder.path}/deep/out.js`).href)).default.transform("<a/>").output, "x");
});

for (const kind of ["bundle", "bundle --standalone"]) {
  Deno.test(`${kind} keeps the dialect, and warns of the flags that only a run reads`, async () => {
    using folder = new Folder({
      "s.xsl": `<a xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xsl:version="1.0" b="{1 div 3}"/>`,
    });
    assertEquals(await folder.jute(`${kind} s.xsl -o out.js --dialect libxslt --serialize indent=yes --param p=1`), {
      code: 0,
      out: "",
      err: "jute: warning: A bundle does not hold --serialize or the parameter p. Give that to each run\n",
    });
    const { default: stylesheet } = await import(pathToFileURL(`${folder.path}/out.js`).href);
    assertMatch(stylesheet.transform("<a/>").output, /<a b="0\.3{15}"/);
  });
}

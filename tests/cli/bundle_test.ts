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

Deno.test("the bundle of the edge example that checks invoices is current", async () => {
  using folder = new Folder({ "deno.json": '{ "imports": { "@jute/xslt": "jsr:@jute/xslt" } }' });
  const files = ["invoice/invoice.xsd", "invoice/invoice.sch", "edge/verdict.xsl"];
  const text = await folder.output(["bundle", ...files.map((file) => `${PROJECT}examples/${file}`)]);
  assertEquals(text, Deno.readTextFileSync(`${PROJECT}examples/edge/invoice.js`));
});

const SCH = `xmlns="http://purl.oclc.org/dsdl/schematron"`;
const xsd = (content: string) => `<schema xmlns="http://www.w3.org/2001/XMLSchema">${content}</schema>`;
const MEMBERS = {
  "a.xsl": template("{upper-case(.)}"),
  "b.xsl": template("{doc('data/deep/' || name(*) || '.xml')}"),
  "n.xsd": xsd(`<include schemaLocation="type.xsd"/>`),
  "type.xsd": xsd(`<element name="n" type="date"/><element name="m"/>`),
  "e.xsd": xsd(`<annotation><appinfo><rule ${SCH} context="n"><report test="1">embedded</report></rule></appinfo>
    </annotation>`),
  "r.sch":
    `<schema ${SCH} queryBinding="xslt3"><phase id="p"><active pattern="part"/></phase><include href="sub/part.sch"/>
    <pattern><rule context="/"><report test="1">other</report></rule></pattern></schema>`,
  "sub/part.sch": `<pattern ${SCH} id="part"><rule context="n">
    <assert test=". = doc('codes.xml')//code">no <value-of select="format-date(., '[Y]')"/></assert></rule></pattern>`,
  "sub/codes.xml": "<codes><code>2020-01-01</code></codes>",
  "data/deep/n.xml": "<x>computed</x>",
};

for (const form of ["", " --standalone"]) {
  Deno.test(`jute bundle${form} takes several stylesheets, schemas and rule sets, and a folder`, async () => {
    using folder = new Folder(MEMBERS);
    await folder.output(`bundle${form} r.sch a.xsl b.xsl n.xsd --root n --phase p --include data --quiet -o out.mjs`);
    for (const name of Object.keys(MEMBERS)) Deno.removeSync(`${folder.path}/${name}`);
    const bundle = await import(pathToFileURL(`${folder.path}/out.mjs`).href);
    const { stylesheets, schemas, ruleSets, rules } = bundle;
    assert(bundle.default === rules && rules === ruleSets.r && bundle.stylesheet === stylesheets.a);
    assertEquals([stylesheets.a, stylesheets.b].map((it) => it.transform("<n>x</n>").output), ["X", "computed"]);
    assertEquals(["<n>2020-01-01</n>", "<n>x</n>", "<m/>"].map((xml) => schemas.n.validate(xml).valid), [
      true,
      false,
      false,
    ]);
    assertEquals(rules.validate("<n>2020-01-01</n>").findings, []);
    const result = await rules.validateAsync(new Response("\n<n>2021-01-01</n>"));
    assertEquals(result.findings.map(({ description, line, node }) => [description, line, node.name]), [
      ["no 2021", 2, "n"],
    ]);
    assertMatch(result.svrl(), /<svrl:text>no 2021</);
  });
}

Deno.test("a bundle says when it leaves out embedded rules, and refuses two members of one name", async () => {
  using folder = new Folder({ ...MEMBERS, "sub/a.xsl": template("") });
  assertMatch((await folder.jute("bundle e.xsd -o out.mjs")).err, /rules in e.xsd are left out. Name it with --rules/);
  await folder.output("bundle e.xsd --rules e.xsd -o out.mjs");
  const { rules } = await import(pathToFileURL(`${folder.path}/out.mjs`).href);
  assertEquals(rules.validate("<n/>").findings[0].description, "embedded");
  const { code, err } = await folder.jute("bundle a.xsl sub/a.xsl");
  assertEquals([code, err.includes(`would both be stylesheets["a"]`)], [2, true]);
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

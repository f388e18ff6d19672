import { assertEquals, assertStringIncludes } from "@std/assert";
import { Folder } from "./support.ts";

const SHOP =
  `<shop xmlns="urn:shop" xmlns:xsl="urn:other"><item id="a" xsl:n="1">Tea &amp; "cake"</item><item id="b"/></shop>`;

Deno.test("jute xpath prints an item a line, with the root's namespaces bound", async () => {
  using folder = new Folder({ "a.xml": SHOP });
  const xpath =
    `//item/@id, //@xsl:n, //item[1]/text(), //item[@id = $id], map { 'k': [1] }, [(1, 2)], count(//item)=2`;
  assertEquals(
    await folder.output(["xpath", xpath, "a.xml", "-p", "id=b"]),
    `a\nb\n1\nTea & "cake"\n<item xmlns="urn:shop" xmlns:xsl="urn:other" id="b"/>\n{"k":[1]}\n[(1,2)]\ntrue\n`,
  );
});

Deno.test("with several files each line has its file, and JSON has an array for each", async () => {
  using folder = new Folder({ "a.xml": SHOP, "b.xml": "<item id='c'/>", "c.xml": "<none/>" });
  assertEquals(await folder.output("xpath //item/@id ."), "a.xml:a\na.xml:b\nb.xml:c\n");
  const json = await folder.output([
    "xpath",
    "--json",
    "//item ! (string(), position() * 1.5, 0e0 div 0, true())",
    ".",
  ]);
  assertEquals(JSON.parse(json), {
    "a.xml": [`Tea & "cake"`, 1.5, "NaN", true, "", 3, "NaN", true],
    "b.xml": ["", 1.5, "NaN", true],
    "c.xml": [],
  });
});

Deno.test("it reads JSON, HTML and standard input, or nothing at all", async () => {
  using folder = new Folder({ "p.html": "<title>T</title><p>one<p>two" });
  assertEquals(await folder.output("xpath ?a?*", { input: `{"a": [1, "x"]}` }), "1\nx\n");
  assertEquals(await folder.output("xpath //p/string() p.html"), "one\ntwo\n");
  assertEquals(await folder.output("xpath 1=1"), "true\n");
  assertEquals(await folder.output("xpath count(//s:item) --namespace s=urn:shop", { input: SHOP }), "2\n");
});

Deno.test("an empty value has its own exit code, and an error points into the expression", async () => {
  using folder = new Folder({ "a.xml": SHOP, "empty.xml": "" });
  assertEquals((await folder.jute("xpath . a.xml --then b.xsl")).err, "jute: error: jute xpath does not take --then\n");
  assertEquals((await folder.jute("xpath //xsl:item empty.xml")).code, 4);
  assertEquals(await folder.jute("xpath //none a.xml"), { code: 8, out: "", err: "" });
  const { code, err } = await folder.jute("xpath //item[cont(.)] a.xml");
  assertEquals(code, 3);
  assertStringIncludes(err, `expression:1:8: error XPST0017: There is no function cont. Did you mean "count"?`);
  assertEquals((await folder.jute("xpath //@id/xs:integer(.) a.xml")).code, 5);
});

Deno.test("a large source is streamed", async () => {
  using folder = new Folder({});
  const input = `<a xmlns="urn:a">${`<b>${"x".repeat(99)}</b>`.repeat(20000)}<b id="z">last</b></a>`;
  const output = await folder.output("xpath /a/b[@id] --max-source 500000", { input });
  assertEquals(output, `<b xmlns="urn:a" id="z">last</b>\n`);
});

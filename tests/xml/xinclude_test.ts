import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { xpointer } from "../../src/api/input/xpointer.ts";
import { baseUriOf, elementsById } from "../../src/model/tree/node_properties.ts";
import { bytes, fault, parse, reparsed } from "./support.ts";

const XI = `xmlns:xi="http://www.w3.org/2001/XInclude"`;
const include = (attributes: string, content = "") => `<xi:include ${XI} ${attributes}>${content}</xi:include>`;
const files = {
  "a.xml": `<!DOCTYPE a [<!ATTLIST b id ID #IMPLIED>]><!--c--><a><b id="one"><c/></b> <b id="two"/></a>`,
  "sub/s.xml": `<s>${include('href="t.xml"')}</s>`,
  "sub/t.xml": "<t/>",
  "text.txt": bytes("\xE9 < "),
  "loop.xml": `<l>${include('href="loop.xml"')}</l>`,
  "bad.xml": "<b>",
};
const options = { files, xinclude: xpointer(undefined) };
const included = (...args: Parameters<typeof include>) => reparsed(`<r>${include(...args)}</r>`, options).slice(3, -4);

Deno.test("an included document keeps its IDs and its base URI", () => {
  const document = parse(`<r>${include('href="a.xml"')}${include('href="sub/s.xml"')}</r>`, options);
  const [, a, s] = document.children()[0].children();
  assertEquals([...elementsById(document.tree).keys()], ["one", "two"]);
  assertEquals([a, s.children()[0]].map(baseUriOf), ["file:///docs/a.xml", "file:///docs/sub/t.xml"]);
  assertEquals(included('href="sub/s.xml"'), '<s xml:base="sub/s.xml"><t/></s>');
});

Deno.test("text is included in its encoding", () => {
  assertEquals(included('href="text.txt" parse="text" encoding="ISO-8859-1"'), "é &lt; ");
});

Deno.test("a pointer picks by ID, by position or by XPath", () => {
  const pointing = (pointer: string) => included(`href="a.xml" xpointer="${pointer}"`);
  assertEquals(["two", "element(/1/2)", "element(no) element(one/1)"].map(pointing), [
    '<b id="two"/>',
    '<b id="two"/>',
    "<c/>",
  ]);
  assertEquals(pointing("xmlns(p=urn:p)xpointer(//b[not(p:x)]/*)"), "<c/>");
  assertEquals(
    reparsed(`<r><x xml:id="x"/>${include('xpointer="x"')}</r>`, options),
    '<r><x xml:id="x"/><x xml:id="x"/></r>',
  );
});

Deno.test("a fallback replaces what is missing, but not what is malformed", () => {
  const fallback = `<xi:fallback>no ${include('href="sub/t.xml"')}</xi:fallback>`;
  assertMatch(included('href="none.xml"', fallback), /^no <t xml:base="sub\/t.xml"\/>$/);
  assertStringIncludes(fault(include('href="bad.xml"', fallback), options), "Expected </b>");
  assertEquals(
    fault(`<r>\n${include('href="none.xml"')}</r>`, options),
    "2:1 Cannot include file:///docs/none.xml, which was not found",
  );
});

Deno.test("inclusion cannot loop or multiply without bound", () => {
  assertStringIncludes(fault(include('href="loop.xml"'), options), "loop.xml includes itself");
  assertStringIncludes(fault(`<r xml:id="r">${include('xpointer="r"')}</r>`, options), "nested more than 100 deep");
  const level = (i: number) => [`${i}.xml`, `<a>${i < 30 ? include(`href="${i + 1}.xml"`).repeat(5) : ""}</a>`];
  const files = Object.fromEntries(Array.from({ length: 31 }, (_, i) => level(i)));
  const limits = { entityExpansion: 10_000 };
  assertStringIncludes(fault(files["0.xml"], { ...options, files, limits }), "limits.entityExpansion");
});

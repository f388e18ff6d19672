import { assertEquals } from "@std/assert";
import { parseXml } from "../../mod.ts";
import { orErrorCode } from "../error_code.ts";

const FILES = { "t.txt": "one\ntwo\n\u{1F600}three\nfour", "d.xml": `<d><e xml:id="e">E</e><f>F</f></d>` };

function included(attributes: string, content = ""): string {
  const xml = `<r xmlns:xi="http://www.w3.org/2001/XInclude"><xi:include ${attributes}>${content}</xi:include></r>`;
  return orErrorCode(() => parseXml(xml, { xinclude: true, resolver: (uri) => FILES[uri] }).stringValue);
}

const text = (fragment: string, content?: string) =>
  included(`href="t.txt" parse="text" fragid="${fragment}"`, content);

Deno.test("a fragid points into XML as an xpointer does", () => {
  assertEquals(included(`href="d.xml" fragid="e"`), "E");
  assertEquals(included(`href="d.xml" fragid="element(/1/2)"`), "F");
  assertEquals(included(`href="d.xml" fragid="z"`), "FODC0002");
});

Deno.test("a fragid selects lines or characters of a text", () => {
  assertEquals(text("line=1,2"), "two\n");
  assertEquals(text("line=,1"), "one\n");
  assertEquals(text("line=3,"), "four");
  assertEquals(text("line=2"), "");
  assertEquals(text("char=8,11;length=19,UTF-8"), "\u{1F600}th");
});

Deno.test("a range that does not fit takes the fallback, and one that is not understood is refused", () => {
  const fallback = "<xi:fallback>none</xi:fallback>";
  assertEquals([text("line=2,1", fallback), text("line=0,1;length=5", fallback)], ["none", "none"]);
  assertEquals([text("search=/two/", fallback), text("line=,", fallback)], ["FODC0002", "FODC0002"]);
});

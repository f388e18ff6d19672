import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { evaluate } from "../../mod.ts";
import { seeded, segmentedOutcome, wholeOutcome } from "./segment_support.ts";
import { fault } from "./support.ts";

const xml11 = (content: string) => `<?xml version="1.1"?>${content}`;
const LINES = xml11("<a b='1\x852'>1\x852\r\x853\u20284\r\u20285\r\n€</a>");

Deno.test("XML 1.1 has more line ends", () => {
  assertEquals(evaluate("a ! (string(@b), string())", LINES), ["1 2", "1\n2\n3\n4\n\n5\n€"]);
  assertEquals(evaluate("string(a)", "<a>1\x852</a>"), ["1\x852"]);
});

Deno.test("XML 1.1 has control characters, but only as references", () => {
  assertEquals(evaluate("string(a)", xml11(`<!DOCTYPE a [<!ENTITY e "&#1;">]><a>&e;&#x7;&#x80;</a>`)), [
    "\x01\x07\x80",
  ]);
  assertStringIncludes(fault(xml11("<a>\x80</a>")), "U+0080 must be written as a reference");
  assertStringIncludes(fault(xml11("<a>\x01</a>")), "U+0001 is not allowed");
  assertStringIncludes(fault("<a>&#1;</a>"), `<?xml version="1.1"?>`);
});

Deno.test("XML 1.1 can undeclare a prefix", () => {
  assertEquals(evaluate("in-scope-prefixes(a/b)", xml11(`<a xmlns:p="u"><b xmlns:p=""/></a>`)), ["xml"]);
});

Deno.test("XML 1.1 reads the same in chunks", () => {
  for (const text of [LINES, xml11("<a>&#1;\n\x9F</a>")]) {
    const bytes = new TextEncoder().encode(text);
    for (let seed = 1; seed < 30; seed++) {
      assertEquals(segmentedOutcome(bytes, {}, seed % 3, seeded(seed)), wholeOutcome(bytes, {}));
    }
  }
});

Deno.test("an inclusion at the root must give one element", () => {
  const source = (pointer: string) =>
    `<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="b" xpointer="xpointer(${pointer})"/>`;
  const options = { baseUri: "file:///a", xinclude: true, resolver: () => "<r><a/><a/></r>" };
  assertEquals(evaluate("count(a)", source("/r/a[1]"), options), [1]);
  assertThrows(() => evaluate(".", source("/r/a"), options), Error, "gives 2 elements");
});

import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import fc from "fast-check";
import { assertXPath, xpath, xpathValue } from "../support.ts";

const literal = (text) => `'${text.replaceAll("'", "''")}'`;
const FN = 'xmlns="http://www.w3.org/2005/xpath-functions"';

Deno.test("parse-json gives maps, arrays and atomic values", () =>
  assertXPath({
    [`parse-json(' {"b": [1.5, true, null], "2": "x", "__proto__": {}} ')`]:
      'map{"b":[1.5e0,true(),()],"2":"x","__proto__":map{}}',
    [`parse-json('[{"a":1,"b":2},{"a":3,"b":4},{"b":5,"a":6}]')?*?a`]: "1 3 6",
    [String.raw`parse-json('"\u0041\/\ud83d\ude00\u0000"')`]: "A/😀\uFFFD",
    "parse-json('null'), parse-json(())": "",
    "parse-json('-0')": "-0",
  }));

Deno.test("parse-json obeys its options", () =>
  assertXPath({
    [`parse-json('{"a":1,"a":2}')?a`]: "1",
    [`parse-json('{"a":1,"a":2}', map{'duplicates':'use-last'})?a`]: "2",
    [`parse-json('{"a":1,"a":2}', map{'duplicates':'reject'})`]: "FOJS0003",
    [String.raw`parse-json('"\u0041\u0009\\\ud800"', map{'escape':true()})`]: String.raw`A\t\\\uD800`,
    [String.raw`parse-json('"\b"', map{'fallback':upper-case#1})`]: String.raw`\B`,
    "parse-json('1', map{'fallback':upper-case#1, 'escape':true()})": "FOJS0005",
    "parse-json('{a: [01,],}', map{'liberal':true()})": 'map{"a":[1.0e0]}',
    "parse-json('1', map{'liberal':'yes'})": "XPTY0004",
  }));

Deno.test("a fault in JSON is located", () => {
  const error = assertThrows(() => xpathValue("parse-json('[1,\n 2 3]')"));
  assertStringIncludes(error.message, 'FOJS0001: Expected "," or "]" at line 2, column 4 of the JSON, but found "3]"');
});

Deno.test("the nesting of JSON is limited", () => {
  const nested = (depth) => `array:size(parse-json('${"[".repeat(depth)}${"]".repeat(depth)}'))`;
  assertEquals([xpath(nested(10_000)), xpath(nested(10_001))], ["1", "Q{urn:jute:errors}limit"]);
  assertEquals(xpath(nested(3), { limits: { depth: 2 } }), "Q{urn:jute:errors}limit");
});

Deno.test("mutated JSON is accepted exactly when the platform accepts it", () => {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...'{}[]",:\\ue0-+.1 \ntx', ""));
  const property = fc.property(fc.json({ maxDepth: 3 }), fc.array(edit, { maxLength: 2 }), (json, edits) => {
    const text = edits.reduce((text, [n, removed, added]) => {
      const at = n % (text.length + 1);
      return text.slice(0, at) + added + text.slice(at + removed);
    }, json);
    let expected = "true";
    try {
      JSON.parse(text);
    } catch {
      expected = "FOJS0001";
    }
    assertEquals(xpath(`count(parse-json(${literal(text)})) le 1`), expected, text);
  });
  fc.assert(property, { seed: 3, numRuns: 600 });
});

Deno.test("JSON survives a round trip through maps, and one through XML", () => {
  const property = fc.property(fc.json({ maxDepth: 3 }), fc.boolean(), (json, indent) => {
    const options = `'indent':${indent}()`;
    const expected = JSON.parse(json);
    assertEquals(
      JSON.parse(xpath(`serialize(parse-json(${literal(json)}), map{'method':'json', ${options}})`)),
      expected,
    );
    assertEquals(JSON.parse(xpath(`xml-to-json(json-to-xml(${literal(json)}), map{${options}})`)), expected);
  });
  fc.assert(property, { seed: 4, numRuns: 150 });
});

Deno.test("json-doc reads through the resolver", () =>
  assertXPath({ "json-doc('a.json')?a": "\uFFFD", "json-doc('b.json')": "FOUT1170", "json-doc(())": "" }, {
    baseUri: "file:///",
    resolver: (uri) => uri === "file:///a.json" ? '{"a": "\uFFFF"}' : undefined,
  }));

Deno.test("json-to-xml builds the XML representation", () =>
  assertXPath({
    [`json-to-xml('{"a":[1.0,null],"a":true}')`]:
      `<map ${FN}><array key="a"><number>1.0</number><null/></array><boolean key="a">true</boolean></map>`,
    [`json-to-xml('{"a":1,"a":[{"b":2}],"c":3}', map{'duplicates':'use-first'})`]:
      `<map ${FN}><number key="a">1</number><number key="c">3</number></map>`,
    [String.raw`json-to-xml('{"\n":"\\"}', map{'escape':true()})`]: String
      .raw`<map ${FN}><string key="\n" escaped-key="true" escaped="true">\\</string></map>`,
    [`json-to-xml('{"a":1,"a":2}', map{'duplicates':'reject'})`]: "FOJS0003",
    "json-to-xml('1', map{'validate':true(), 'duplicates':'retain'})": "FOJS0005",
  }));

Deno.test("xml-to-json checks its input", () => {
  const json = (content) => xpath("xml-to-json(.)", { source: `<map ${FN}>${content}</map>` });
  assertEquals(json('<!--c--> <number key="a">01e7</number><boolean key="b"> 1 </boolean>'), '{"a":1.0E7,"b":true}');
  assertEquals(json(String.raw`<string key="\" escaped="1">\u0041"/</string>`), String.raw`{"\\":"\u0041\"\/"}`);
  assertEquals(json(String.raw`<string key="a" escaped="true">\x</string>`), "FOJS0007");
  const faults = ["text", "<null/>", '<other key="a"/>', '<null key="a" b=""/>', '<number key="a">NaN</number>'];
  for (const fault of faults) assertEquals(json(fault), "FOJS0006", fault);
  assertEquals(json(String.raw`<null key="A"/><null key="\u0041" escaped-key="true"/>`), "FOJS0006");
});

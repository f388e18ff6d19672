import { assertEquals } from "@std/assert";
import { assertXPath, xpath } from "../support.ts";

Deno.test("serialize takes its parameters from a map", () =>
  assertXPath({
    "serialize(.)": "<a>x</a>",
    "serialize((1, 2, /a), map{'item-separator':'|'})": "1|2|<a>x</a>",
    "serialize(., map{'omit-xml-declaration':false(), 'standalone':true()})":
      '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><a>x</a>',
    "serialize(., map{'cdata-section-elements':QName('', 'a')})": "<a><![CDATA[x]]></a>",
    "serialize(., map{'method':'text', 'use-character-maps':map{'x':'y'}})": "y",
    "serialize(., map{'indent':'yes'})": "XPTY0004",
    "serialize(., map{'method':'pdf'})": "SEPM0016",
    "serialize(., map{'use-character-maps':map{'xy':'z'}})": "SEPM0016",
    "serialize(., 1)": "XPTY0004",
    "serialize(map{})": "SENR0001",
  }, { source: "<a>x</a>" }));

Deno.test("serialize takes its parameters from an element", () => {
  const withParameters = (content) =>
    xpath("serialize(('a', 'b'), /*)", {
      source:
        `<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization">${content}</serialization-parameters>`,
    });
  const map = '<character-map character="a" map-string="&lt;"/>';
  assertEquals(withParameters(`<item-separator value="-"/><use-character-maps>${map}</use-character-maps>`), "<-b");
  assertEquals(withParameters('<indent value="maybe"/>'), "SEPM0017");
  assertEquals(withParameters('<unknown value="yes"/>'), "SEPM0017");
  assertEquals(withParameters(`<use-character-maps>${map}${map}</use-character-maps>`), "SEPM0018");
  assertEquals(withParameters('<indent value="no"/><indent value="no"/>'), "SEPM0019");
});

import { assertXPath } from "../support.ts";

Deno.test("resolve-uri needs a valid reference and an absolute base", () => {
  assertXPath({
    "resolve-uri('../b c', 'http://example.com/x/y/z')": "http://example.com/x/b c",
    "resolve-uri('urn:a', 'relative')": "urn:a",
    "resolve-uri('a', 'relative')": "FORG0002",
    "resolve-uri('%x', 'http://example.com/')": "FORG0002",
    "resolve-uri('a')": "FONS0005",
  });
  assertXPath({ "resolve-uri('a')": "http://example.com/a" }, { baseUri: "http://example.com/b" });
});

Deno.test("the three escaping functions differ in what they leave alone", () => {
  assertXPath({
    "encode-for-uri('a/é ~*%')": "a%2F%C3%A9%20~%2A%25",
    "iri-to-uri('a/é {%')": "a/%C3%A9%20%7B%",
    "escape-html-uri('a/𝒳 {%')": "a/%F0%9D%92%B3 {%",
  });
});

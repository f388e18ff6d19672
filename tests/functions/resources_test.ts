import { assertXPath } from "../support.ts";

const files = { "mem:/a.xml": "<a/>", "mem:/b.xml": "<b/>", "mem:/t.txt": "1\r\n2\n\n3\n", "mem:/nul.txt": "\0" };
const options = {
  baseUri: "mem:/main",
  resolver: (uri) => files[uri],
  collections: (uri) => uri === "mem:/all" ? ["mem:/a.xml", "mem:/b.xml"] : undefined,
  environment: { HOME: "/home" },
};

Deno.test("documents and collections come from the caller, and are stable", () => {
  assertXPath({
    "doc('a.xml') is doc('mem:/a.xml'), document-uri(doc('a.xml'))": "true mem:/a.xml",
    "doc('none.xml')": "FODC0002",
    "doc('%')": "FODC0005",
    "doc-available('a.xml'), doc-available('t.txt'), doc-available(())": "true false false",
    "collection('all')[1] is doc('a.xml'), uri-collection('all')": "true mem:/a.xml mem:/b.xml",
    "collection()": "FODC0002",
  }, options);
});

Deno.test("texts are read whole or by line", () => {
  assertXPath({
    "string-length(unparsed-text('t.txt'))": "8",
    "string-join(unparsed-text-lines('t.txt'), '|')": "1|2||3",
    "unparsed-text('t.txt#a')": "FOUT1170",
    "unparsed-text('nul.txt')": "FOUT1190",
    "unparsed-text-available('t.txt'), unparsed-text-available('nul.txt')": "true false",
  }, options);
});

Deno.test("only the environment variables that the caller gives are visible", () => {
  assertXPath({
    "available-environment-variables(), environment-variable('HOME')": "HOME /home",
    "environment-variable('toString')": "",
  }, options);
});

Deno.test("parsing gives a new document each time, with the static base URI", () => {
  assertXPath({
    "parse-xml('<a/>') is parse-xml('<a/>')": "false",
    "base-uri(parse-xml('<a/>')), static-base-uri()": "mem:/main mem:/main",
    "parse-xml('<a>')": "FODC0006",
    "count(parse-xml-fragment('x<a/><b/>')/node())": "3",
  }, options);
});

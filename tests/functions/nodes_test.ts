import { assertXPath } from "../support.ts";

const source = `<!DOCTYPE r [<!ATTLIST a id ID #IMPLIED to IDREFS #IMPLIED>]>
<r xmlns:p="urn:p" xml:lang="en-GB" xml:base="http://example.com/d/"><a id="x" to="y x">1</a><p:b xml:id="y"><c/></p:b><a/><?pi v?></r>`;

Deno.test("accessors give the properties of a node", () => {
  assertXPath({
    "/r/*[2] ! (name(), local-name(), namespace-uri(), node-name())": "p:b b urn:p p:b",
    "node-name(//text())": "",
    "nilled(/r), nilled(/)": "false",
    "data(//@id) instance of xs:untypedAtomic": "true",
    "string(/r)": "1",
    "string(map {})": "FOTY0014",
    "base-uri(//c)": "http://example.com/d/",
    "1 ! name()": "XPTY0004",
  }, { source });
  assertXPath({ "name()": "XPDY0002" });
});

Deno.test("functions on nodes look at their place in the tree", () => {
  assertXPath({
    "//c ! (lang('EN'), lang('en-gb'), lang('e'))": "true true false",
    "root(//c) is /": "true",
    "has-children(//c), has-children(//a[1])": "false true",
    "innermost(//*) ! name()": "a c a",
    "outermost((//c, /r/*, //@id)) ! name()": "a p:b a",
    "path(/), path(//a[2]), path(//@id)": "/ /Q{}r[1]/Q{}a[2] /Q{}r[1]/Q{}a[1]/@id",
    "path(//processing-instruction())": "/Q{}r[1]/processing-instruction(pi)[1]",
    "path(/r/namespace::p)": "/Q{}r[1]/namespace::p",
  }, { source });
});

Deno.test("identifiers lead to elements and back", () => {
  assertXPath({
    "id(('y x', 'x', 'z')) ! name()": "a p:b",
    "element-with-id('y') ! name()": "p:b",
    "idref('y') ! name()": "to",
    "id('x', analyze-string('a', 'a'))": "FODC0001",
    "generate-id(/r), generate-id(/r), generate-id(parse-xml('<a/>')), generate-id(())": "d1e1 d1e1 d2e0 ",
  }, { source });
});

Deno.test("QNames are made, resolved and taken apart", () => {
  assertXPath({
    "QName('urn:q', 'q:a') ! (prefix-from-QName(.), local-name-from-QName(.), namespace-uri-from-QName(.))":
      "q a urn:q",
    "QName('', 'q:a')": "FOCA0002",
    "namespace-uri-from-QName(resolve-QName('p:a', /r))": "urn:p",
    "resolve-QName('q:a', /r)": "FONS0004",
    "in-scope-prefixes(//c)": "xml p",
    "count(namespace-uri-for-prefix('', /r))": "0",
  }, { source });
});

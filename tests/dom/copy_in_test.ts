import { assertEquals, assertThrows } from "@std/assert";
import * as xmldom from "@xmldom/xmldom";
import * as linkedom from "linkedom";
import { compile, evaluate, loadStylesheet, transform, transformAsync, transformStream, XsltError } from "../../mod.ts";

const XSL = `xmlns:xsl="http://www.w3.org/1999/XSL/Transform"`;
const sheet = (body) => `<xsl:stylesheet version="3.0" ${XSL}><xsl:output method="text"/>${body}</xsl:stylesheet>`;
const markupOf = (node) => String(evaluate(".", node)[0]);

for (const [name, { DOMParser }] of Object.entries({ xmldom, linkedom })) {
  const parse = (xml) => new DOMParser().parseFromString(xml, "text/xml");

  Deno.test(`${name}: a document is a source, without its declaration and doctype`, () => {
    const document = parse(
      `<?xml version="1.0"?>\n<!DOCTYPE a>\n<!--c-->\n<a B="1 &amp; 2">x &lt;<![CDATA[y]]><C/></a>\n`,
    );
    assertEquals(markupOf(document), `<!--c--><a B="1 &amp; 2">x &lt;y<C/></a>`);
    assertEquals(evaluate("count(/node()), count(/a/text())", document), [2, 1]);
  });

  Deno.test(`${name}: names have the namespaces that are declared`, () => {
    const document = parse(`<a xmlns="urn:d" xmlns:q="urn:q" q:b="" c=""><q:e xml:lang="en"/><f xmlns=""/></a>`);
    assertEquals(evaluate("(//* | //@*) ! (name() || '=' || namespace-uri())", document), [
      "a=urn:d",
      "q:b=urn:q",
      "c=",
      "q:e=urn:q",
      "xml:lang=http://www.w3.org/XML/1998/namespace",
      "f=",
    ]);
  });

  Deno.test(`${name}: an element, attribute or text node keeps its place in its document`, () => {
    const b = parse(`<a><b/><b id="2">x<![CDATA[y]]></b></a>`).getElementsByTagName("b")[1];
    const paths = [b, b.getAttributeNode("id"), b.lastChild].flatMap((node) => evaluate("path()", node));
    assertEquals(paths, ["/Q{}a[1]/Q{}b[2]", "/Q{}a[1]/Q{}b[2]/@id", "/Q{}a[1]/Q{}b[2]/text()[1]"]);
  });

  Deno.test(`${name}: fragments and nodes without a parent are copied too`, () => {
    const document = parse("<a/>");
    const fragment = document.createDocumentFragment();
    fragment.appendChild(document.createTextNode(" "));
    fragment.appendChild(document.createElement("b"));
    assertEquals(markupOf(fragment), " <b/>");
    assertEquals(evaluate("name(), count(..)", document.createElement("c")), ["c", 0]);
    assertEquals(markupOf(document.createComment("d")), "<!--d-->");
    assertEquals(evaluate(". instance of attribute(e)", document.createAttribute("e")), [true]);
  });

  Deno.test(`${name}: a document or an embedded element is a stylesheet`, async () => {
    const rule = `<xsl:template match="/"><xsl:value-of select="//p:n" separator="+"/></xsl:template>`;
    const page = parse(`<page xmlns:p="urn:p">${sheet(rule)}</page>`);
    const source = `<r xmlns="urn:p"><n>1</n><n>2</n></r>`;
    assertEquals(transform(page.documentElement.firstChild, parse(source)).output, "1+2");
    const whole = parse(sheet(rule).replace("version", `xmlns:p="urn:p" version`));
    assertEquals((await transformAsync(whole, parse(source))).output, "1+2");
  });

  Deno.test(`${name}: a stylesheet resolves imports against baseUri, and can read itself`, () => {
    const main = parse(sheet(`<xsl:import href="b.xsl"/><xsl:variable name="v" select="count(document('')/*/*)"/>`));
    const imported = sheet(`<xsl:template match="/"><xsl:value-of select="$v"/></xsl:template>`);
    const resolver = (uri) => uri === "file:///x/b.xsl" ? imported : undefined;
    assertEquals(compile(main, { baseUri: "file:///x/a.xsl", resolver }).transform("<a/>").output, "3");
  });

  Deno.test(`${name}: parameters are nodes of the same tree as the source, and a list is a sequence`, () => {
    const document = parse("<a><b/><b/></a>");
    const all = document.getElementsByTagName("b");
    const xslt = sheet(`<xsl:param name="one"/><xsl:param name="all"/><xsl:template match="/">
      <xsl:value-of select="$one is /a/b[2], count($all), count($all | $one | //b)"/></xsl:template>`);
    assertEquals(transform(xslt, document, { params: { one: all[1], all } }).output, "true 2 2");
    assertEquals(evaluate("$m?n << .", all[1], { variables: { m: { n: all[0] } } }), [true]);
  });

  Deno.test(`${name}: each call sees the DOM as it is then`, () => {
    const document = parse("<a/>");
    const [before] = evaluate(".", document);
    document.documentElement.setAttribute("n", "1");
    assertEquals([String(before), markupOf(document)], ["<a/>", `<a n="1"/>`]);
  });

  Deno.test(`${name}: a prefix that was never declared is an error that says what to add`, () => {
    const document = parse("<a/>");
    document.documentElement.setAttribute("q:n", "1");
    assertThrows(() => evaluate(".", document), XsltError, "Add an xmlns:q attribute");
  });

  Deno.test(`${name}: a doctype is refused`, () => {
    assertThrows(() => evaluate(".", parse("<!DOCTYPE a><a/>").doctype), XsltError, "Pass its document");
  });

  Deno.test(`${name}: depth is not bounded by the stack`, () => {
    const document = parse("<a/>");
    let top = document.createElement("a");
    const innermost = top;
    const depth = name === "xmldom" ? 20000 : 2000;
    for (let i = 0; i < depth; i++) top = document.createElement("a").appendChild(top).parentNode;
    assertEquals(evaluate("count(ancestor::*)", innermost), [depth]);
  });
}

Deno.test("namespaces that a program gave its nodes are declared, and clashing prefixes changed", () => {
  const document = new xmldom.DOMImplementation().createDocument("urn:a", "p:a");
  const root = document.documentElement;
  root.setAttributeNS("urn:b", "p:x", "1");
  root.appendChild(document.createElementNS("urn:d", "d")).appendChild(document.createElement("e"));
  const names = evaluate("parse-xml(serialize(.)) ! (//* | //@*) ! (namespace-uri() || ' ' || local-name())", document);
  assertEquals(names, ["urn:a a", "urn:b x", "urn:d d", " e"]);
});

Deno.test("an error in a DOM stylesheet has its line where the DOM knows it, and else its path", () => {
  const text = sheet(`\n<xsl:template match="/">\n<xsl:value-of select="1 +"/></xsl:template>`);
  const [lined, pathed] = [xmldom, linkedom].map(({ DOMParser }) =>
    assertThrows(() => compile(new DOMParser().parseFromString(text, "text/xml"), { baseUri: "file:///a.xsl" }))
  );
  assertEquals([lined.module, lined.line], ["file:///a.xsl", 3]);
  assertEquals(pathed.module, "file:///a.xsl#xpointer(/xsl:stylesheet/xsl:template/xsl:value-of/@select)");
});

Deno.test("HTML elements are in the XHTML namespace, and names that XML forbids are escaped", () => {
  const { document } = linkedom.parseHTML(`<!DOCTYPE html><html><body><P @click="f" a:b="g">x</P></body></html>`);
  const namespaces = { "": "http://www.w3.org/1999/xhtml" };
  assertEquals(evaluate("/html/body/p/@* ! name()", document, { namespaces }), ["U000040click", "aU00003Ab"]);
});

Deno.test("data that only has the fields of a node is still a map", () => {
  assertEquals(evaluate("?nodeName", { nodeType: 1, nodeName: "a", childNodes: [], item: 1, length: 0 }), ["a"]);
});

Deno.test("an extension function may return DOM nodes", () => {
  const document = new xmldom.DOMParser().parseFromString("<a><b>1</b><b>2</b></a>", "text/xml");
  const functions = {
    "Q{urn:f}all": { signature: "function() as element()*", call: () => document.getElementsByTagName("b") },
  };
  assertEquals(evaluate("sum(Q{urn:f}all()), count(Q{urn:f}all()/..)", undefined, { functions }), [3, 1]);
});

Deno.test("a DOM stylesheet can be exported, and a DOM source can have a streamed result", async () => {
  for (const { DOMParser } of [xmldom, linkedom]) {
    const parse = (xml) => new DOMParser().parseFromString(xml, "text/xml");
    const rule = `<xsl:template match="/"><xsl:value-of select="a, 1 idiv count(a)"/></xsl:template>`;
    const loaded = loadStylesheet(compile(parse(sheet(rule))).export());
    assertEquals(await new Response(transformStream(loaded, parse("<a>x</a>"))).text(), "x 1");
    assertThrows(() => loaded.transform(parse("<b/>")), XsltError, "FOAR0001");
  }
});

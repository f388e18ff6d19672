/** XSLTProcessor without a browser. */
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as xmldom from "@xmldom/xmldom";
import * as linkedom from "linkedom";
import { XSLTProcessor } from "../../mod.ts";
import { output, root, value } from "./stylesheets.js";

/** What an action returns, and what it logs as errors. */
function withLog(action) {
  const original = console.error;
  const logged = [];
  console.error = (text) => logged.push(text);
  try {
    return [action(), logged.join("\n")];
  } finally {
    console.error = original;
  }
}

const childNames = (node) => Array.from(node.childNodes, ({ nodeName }) => nodeName.toLowerCase());

for (const [name, { DOMParser }] of Object.entries({ xmldom, linkedom })) {
  const parse = (text, type = "text/xml") => new DOMParser().parseFromString(text, type);
  const processorFor = (xslt, options) => {
    const processor = new XSLTProcessor(options);
    processor.importStylesheet(parse(xslt));
    return processor;
  };
  const toDocument = (xslt, xml = "<a/>", options) => processorFor(xslt, options).transformToDocument(parse(xml));
  const textOf = (...args) => toDocument(...args).documentElement.textContent;

  Deno.test(`${name}: the output method decides the kind of document`, () => {
    assertEquals(toDocument(root("<R><b/></R>")).documentElement.nodeName, "R");
    for (const xslt of [root("<html><body><p>a</p></body></html>"), root("<p>a</p>", output("html"))]) {
      const [paragraph] = Array.from(toDocument(xslt).getElementsByTagName("p"));
      assertEquals([paragraph.namespaceURI, paragraph.parentNode.localName], ["http://www.w3.org/1999/xhtml", "body"]);
    }
    assertEquals(toDocument(root("a &lt;b>", output("text"))).getElementsByTagName("pre")[0].textContent, "a <b>");
  });

  Deno.test(`${name}: a fragment has any number of roots, and for HTML no wrappers`, () => {
    const html = parse("<html><body></body></html>", "text/html");
    const xml = parse("<a/>");
    const names = (content, owner) => childNames(processorFor(root(content)).transformToFragment(xml, owner));
    assertEquals(names("<html><head><title/></head><body><p/>a</body></html>", html), ["title", "p", "#text"]);
    assertEquals(names("<b/><body/>", xml), ["b", "body"]);
    assertEquals(names("", html), []);
  });

  Deno.test(`${name}: parameters are strings until they are removed`, () => {
    const processor = processorFor(root(`<r>${value("boolean($p)")}</r>`, `<xsl:param name="p"/>`));
    const state = () => [
      processor.getParameter(null, "p"),
      processor.transformToDocument(parse("<a/>")).documentElement.textContent,
    ];
    processor.setParameter(null, "p", 0);
    processor.setParameter(null, "not a name", 0);
    assertEquals(state(), ["0", "true"]);
    processor.removeParameter(null, "p");
    assertEquals(state(), [null, "false"]);
  });

  Deno.test(`${name}: text sorts by locale, unless a collation is named`, () => {
    const sorted = (attributes) =>
      textOf(
        root(`<r><xsl:for-each select="//w"><xsl:sort ${attributes}/>${value(".")}</xsl:for-each></r>`),
        "<a><w>b</w><w>Z</w><w>é</w><w>B</w></a>",
      );
    assertEquals(sorted(""), "BbéZ");
    assertEquals(sorted(`collation="http://www.w3.org/2005/xpath-functions/collation/codepoint"`), "BZbé");
  });

  Deno.test(`${name}: the dialect is libxslt unless the constructor says otherwise`, () => {
    const xslt = root(`<r>${value("//b")}</r>`).replace("1.0", "3.0");
    const xml = "<a><b>1</b><b>2</b></a>";
    assertEquals([textOf(xslt, xml), textOf(xslt, xml, { dialect: "standard" })], ["1", "1 2"]);
  });

  Deno.test(`${name}: outside a page nothing is loaded but through a resolver`, () => {
    const xslt = root(`<r>${value("$v")}</r>`, `<xsl:import href="b.xsl"/>`);
    const baseUri = "file:///a.xsl";
    const resolver = (uri) => root("", `<xsl:variable name="v" select="'${uri}'"/>`);
    assertEquals(textOf(xslt, "<a/>", { baseUri, resolver }), "file:///b.xsl");
    const [result, log] = withLog(() => toDocument(xslt, "<a/>", { baseUri }));
    assertEquals(result, null);
    assertStringIncludes(log, "Pass a resolver");
  });

  Deno.test(`${name}: a failure gives null, and logs where it was`, () => {
    const [result, log] = withLog(() => toDocument(root(`\n<xsl:message terminate="yes">stop</xsl:message>`)));
    assertEquals(result, null);
    assertStringIncludes(log, `stop (at 2:1)\n<xsl:message terminate="yes">`);
    assertStringIncludes(log, `in template match="/"`);
    assertStringIncludes(withLog(() => toDocument(root("<a/><b/>")))[1], "Use transformToFragment");
    assertStringIncludes(withLog(() => new XSLTProcessor().transformToDocument(parse("<a/>")))[1], "importStylesheet");
  });
}

Deno.test("text in place of a node is a TypeError that names the way out", () => {
  assertThrows(() => new XSLTProcessor().importStylesheet("<a/>"), TypeError, "DOMParser");
});

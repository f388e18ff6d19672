import { assertEquals, assertThrows } from "@std/assert";
import * as xmldom from "@xmldom/xmldom";
import * as linkedom from "linkedom";
import { evaluate, transform, XsltError } from "../../mod.ts";

const XHTML = "http://www.w3.org/1999/xhtml";

function run(content, options = { raw: true }) {
  const xslt = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:template match="/">${content}</xsl:template></xsl:stylesheet>`;
  return transform(xslt, "<a/>", options);
}

for (const [name, { DOMParser }] of Object.entries({ xmldom, linkedom })) {
  const owner = () => new DOMParser().parseFromString("<owner/>", "text/xml");

  Deno.test(`${name}: a result becomes nodes of the given document`, () => {
    const document = owner();
    const fragment = run(`a<xsl:sequence select="1, 2"/><B c="&lt;">&amp;</B><xsl:comment>d</xsl:comment>`)
      .toFragment(document);
    const nodes = Array.from(fragment.childNodes);
    assertEquals(nodes.map(({ nodeName, textContent }) => `${nodeName} ${textContent}`), [
      "#text a1 2",
      "B &",
      "#comment d",
    ]);
    assertEquals(nodes[1].getAttributeNode("c").value, "<");
    assertEquals(nodes.every((node) => node.ownerDocument === document), true);
  });

  Deno.test(`${name}: namespaces survive the way out and back`, () => {
    const fragment = run(`<a xmlns="urn:d" xmlns:u="urn:u"><q:b xmlns:q="urn:q" q:c="u:x"><e xmlns=""/></q:b></a>`)
      .toFragment(owner());
    assertEquals(evaluate("(//* | //@*) ! namespace-uri(), namespace-uri-for-prefix('u', //e)", fragment), [
      "urn:d",
      "urn:q",
      "urn:q",
      "",
      "urn:u",
    ]);
  });

  Deno.test(`${name}: a secondary result can be built too, and an empty one has no nodes`, () => {
    const result = run(`<xsl:result-document href="b.xml"><b/></xsl:result-document>`);
    assertEquals(result.toFragment(owner()).childNodes.length, 0);
    assertEquals(result.documents.get("b.xml").toFragment(owner()).firstChild.nodeName, "b");
  });
}

Deno.test("in an HTML document the elements are HTML or SVG ones, unless the method is xml", () => {
  const document = new xmldom.DOMImplementation().createHTMLDocument("");
  const content = "<P><svg><g/><foreignObject><b/></foreignObject></svg></P>";
  const svg = "http://www.w3.org/2000/svg";
  const names = (options) => evaluate("//* ! (name(), namespace-uri())", run(content, options).toFragment(document));
  assertEquals(names({ raw: true }), ["p", XHTML, "svg", svg, "g", svg, "foreignObject", svg, "b", XHTML]);
  assertEquals(names({ raw: true, output: { method: "xml" } }).slice(0, 4), ["P", "", "svg", ""]);
});

Deno.test("linkedom writes the HTML that was built in it", () => {
  const { document } = linkedom.parseHTML("<html><body></body></html>");
  document.body.append(run(`<p class="a">1 &lt; 2<br/></p><template><i/></template>`).toFragment(document));
  assertEquals(document.body.innerHTML, `<p class="a">1 &lt; 2<br></p><template><i></i></template>`);
});

Deno.test("a processing instruction is built, or refused by a DOM that has none", () => {
  const result = run(`<xsl:processing-instruction name="p">d</xsl:processing-instruction>`);
  const [full, partial] = [xmldom, linkedom].map(({ DOMParser }) =>
    new DOMParser().parseFromString("<a/>", "text/xml")
  );
  assertEquals(String(result.toFragment(full)), "<?p d?>");
  assertThrows(() => result.toFragment(partial), XsltError, "cannot hold <?p?>");
});

Deno.test("toFragment says what it needs", () => {
  const document = new xmldom.DOMParser().parseFromString("<a/>", "text/xml");
  assertThrows(() => run("<a/>", {}).toFragment(document), XsltError, "raw: true");
  assertThrows(() => run("<a/>").toFragment(document.documentElement), XsltError, "needs the DOM document");
  assertThrows(() => run(`<xsl:attribute name="a"/>`).toFragment(document), XsltError, "SENR0001");
});

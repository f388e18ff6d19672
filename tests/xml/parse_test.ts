import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { XmlNode } from "../../src/api/values/xml_node.ts";
import { elementsById } from "../../src/model/tree/node_properties.ts";
import { parseFragment } from "../../src/xml/parse.ts";
import { errorOf, fault, parse, reparsed, utf8 } from "./support.ts";

Deno.test("every kind of node is read", () => {
  const xml = `<?go now?><!--c--><a x="1" y='"'>t<b/><?p?><!---->ü😀</a><!--end-->`;
  assertEquals(reparsed(`<?xml version="1.0"?>\n${xml}\n`), xml.replace(`'"'`, '"&#34;"'));
});

Deno.test("references and CDATA sections join the text around them in one node", () => {
  const [root] = parse("<a>1 &lt; 2<![CDATA[ <&> ]]]>&#x1F600;&#233;] ]></a>").children();
  assertEquals(root.children().map((node) => node.stringValue), ["1 < 2 <&> ]😀é] ]>"]);
  assertEquals(parse("<a><![CDATA[]]></a>").children()[0].children(), []);
});

Deno.test("whitespace in an attribute becomes a space, unless it is a reference", () => {
  assertEquals(parse("<a x='1\t2\r\n3&#10;4'/>").children()[0].attribute("x"), "1 2 3\n4");
});

Deno.test("line ends become line feeds without a change to the caller's bytes", () => {
  const input = utf8("<a>1\r\n2\r3&#13;</a>");
  const copy = input.slice();
  assertEquals(parse(input).stringValue, "1\n2\n3\r");
  assertEquals(input, copy);
});

Deno.test("a prefix means what its nearest declaration says", () => {
  const [a] = parse(`<p:a xmlns:p="u" xmlns="d"><p:a p:x="" x="" xmlns:p="v"/><p:a/><a xmlns=""/><a/></p:a>`)
    .children();
  assertEquals(a.children().map(({ name }) => name.key), ["Q{v}a", "Q{u}a", "a", "Q{d}a"]);
  assertEquals(a.children()[0].attributes().map(({ name }) => name.key), ["Q{v}x", "x"]);
  assert(a.children()[1].name === a.name && a.children()[1].namespaces === a.namespaces);
});

Deno.test("elements that make the same declarations share one set of namespaces", () => {
  assertEquals(parse(`<a>${'<b xmlns="u"/>'.repeat(100)}</a>`).tree.scopes.length, 2);
});

Deno.test("a name is not mistaken for the shorter one that stood in its place before", () => {
  const xml = '<r><a/><b/><a/><bb/><a/><b/><__proto__ constructor="1"/></r>';
  assertEquals(reparsed(xml), xml);
});

Deno.test("xml:id is an ID, with its spaces collapsed", () => {
  const document = parse(`<a><b xml:id=" x "/><c xml:id="x"/></a>`);
  assertEquals(document.children()[0].children()[0].attributes()[0].stringValue, "x");
  assertEquals(document.tree.name(elementsById(document.tree).get("x")!).local, "b");
});

Deno.test("a version of XML after 1.1 is read as XML 1.0", () => {
  assertEquals(reparsed(`<?xml version="1.2"?><a/>`), "<a/>");
  assertStringIncludes(fault(`<?xml version="1.2"?><a>&#1;</a>`), "not a character that XML allows");
});

Deno.test("a fragment may have any content", () => {
  assertEquals(new XmlNode(parseFragment(`<?xml encoding="utf-8"?>a&amp;<b/><c/>d`)).toString(), "a&amp;<b/><c/>d");
  assertEquals(parseFragment("").children(), []);
});

Deno.test("a malformed document gets its place and cause", () => {
  const expected = {
    "": "1:1 Expected the root element, but the document ends",
    "<a>\n<b>\n</a>": "3:1 Expected </b> to close the element that starts on line 2, but found </a>",
    "<a></ab>": "1:4 Expected </a> to close the element that starts on line 1, but found </ab>",
    "<a>é😀": "1:6 Expected </a> to close the element that starts on line 1, but the document ends",
    "<a>R&D </a>": '1:5 Expected a name and ";" after "&". Write "&amp;" for the character itself',
    "<a>&nbsp;</a>":
      `1:4 The entity &nbsp; is not declared. It is HTML's, not XML's: write &#160; or declare <!ENTITY nbsp "&#160;">`,
    "<a x=1/>": '1:6 Expected an attribute value in quotes, but found "1"',
    "<a x='1' x='2'/>": '1:10 The attribute "x" is given twice',
    "<a xmlns:p='u' xmlns:q='u' p:x='' q:x=''/>": "1:35 The attribute Q{u}x is given twice",
    "<p:a/>": '1:2 The prefix of "p:a" is not declared. Add xmlns:p',
    "<a xmlns:p=''/>": '1:4 The prefix "p" cannot be undeclared in XML 1.0',
    "<a>\u000B</a>": "1:4 The character U+000B is not allowed in XML",
    "<a>\uD800</a>": "1:4 Half of a surrogate pair is not a character",
    "<a>]]></a>": '1:4 Text cannot contain "]]>". Write "]]&gt;"',
    "<a><!-- -- --></a>": '1:9 A comment cannot contain "--"',
    "<a/><b/>": "1:5 A document has one root element, and this markup comes after its end",
    "\n<?xml version='1.0'?><a/>": "2:1 An XML declaration is allowed only at the very start of the file",
  };
  assertEquals(Object.keys(expected).map((xml) => fault(xml)), Object.values(expected));
  const { code, module } = errorOf("<", { errorCode: "XTSE0165" });
  assertEquals([code, module], ["XTSE0165", "file:///docs/main.xml"]);
});

Deno.test("nesting is bounded by a limit, not by the stack", () => {
  const nested = (depth: number) => "<a>".repeat(depth) + "</a>".repeat(depth);
  const error = errorOf(nested(10_001));
  assertEquals(error.description, "Elements are nested more than 10000 deep; the option limits.depth sets this limit");
  assertEquals(error.catchableDepth, 0);
  const { tree, row } = parse(nested(200_000), { limits: { depth: 200_000 } });
  assertEquals(tree.ends[row] - row, 200_001);
});

Deno.test("an element may have thousands of attributes and namespaces", () => {
  const attributes = Array.from({ length: 20_000 }, (_, i) => ` p${i}:x="${i}" xmlns:p${i}="urn:${i}"`).join("");
  const [root] = parse(`<a${attributes}/>`).children();
  assertEquals([root.attributes().length, root.attribute("Q{urn:19999}x")], [20_000, "19999"]);
});

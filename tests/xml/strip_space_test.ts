import { assert, assertEquals } from "@std/assert";
import { XmlNode } from "../../src/api/values/xml_node.ts";
import type { QName } from "../../src/model/names/qname.ts";
import { locationOf } from "../../src/model/tree/node_properties.ts";
import { stripDocument } from "../../src/xml/strip_space.ts";
import { parse, reparsed } from "./support.ts";

const stripSpace = (name: QName) => name.local !== "pre";
const XML =
  `<a> <pre> </pre>&#32;<![CDATA[ ]]><b> &amp; </b><c xml:space="preserve"> <d> </d><d xml:space="default"> </d></c> </a>`;
const STRIPPED = `<a><pre> </pre><b> &amp; </b><c xml:space="preserve"> <d> </d><d xml:space="default"/></c></a>`;

Deno.test("stripping respects xml:space, during parsing and after it", () => {
  assertEquals(reparsed(XML, { stripSpace }), STRIPPED);
  assertEquals(new XmlNode(stripDocument(parse(XML), stripSpace)).toString(), STRIPPED);
});

Deno.test("stripping a tree gives the counterpart of the node, with its location", () => {
  const b = stripDocument(parse(XML, { locations: true }).children()[0].children()[3], stripSpace);
  assertEquals([b.name.local, b.parent!.children().length, locationOf(b).column], ["b", 3, 35]);
});

Deno.test("a tree with nothing to strip is not copied", () => {
  const document = parse(STRIPPED);
  assert(stripDocument(document, stripSpace).is(document));
});

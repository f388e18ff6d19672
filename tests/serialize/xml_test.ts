import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { Receiver } from "../../src/model/events/receiver.ts";
import { Namespaces } from "../../src/model/names/namespaces.ts";
import { QName } from "../../src/model/names/qname.ts";
import { TreeBuilder } from "../../src/model/tree/tree_builder.ts";
import { outputParameters } from "../../src/serialize/parameters/parameters.ts";
import { openSerializer, serializeSequence } from "../../src/serialize/serialize.ts";
import { parseDocument } from "../../src/xml/parse.ts";
import { orErrorCode } from "../error_code.ts";
import { assertOutput, output } from "./support.ts";

const A = new QName("", "a");
const XML = { method: "xml", "omit-xml-declaration": "yes" };

function written(values, write, limit?) {
  const serializer = openSerializer(outputParameters({ "omit-xml-declaration": "yes", ...values }), limit);
  return orErrorCode(() => {
    write(new Receiver(serializer));
    return serializer.finish().output;
  });
}

Deno.test("the xml method escapes what a parser would misread", () =>
  assertOutput(XML, {
    "<a>&lt;&amp;>\"'&#13;\u0085\u2028é😀</a>": "<a>&lt;&amp;&gt;\"'&#xD;&#x85;&#x2028;é😀</a>",
    "<a>>\u0085\u2028\u2029é😀</a>": "<a>&gt;&#x85;&#x2028;\u2029é😀</a>",
    "<é b='\"&#9;&#10;&lt;' c='\"'></é>": '<é b="&#34;&#x9;&#xA;&lt;" c="&#34;"/>',
    "<!--<--><?p?><?q <?>": "<!--<--><?p?><?q <?>",
    '<a xmlns="u" xmlns:p="v"><p:b xmlns:p="v"><c xmlns=""/></p:b></a>':
      '<a xmlns="u" xmlns:p="v"><p:b><c xmlns=""/></p:b></a>',
  }));

Deno.test("the prolog follows its parameters", () => {
  const declared = { "omit-xml-declaration": "no", version: "1.1", standalone: "no", encoding: "utf8" };
  assertEquals(output("<a/>", declared), '<?xml version="1.1" encoding="UTF-8" standalone="no"?><a/>');
  assertEquals(output("<a/>", { "doctype-system": 's"' }), `<!DOCTYPE a\n  SYSTEM 's"'>\n<a/>`);
  assertEquals(output("<a/>", { "doctype-public": "p" }), "<a/>");
  assertEquals(output("<a/><a/>", { "doctype-system": "s" }), "SEPM0004");
  assertEquals(output("<a/>", { standalone: "yes" }), "SEPM0009");
  assertEquals(output("<a/>", { "undeclare-prefixes": "yes" }), "SEPM0010");
  assertEquals(output("<a/>", { version: "2.0" }), "SESU0013");
  assertEquals(output("<a/>", { indnet: "yes" }), "SEPM0016");
});

Deno.test("control characters and undeclared prefixes need XML 1.1", () => {
  assertEquals(written({}, (out) => out.text("\x01")), "SERE0006");
  assertEquals(written({}, (out) => out.text("\uD800")), "SERE0006");
  assertEquals(written({ version: "1.1" }, (out) => out.text("\x01")), "&#x1;");
  assertEquals(written({ version: "1.1" }, (out) => out.comment("\x01")), "SERE0006");
  const uninherited = (out) => {
    out.startElement(A, Namespaces.NONE.with("p", "u"), false);
    out.startElement(A);
    out.endElement();
    out.endElement();
  };
  assertEquals(written({}, uninherited), '<a xmlns:p="u"><a/></a>');
  assertEquals(
    written({ version: "1.1", "undeclare-prefixes": "1" }, uninherited),
    '<a xmlns:p="u"><a xmlns:p=""/></a>',
  );
});

Deno.test("CDATA sections end around what they cannot hold", () =>
  assertOutput({ "cdata-section-elements": "a", encoding: "ascii" }, {
    "<a>x]]&gt;<b>&lt;</b></a>": "<a><![CDATA[x]]]]><![CDATA[>]]><b>&lt;</b></a>",
    "<a>éx&#13;</a>": "<a>&#xE9;<![CDATA[x]]>&#xD;</a>",
  }));

Deno.test("indentation goes only between tags", () =>
  assertOutput({ indent: "yes", "suppress-indentation": "s" }, {
    "<a> <b>x</b><b> </b><!--c--><b><c/></b></a>":
      "<a>\n   <b>x</b>\n   <b> </b>\n   <!--c-->\n   <b>\n      <c/>\n   </b>\n</a>\n",
    "<a>x<b/> y</a>": "<a>x<b/> y</a>\n",
    "<a><s><b/> </s><p xml:space='preserve'><b/></p></a>":
      '<a>\n   <s><b/> </s>\n   <p xml:space="preserve"><b/></p>\n</a>\n',
  }));

Deno.test("characters are mapped, then normalized, then escaped", () => {
  assertOutput({ "normalization-form": "NFC" }, {
    "<a b='e\u0301'>e\u0301é&lt;«</a>": '<a b="é">é[e]&lt;<"</a>',
    '<a b="«\'"/>': `<a b='<"&#39;'/>`,
  }, { "é": "[e]", "«": '<"' });
  assertEquals(written({ "normalization-form": "NFC" }, (out) => [out.text("e"), out.text("\u0301")]), "é");
  assertEquals(output("<a>\u0301</a>", { "normalization-form": "fully-normalized" }), "SERE0012");
  assertEquals(output("<a/>", { "normalization-form": "NFX" }), "SESU0011");
});

Deno.test("disabled escaping still refers to characters that the encoding lacks", () => {
  assertEquals(written({ encoding: "ascii" }, (out) => out.rawText("<é>")), "<&#xE9;>");
});

Deno.test("a rollback takes back output, faults and the choice of method", () => {
  const cases = [{}, { indent: "yes" }, { method: "html" }, { method: "text" }, { "cdata-section-elements": "a" }];
  for (const values of cases) {
    const write = (tries) => (out) => {
      const attempt = () => {
        if (!tries) return;
        const rollBack = out.mark();
        out.startElement(new QName("", "html"));
        out.startElement(new QName("", "script"));
        out.text("\uFFFF\uD800".repeat(20_000));
        rollBack();
      };
      attempt();
      out.startElement(A);
      attempt();
      out.text("<");
      attempt();
      out.text("<");
      out.endElement();
      attempt();
    };
    assertEquals(written(values, write(true)), written(values, write(false)));
  }
  assertEquals(written({}, (out) => out.mark()()), "");
});

Deno.test("output past the limit fails, without being written first", () => {
  let writes = 0;
  const endless = (out) => {
    for (;; writes++) out.text("0123456789");
  };
  assertEquals([written({}, endless, 100), writes < 10_000], ["Q{urn:jute:errors}limit", true]);
  assertEquals([3, 2].map((limit) => written({}, (out) => out.text("abc"), limit)), ["abc", "Q{urn:jute:errors}limit"]);
});

Deno.test("long text is escaped whole as the buffer grows", () => {
  assertEquals(output(`<a>${">é".repeat(100_000)}</a>`), `<a>${"&gt;é".repeat(100_000)}</a>`);
  assertEquals(written({}, (out) => out.text("€&".repeat(100_000))), "€&amp;".repeat(100_000));
});

Deno.test("parsing what was serialized gives the same tree", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab <>&\"']\t\n\r\x7F\x85é€\u2028😀"), size: "+1" });
  const name = fc.tuple(fc.constantFrom("", "urn:a", "urn:b"), fc.constantFrom("a", "b", "élément"))
    .map(([uri, local]) => new QName(uri, local, uri === "urn:b" ? "p" : ""));
  const { element } = fc.letrec((tie) => ({
    element: fc.tuple(name, fc.array(fc.tuple(name, text), { maxLength: 2 }), fc.array(tie("child"), { maxLength: 3 })),
    child: fc.oneof({ maxDepth: 3 }, text, tie("element")),
  }));
  const send = (node, out) => {
    if (typeof node === "string") return out.text(node);
    out.startElement(node[0]);
    for (const [name, value] of node[1]) out.attribute(name, value);
    for (const child of node[2]) send(child, out);
    out.endElement();
  };
  const shape = (node) => [node.name.key, node.stringValue, node.attributes().map(shape), node.children().map(shape)];
  const values = fc.record({
    encoding: fc.constantFrom("UTF-8", "UTF-16", "ISO-8859-1", "windows-1252"),
    "cdata-section-elements": fc.constantFrom("", "a"),
  });
  const property = fc.property(element, values, (root, values) => {
    const builder = new TreeBuilder(undefined).startDocument();
    send(root, new Receiver(builder));
    const original = builder.finish();
    const parameters = outputParameters(values);
    const bytes = serializeSequence(original, parameters).bytes();
    const parsed = parseDocument(bytes, {});
    assertEquals(shape(parsed), shape(original));
    assertEquals(serializeSequence(parsed, parameters).bytes(), bytes);
  });
  fc.assert(property, { seed: 5, numRuns: 150 });
});

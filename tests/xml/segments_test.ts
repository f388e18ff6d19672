import { assert, assertEquals, assertThrows } from "@std/assert";
import { XsltError } from "../../src/model/error.ts";
import { compareOrder, identityKey, XdmNode } from "../../src/model/tree/node.ts";
import { pathOf } from "../../src/model/tree/node_properties.ts";
import { type Segment, SegmentReader } from "../../src/xml/segments.ts";
import { seeded, segmentedOutcome, segmentsOf, wholeOutcome } from "./segment_support.ts";

const utf8 = (text: string) => new TextEncoder().encode(text);
const utf16 = (text: string) => new Uint8Array(Uint16Array.from(text.split(""), (unit) => unit.charCodeAt(0)).buffer);
const utf32 = (text: string) => new Uint8Array(Uint32Array.from(text, (unit) => unit.codePointAt(0)!).buffer);

/** The new nodes of a segment, and then what is open. */
function show({ tree, first, open }: Segment): string {
  const rows = Array.from({ length: tree.after(tree.root) - first }, (_, i) => first + i);
  const nodes = rows.map((row) => tree.name(row).local || tree.value(row));
  return `${nodes.join(",")}|${open < 0 ? "end" : tree.name(open).local}`;
}

Deno.test("a window of 0 ends a segment at every event, and opens even an empty element", () => {
  const segments = segmentsOf("<a x='1'>t&amp;<![CDATA[u]]><b/><!--c--></a><?p?>", {}, 0, seeded(1));
  assertEquals([...segments].map(show), ["a,x|a", "t&u|a", "b|b", "|a", "c|a", "|", "p|", "|end"]);
});

const DTD = `<!DOCTYPE r [<!ENTITY e "<i k='>'>&#38;lt;</i>tail"><!-- ' < --><!ENTITY x SYSTEM "sub/x.xml">
  <!NOTATION n SYSTEM "n"><!ENTITY u SYSTEM "u.gif" NDATA n><!ATTLIST b id ID #IMPLIED d CDATA "default">]>`;
const LEAVES = [
  ...["text", " ", "\r\n  ", "\r", "é€😀", "]", "&amp;", "&#x1F600;", "&e;", "&x;", "<a/>", "<b id=' k '/>"],
  ...["<![CDATA[<a>]]]>", "<![CDATA[]]>", "<!-- <a> -> -->", "<?p <a> ? > ?>", "long ".repeat(30)],
];
const TAGS = ["a", "b", "a x='1>'", 'a y="&lt;\r\n"', "p:c xmlns:p='u'", "a xmlns='v'", "b xml:space='preserve'"];

function randomContent(random: (bound: number) => number, depth: number): string {
  return Array.from({ length: random(7) }, () => {
    if (depth === 0 || random(2)) return LEAVES[random(LEAVES.length)];
    const tag = TAGS[random(TAGS.length)];
    return `<${tag}>${randomContent(random, depth - 1)}</${tag.split(" ")[0]}>`;
  }).join("");
}

Deno.test("segments hold the nodes of the whole document, or end in its error, however it is split", () => {
  const random = seeded(11);
  let errors = 0;
  for (let i = 0; i < 600; i++) {
    let text = `<!--first-->${DTD}<r>${randomContent(random, 3)}</r>\r\n<!--last-->\n`;
    const at = random(text.length);
    if (i % 3 === 0) text = (text.slice(0, at) + ["", "<", "&", '"'][random(4)] + text.slice(at + 1)).toWellFormed();
    const input = [text, utf8(text), utf8(`\uFEFF${text}`), utf16(`\uFEFF${text}`), utf32(`\uFEFF${text}`)][random(5)];
    const options = {
      baseUri: "http://example.org/doc.xml",
      externalEntities: true,
      resolver: () => "<x><?in entity?><y>z</y></x> ",
      locations: random(3) === 0,
      stripSpace: random(2) ? () => true : undefined,
    };
    const expected = wholeOutcome(input, options);
    if (expected.startsWith("FODC")) errors++;
    assertEquals(segmentedOutcome(input, options, [0, 1, 30, 200][random(4)], random), expected, text);
  }
  assert(errors > 50 && errors < 300);
});

Deno.test("a character of a legacy encoding may be split", () => {
  const characters = {
    "Shift_JIS": [0x93, 0xFA, 0x96, 0x7B],
    "EUC-JP": [0xC6, 0xFC, 0xCB, 0xDC],
    "GB18030": [0x81, 0x30, 0x81, 0x30, 0xC8, 0xD5],
    "ISO-2022-JP": [0x1B, 0x24, 0x42, 0x46, 0x7C, 0x3C, 0x21, 0x1B, 0x28, 0x42],
    "ISO-8859-1": [0xE9, 0x85],
  };
  for (const [name, bytes] of Object.entries(characters)) {
    const input = Uint8Array.of(...utf8(`<?xml version="1.0" encoding="${name}"?><a>123`), ...bytes, ...utf8("</a>"));
    const expected = wholeOutcome(input, {});
    assert(expected.includes('"123'), expected);
    for (let seed = 0; seed < 12; seed++) assertEquals(segmentedOutcome(input, {}, 0, seeded(seed)), expected);
  }
});

Deno.test("what precedes a fault is delivered, and the fault has its place in the whole document", () => {
  const faults: [Uint8Array, string, number][] = [
    [utf8(`<r>${"<a/>\n".repeat(99)}<b x='1' p:y='2'/></r>`), "The prefix", 10],
    [utf8(`<r>${"<a/>\n".repeat(99)}é</a>`), "Expected </r> to close the element that starts on line 1,", 2],
    [utf16(`\uFEFF<r>${"<a/>\n".repeat(99)}<!--  -->\uDC00</r>`), "The bytes here are not valid", 10],
  ];
  for (const [input, description, column] of faults) {
    const names: string[] = [];
    const error = assertThrows(() => {
      for (const segment of segmentsOf(input, {}, 64, seeded(2))) names.push(show(segment).split("|")[0]);
    }, XsltError);
    assertEquals(names.join().replace(/\W/g, ""), `r${"a".repeat(99)}`);
    assertEquals([error.description.slice(0, description.length), error.line, error.column], [
      description,
      100,
      column,
    ]);
  }
});

Deno.test("after the resolver has thrown, reading tries again", () => {
  const files: Record<string, string> = { "x:/d": "<!ENTITY e SYSTEM 'x:/e'>", "x:/e": "2<b/>" };
  const asked = new Set();
  const resolver = (uri: string) => {
    if (asked.has(uri)) return files[uri];
    asked.add(uri);
    throw new XsltError("WAIT", uri);
  };
  const reader = new SegmentReader({ resolver, externalEntities: true }, 1000);
  reader.push("<!DOCTYPE a SYSTEM 'x:/d'><a>1&e;3</a>");
  reader.end();
  assertThrows(() => reader.read(), XsltError, "x:/d");
  assertEquals(show(reader.read()!), "a|a");
  assertThrows(() => reader.read(), XsltError, "x:/e");
  assertEquals(show(reader.read()!), "12,b,3|end");
  assertEquals(reader.read(), undefined);
});

Deno.test("a document of endless names and namespaces is read right after the tables have been emptied", () => {
  const records = Array.from({ length: 6000 }, (_, i) => `<p${i}:n xmlns:p${i}="u${i}" q:a${i}="&e;"><b/></p${i}:n>`);
  const start = `<!DOCTYPE r [<!ENTITY e "v"><!ATTLIST b d CDATA "w">]><r xmlns:q="q">${records.join("")}`;
  for (const text of [`${start}</r>`, `${start}<x q:a1="" q:a1=""/></r>`]) {
    assert(segmentedOutcome(text, {}, 5000, seeded(3)) === wholeOutcome(text, {}));
  }
});

Deno.test("a copy in a spine is the same node as its original", () => {
  const [a, b, , c] = [...segmentsOf("<a><b/><b/></a>", {}, 0, seeded(1))].map((s) => new XdmNode(s.tree, s.open));
  const [other] = [...segmentsOf("<a/>", {}, 0, seeded(1))].map((s) => new XdmNode(s.tree, s.open));
  assertEquals([b.parent!.is(a), c.parent!.is(b.parent!), c.root.is(a.root)], [true, true, true]);
  assertEquals([b.is(c), other.is(a)], [false, false]);
  assertEquals([compareOrder(b, c), compareOrder(b, c.parent!), compareOrder(c, other)].map(Math.sign), [-1, 1, -1]);
  assertEquals(identityKey(c.parent!), identityKey(a));
  assertEquals(pathOf(c), "/a/b");
});

Deno.test("a path has positions only where no sibling is missing", () => {
  const segments = [...segmentsOf(`<r>${"<a><b/><b/></a>".repeat(20)}</r>`, {}, 100, seeded(1))];
  const { tree } = segments.at(-1)!;
  assertEquals(pathOf(new XdmNode(tree, tree.after(tree.root) - 1)).replace("[2]", ""), "/r/a/b");
  const middle = segments[1].tree;
  const last = middle.previousSibling(middle.previousSibling(segments[1].open));
  assertEquals(pathOf(new XdmNode(middle, last + 2)), "/r/a/b[2]");
});

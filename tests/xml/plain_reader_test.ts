import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { XsltError } from "../../src/model/error.ts";
import { serializeSequence } from "../../src/serialize/serialize.ts";
import { TreeBuilder } from "../../src/model/tree/tree_builder.ts";
import { ContentParser } from "../../src/xml/content_parser.ts";
import { EntityText } from "../../src/xml/entity_text.ts";
import { Scanner } from "../../src/xml/scanner.ts";
import { parseDocument } from "../../src/xml/parse.ts";

const SAMPLE = `<!DOCTYPE r [<!ATTLIST d x CDATA "y"><!ENTITY e "<a>in</a>">]>
<r xmlns:p="urn:p" xmlns:q="urn:p"><a b="1" p:c='2' q:d="3"><ab> </ab></a><d/>
\t<a b="it's" p:c="é—😀"><ab b="x"/> <ab xml:space="preserve"><a> </a></ab>a]b &amp; c<![CDATA[<]]></a>
<a xmlns="urn:a"><ab  b = "1" >é—😀</ab ></a><d/>&e;<p:a q:c="1" b=""><!-- c --><?p i?></p:a><p:a q:c="" b="\t"/>
<a b="&lt;&#233;" q:d="x"><ab b="&amp;" q:d="&gt;">&#x1F600;&quot;—</ab><a>&#32;</a>ퟻ\uFFFD</a>
<a><ab>text that is longer than a word</ab></a></r>`;

class FullParser extends ContentParser {
  newPlainReader() {}
}

/** The tree as text, after the place of each node if there are locations; or the error. */
function outcome(bytes, locations, Parser = ContentParser, limits = undefined) {
  try {
    const builder = new TreeBuilder(undefined, bytes.length >> 3).startDocument();
    const settings = { locations, limits, stripSpace: ({ local }) => local === "a" };
    const parser = new Parser(new Scanner(new EntityText(bytes, undefined), settings), builder);
    parser.document();
    const { locate } = parser.details();
    const places = Array.from({ length: locate ? builder.size : 0 }, (_, row) => [locate(row), locate(row, 1)]);
    return places.flat().map(({ line, column }) => `${line}:${column} `).join("") +
      serializeSequence(builder.finish(), { method: "xml" }).output;
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    return `${error.line}:${error.column} ${error.description}`;
  }
}

function assertSameAsFullParser(bytes, locations, limits) {
  assertEquals(outcome(bytes, locations, ContentParser, limits), outcome(bytes, locations, FullParser, limits));
}

Deno.test("the short cut gives the same tree or the same error as the full parser, whichever byte is changed", () => {
  const sample = new TextEncoder().encode(SAMPLE);
  assertEquals(outcome(sample, false).slice(-51), "<a><ab>text that is longer than a word</ab></a></r>");
  for (let i = 0; i < sample.length; i++) {
    const changed = [..."<>/\"' ]b:&\x01\xC3\x80"].map((character) => sample.with(i, character.charCodeAt(0)));
    for (const bytes of [...changed, sample.slice(0, i)]) assertSameAsFullParser(bytes, false);
    if (i % 8 === 0) assertSameAsFullParser(changed[5], true);
  }
});

Deno.test("the short cut agrees with the full parser on deep nesting, many names and wide tags", () => {
  const numbered = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join("");
  const contents = [
    `${"<a> <b c='1'>".repeat(50)}x${"</b> </a>".repeat(50)}`.repeat(2),
    numbered(1500, (i) => `<n${i % 700} a${i % 9}="${i}">x</n${i % 700}>`),
    `<a${numbered(80, (i) => ` a${i}="${i}"`)}/>`.repeat(12),
    `<a${"n".repeat(20_000)}/>`.repeat(2),
  ];
  for (const content of contents) {
    const bytes = new TextEncoder().encode(`<r>${content}<z/></r>`);
    for (const locations of [false, true]) assertSameAsFullParser(bytes, locations);
    assertSameAsFullParser(bytes, false, { depth: 20 });
  }
});

Deno.test("the short cut takes the same characters of three bytes as the full parser", () => {
  const bytes = new TextEncoder().encode("<r><a>123</a><a/></r>");
  for (let first = 0xE0; first <= 0xEF; first++) {
    for (const rest of [[0x80, 0x80], [0x9F, 0xBF], [0xA0, 0x80], [0xBF, 0xBD], [0xBF, 0xBE], [0xA0, 0x41]]) {
      bytes.set([first, ...rest], 6);
      assertSameAsFullParser(bytes, false);
    }
  }
});

/** The short cut takes no tag near the end, so a fault goes in the middle. */
function afterWarmUp(tag) {
  const known = `<a b="1" p:c="2" q:c="3" xmlns:q="urn:q"/><a b="1" p:c="2"/><z:a xmlns:z="urn:z"/>`;
  const text = `<r xmlns:p="urn:p" xmlns:q="urn:p">${known}${tag}<a/><a/></r>`;
  return outcome(new TextEncoder().encode(text), false);
}

Deno.test("a tag of known names is still checked for repeated attributes and unbound prefixes", () => {
  assertStringIncludes(afterWarmUp(`<a b="4" q:c="5"/>`), `<a b="4" q:c="5"/>`);
  for (const tag of [`<a b="4" b="5"/>`, `<a p:c="4" b="" p:c="5"/>`, `<a p:c="4" q:c="5"/>`]) {
    assertMatch(afterWarmUp(tag), /^1:\d+ .*twice/, tag);
  }
  assertMatch(afterWarmUp("<z:a/>"), /^1:\d+ .*prefix/);
});

Deno.test("attributes of known names still need space between them", () => {
  assertMatch(afterWarmUp(`<a b="4"p:c="5"/>`), /^1:\d+ .*space/i);
});

Deno.test("an element of a known name follows the namespaces, xml:space and defaults in force", () => {
  const parse = (text) => parseDocument(text, { stripSpace: () => true }).children()[0].children();
  const moved = parse(`<r><a/><a/><b xmlns="urn:b"><a/><a/><a/></b><a/><a/></r>`);
  assertEquals([...moved[2].children(), moved[3]].map(({ name }) => name.uri), ["urn:b", "urn:b", "urn:b", ""]);
  const spaced = parse(`<r><b><a> </a><a> </a></b><b xml:space="preserve"><a> </a><a> </a></b><a/><a/></r>`);
  assertEquals(spaced.map(({ stringValue }) => stringValue), ["", "  ", "", ""]);
  const defaulted = parse(`<!DOCTYPE r [<!ATTLIST a x CDATA "y">]><r><a/><a/><a/><a/></r>`);
  assertEquals(defaulted.map((a) => a.attributes()[0]?.stringValue), ["y", "y", "y", "y"]);
});

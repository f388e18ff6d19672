import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { XsltError } from "../../src/model/error.ts";
import { serializeSequence } from "../../src/serialize/serialize.ts";
import { parseDocument } from "../../src/xml/parse.ts";

const SAMPLE = `<!DOCTYPE r [<!ATTLIST d x CDATA "y"><!ENTITY e "<a>in</a>">]>
<r xmlns:p="urn:p" xmlns:q="urn:p"><a b="1" p:c='2' q:d="3"><ab> </ab></a><d/>
\t<a b="it's" p:c="é—😀"><ab b="x"/> <ab xml:space="preserve"><a> </a></ab>a]b &amp; c<![CDATA[<]]></a>
<a xmlns="urn:a"><ab  b = "1" >é—😀</ab ></a><d/>&e;<p:a q:c="1" b=""><!-- c --><?p i?></p:a><p:a q:c="" b="\t"/>
<a><ab>text that is longer than a word</ab></a></r>`;

/** Recording locations turns the short cut off. */
function outcome(bytes, locations) {
  try {
    const document = parseDocument(bytes, { locations, stripSpace: ({ local }) => local === "a" });
    return serializeSequence(document, { method: "xml" }).output;
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    return `${error.line}:${error.column} ${error.description}`;
  }
}

Deno.test("the short cut gives the same tree or the same error as the full parser, whichever byte is changed", () => {
  const sample = new TextEncoder().encode(SAMPLE);
  assertEquals(outcome(sample, false).slice(-51), "<a><ab>text that is longer than a word</ab></a></r>");
  for (let i = 0; i < sample.length; i++) {
    const changed = [..."<>/\"' ]b:c\x01\xC3\x80"].map((character) => sample.with(i, character.charCodeAt(0)));
    for (const bytes of [...changed, sample.slice(0, i)]) assertEquals(outcome(bytes, false), outcome(bytes, true));
  }
});

/** The short cut takes only names and depths that it has met, and no tag near the end; so a fault goes in the middle. */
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

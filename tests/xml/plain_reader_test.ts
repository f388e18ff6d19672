import { assertEquals } from "@std/assert";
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
